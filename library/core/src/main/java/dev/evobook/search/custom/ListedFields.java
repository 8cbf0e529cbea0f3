package dev.evobook.search.custom;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.DetailColumns;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.internal.support.Checks;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One pass of a strategy's fields through a checkpoint's state. */
final class ListedFields implements Strategy.Fields {
  private final State state;
  private final Schema schema;
  private final Set<String> names = new TreeSet<>();
  private boolean listed = true;

  private ListedFields(State state, Schema schema) {
    this.state = state;
    this.schema = schema;
  }

  /** Saves or restores the strategy's fields, and says whether it lists them at all. */
  static boolean visit(Strategy strategy, State state, Schema schema) {
    ListedFields fields = new ListedFields(state, schema);
    strategy.checkpoint(fields);
    List<String> here = List.copyOf(fields.names);
    List<String> saved = state.texts("names", here);
    if (!saved.equals(here)) {
      throw new IllegalArgumentException(
          "its strategy saved the fields " + saved + ", and this one lists " + here);
    }
    return fields.listed || !here.isEmpty();
  }

  void noteNoList() {
    listed = false;
  }

  @Override
  public double number(String name, double value) {
    return field(name).number("number", value);
  }

  @Override
  public int integer(String name, int value) {
    return field(name).integer("integer", value);
  }

  @Override
  public long integer(String name, long value) {
    return field(name).whole("integer", value);
  }

  @Override
  public boolean flag(String name, boolean value) {
    return field(name).flag("flag", value);
  }

  @Override
  public @Nullable String text(String name, @Nullable String value) {
    State field = field(name);
    return isNull(field, value) ? null : field.text("text", value == null ? "" : value);
  }

  @Override
  public double @Nullable [] numbers(String name, double @Nullable [] values) {
    State field = field(name);
    return isNull(field, values)
        ? null
        : field.numbers("numbers", values == null ? new double[0] : values);
  }

  @Override
  public int @Nullable [] integers(String name, int @Nullable [] values) {
    State field = field(name);
    if (isNull(field, values)) {
      return null;
    }
    int[] passed = field.integers("integers", values == null ? new int[0] : values);
    return field.isRestoring() ? passed : values;
  }

  @Override
  public double @Nullable [][] table(String name, double @Nullable [][] rows) {
    State field = field(name);
    if (isNull(field, rows)) {
      return null;
    }
    double[][] given = rows == null ? new double[0][] : rows;
    // A length of -1 stands for a row that is null.
    int[] lengths =
        field.integers(
            "lengths",
            Arrays.stream(given).mapToInt(row -> row == null ? -1 : row.length).toArray());
    double[] flat =
        field.numbers(
            "table",
            Arrays.stream(given)
                .filter(Objects::nonNull)
                .flatMapToDouble(Arrays::stream)
                .toArray());
    if (!field.isRestoring()) {
      return rows;
    }
    double[][] restored = new double[lengths.length][];
    for (int row = 0, at = 0; row < lengths.length; row++) {
      if (lengths[row] >= 0) {
        restored[row] = Arrays.copyOfRange(flat, at, at + lengths[row]);
        at += lengths[row];
      }
    }
    return restored;
  }

  @Override
  public @Nullable NDArray array(String name, @Nullable NDArray array) {
    State field = field(name);
    if (isNull(field, array)) {
      return null;
    }
    if (array != null && !field.isRestoring()) {
      field.wholes("shape", Reclaimer.keep(array).getShape().getShape());
      field.choice("type", array.getDataType());
      field.matrix("array", schema.backend().read(array, 1, Math.toIntExact(array.size())));
      return array;
    }
    NDArray stored =
        schema
            .allocator()
            .scoped(
                field.matrix("array", Backend.host().row()), field.wholes("shape", new long[0]));
    return Reclaimer.adopt(stored.toType(field.choice("type", DataType.FLOAT64), false));
  }

  @Override
  public @Nullable SolutionBatch batch(String name, @Nullable SolutionBatch batch) {
    State field = field(name);
    if (isNull(field, batch)) {
      return null;
    }
    boolean saving = batch != null && !field.isRestoring();
    Rows rows =
        batch != null && saving ? Facades.open(batch) : Rows.of(EvaluatedRows.empty(schema));
    EvaluatedRows passed = rows.scored().visit(field);
    int[] unevaluated = field.integers("unevaluated", rows.unevaluated());
    DetailColumns details = DetailColumns.of(rows.details()).visit(field.within("details"));
    if (saving) {
      return batch;
    }
    Rows restored = Rows.of(passed, details.toArray());
    restored.select(unevaluated).forgetEvals();
    return new SolutionBatch(restored);
  }

  private static boolean isNull(State field, @Nullable Object value) {
    return field.flag("null", value == null);
  }

  private State field(String name) {
    if (!names.add(Checks.present("A field's name", name))) {
      throw new IllegalArgumentException(
          "The strategy's checkpoint lists \""
              + name
              + "\" twice. Give each field a name of its own.");
    }
    return state.within("field." + name);
  }
}
