package dev.evobook.internal.journal;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import dev.evobook.internal.batch.Details;
import dev.evobook.internal.batch.KeptResult;
import dev.evobook.internal.batch.Result;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.batch.ValueKey;
import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.journal.TableColumns.Role;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** The table of evaluations, with the columns that it had when this object was made. */
final class EvaluationTable implements AutoCloseable {
  private static final Gson JSON =
      new GsonBuilder().serializeSpecialFloatingPointValues().disableHtmlEscaping().create();

  private final Database database;
  private final Schema schema;
  private final TableColumns columns;
  private final PreparedStatement byHash;
  private @Nullable PreparedStatement insertion;

  EvaluationTable(Database database, Schema schema) throws SQLException {
    this.database = database;
    this.schema = schema;
    this.columns = TableColumns.read(database);
    if (!List.copyOf(columns.of(Role.VARIABLE).keySet()).equals(schema.variableNames())
        || columns.of(Role.OBJECTIVE).size() != schema.objectives()
        || columns.of(Role.EXCESS).size() != schema.constraints()) {
      throw Database.damage("its columns are not those of its problem");
    }
    this.byHash = select("WHERE hash = ? ORDER BY id DESC");
  }

  boolean hasColumnsFor(Outputs outputs) {
    return columns.of(Role.OUTPUT).keySet().containsAll(outputs.names());
  }

  void insert(KeptResult kept) throws SQLException {
    Result result = kept.result();
    Details details = result.details();
    Outputs outputs = details.outputs();
    @Nullable Object[] cells = new Object[columns.count()];
    List<String> nans = new ArrayList<>();
    outputs
        .toMap()
        .forEach(
            (name, value) -> {
              cells[columns.of(Role.OUTPUT).getOrDefault(name, -1)] = value;
              if (value.equals(Double.NaN)) {
                nans.add(name);
              }
            });
    int index = 0;
    for (int place : columns.of(Role.VARIABLE).values()) {
      List<String> choices = schema.variables().get(index).choices();
      double value = kept.values().values()[index++];
      cells[place] =
          !choices.isEmpty() && value == Math.rint(value) && value >= 0 && value < choices.size()
              ? choices.get((int) value)
              : Double.valueOf(value);
    }
    put(cells, Role.OBJECTIVE, result.evals());
    put(cells, Role.EXCESS, result.excess());
    cells[fixed("step")] = details.step();
    cells[fixed("seconds")] = details.seconds();
    cells[fixed("feasible")] = Arrays.stream(result.excess()).allMatch(excess -> excess <= 0);
    cells[fixed("failure")] = details.failure();
    cells[fixed("residuals")] =
        outputs.residuals().length == 0 ? null : JSON.toJson(outputs.residuals());
    cells[fixed("nans")] = nans.isEmpty() ? null : JSON.toJson(nans);
    cells[fixed("stream")] = kept.stream();
    cells[fixed("hash")] = kept.values().hash();
    if (insertion == null) {
      insertion =
          database.prepare(
              "INSERT INTO evaluations (%s) VALUES (%s)"
                  .formatted(
                      columns.all(), String.join(", ", Collections.nCopies(cells.length, "?"))));
    }
    for (int i = 0; i < cells.length; i++) {
      insertion.setObject(i + 1, cells[i]); // SQLite stores NaN as NULL.
    }
    insertion.executeUpdate();
  }

  /** The latest evaluation of these values, with that random stream unless it is null. */
  @Nullable KeptResult find(ValueKey values, @Nullable Long stream) throws SQLException {
    byHash.setLong(1, values.hash());
    try (ResultSet row = byHash.executeQuery()) {
      while (row.next()) {
        if (stream == null || stream == row.getLong(fixed("stream") + 1)) {
          KeptResult kept = read(row);
          if (kept.values().equals(values)) {
            return kept;
          }
        }
      }
    }
    return null;
  }

  /**
   * The best evaluation that the problem's own function made. An eval of 0 would not show a changed
   * factor, so only failures come after it.
   */
  @Nullable KeptResult witness() throws SQLException {
    String eval = columns.quoted(columns.of(Role.OBJECTIVE).values().iterator().next());
    try (PreparedStatement query =
            select(
                "WHERE seconds NOT NULL ORDER BY %1$s IS NULL, %1$s = 0, feasible DESC, %1$s %2$s LIMIT 1"
                    .formatted(eval, schema.sign(0) > 0 ? "ASC" : "DESC"));
        ResultSet row = query.executeQuery()) {
      return row.next() ? read(row) : null;
    }
  }

  /** Each evaluation with its id, in order. */
  void forEach(ObjLongConsumer<KeptResult> action) throws SQLException {
    try (PreparedStatement query = select("ORDER BY id");
        ResultSet row = query.executeQuery()) {
      while (row.next()) {
        action.accept(read(row), row.getLong(fixed("id") + 1));
      }
    }
  }

  @Override
  public void close() throws SQLException {
    byHash.close();
    if (insertion != null) {
      insertion.close();
    }
  }

  private PreparedStatement select(String rest) throws SQLException {
    return database.prepare("SELECT " + columns.all() + " FROM evaluations " + rest);
  }

  private KeptResult read(ResultSet row) throws SQLException {
    try {
      return parse(row);
    } catch (RuntimeException e) {
      throw Database.damage("the row with the id " + row.getLong(1) + " cannot be read");
    }
  }

  private KeptResult parse(ResultSet row) throws SQLException {
    @Nullable Object[] cells = new Object[columns.count()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = row.getObject(i + 1);
    }
    double[] values = new double[schema.length()];
    int index = 0;
    for (int place : columns.of(Role.VARIABLE).values()) {
      int choice = cells[place] instanceof String name ? choiceOf(index, name) : -1;
      values[index++] = choice >= 0 ? choice : number(cells[place]);
    }
    Details details =
        Details.of(
            (long) number(cells[fixed("step")]),
            number(cells[fixed("seconds")]),
            outputs(cells),
            row.getString(fixed("failure") + 1));
    return new KeptResult(
        new ValueKey(values),
        row.getLong(fixed("stream") + 1),
        new Result(numbers(cells, Role.OBJECTIVE), numbers(cells, Role.EXCESS), details));
  }

  private int choiceOf(int variable, String name) {
    return schema.variables().get(variable).choices().indexOf(name);
  }

  private Outputs outputs(@Nullable Object[] cells) {
    List<String> nans =
        cells[fixed("nans")] instanceof String json
            ? List.of(JSON.fromJson(json, String[].class))
            : List.of();
    List<String> names = new ArrayList<>();
    double[] numbers = new double[columns.of(Role.OUTPUT).size()];
    Map<String, String> texts = new HashMap<>();
    columns
        .of(Role.OUTPUT)
        .forEach(
            (name, place) -> {
              if (cells[place] instanceof String text) {
                texts.put(name, text);
              }
              if (cells[place] != null || nans.contains(name)) {
                numbers[names.size()] = texts.containsKey(name) ? Double.NaN : number(cells[place]);
                names.add(name);
              }
            });
    double[] residuals =
        cells[fixed("residuals")] instanceof String json
            ? JSON.fromJson(json, double[].class)
            : Outputs.NONE.residuals();
    return names.isEmpty() && residuals.length == 0
        ? Outputs.NONE
        : new Outputs(names, Arrays.copyOf(numbers, names.size()), texts, residuals);
  }

  private void put(@Nullable Object[] cells, Role role, double[] numbers) {
    int index = 0;
    for (int place : columns.of(role).values()) {
      cells[place] = numbers[index++];
    }
  }

  private double[] numbers(@Nullable Object[] cells, Role role) {
    return columns.of(role).values().stream().mapToDouble(place -> number(cells[place])).toArray();
  }

  private static double number(@Nullable Object cell) {
    return cell == null
        ? Double.NaN
        : cell instanceof Number number
            ? number.doubleValue()
            : Double.parseDouble(cell.toString());
  }

  private static int fixed(String name) {
    return TableColumns.FIXED.indexOf(name);
  }
}
