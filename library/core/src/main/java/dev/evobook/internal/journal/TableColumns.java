package dev.evobook.internal.journal;

import dev.evobook.internal.batch.Schema;
import dev.evobook.variable.Variable;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Which column of the table of evaluations holds what. SQL ignores case in names, so a column may
 * have a number after the name that the user gave. The table {@code columns} says so.
 */
final class TableColumns {
  static final List<String> FIXED =
      List.of(
          "id", "step", "seconds", "feasible", "failure", "residuals", "nans", "stream", "hash");

  /** Python's and R's builds of SQLite cannot open a wider table. */
  private static final int MOST_COLUMNS = 2_000;

  private final List<String> names = new ArrayList<>(FIXED);
  private final Map<Role, Map<String, Integer>> places = new LinkedHashMap<>();

  /** The names in lower case are part of the format. */
  enum Role {
    VARIABLE,
    OBJECTIVE,
    EXCESS,
    OUTPUT
  }

  private TableColumns() {
    for (Role role : Role.values()) {
      places.put(role, new LinkedHashMap<>());
    }
  }

  static void create(Database database, Schema schema) throws SQLException {
    database.execute("CREATE TABLE columns (role TEXT, name TEXT, column_name TEXT)");
    TableColumns columns = new TableColumns();
    columns.requireRoom(schema.length() + schema.objectives() + schema.constraints());
    List<String> own = new ArrayList<>();
    for (Variable variable : schema.variables()) {
      own.add(columns.list(database, Role.VARIABLE, variable.name(), "") + typeOf(variable));
    }
    // With no declared type, SQLite keeps a number or a text exactly as it is.
    for (String name : schema.objectiveNames()) {
      own.add(columns.list(database, Role.OBJECTIVE, name, ""));
    }
    for (String name : schema.constraintNames()) {
      own.add(columns.list(database, Role.EXCESS, name, "_excess"));
    }
    database.execute(
        "CREATE TABLE evaluations (id INTEGER PRIMARY KEY, step INTEGER, seconds REAL, "
            + String.join(", ", own)
            + ", feasible INTEGER, failure TEXT, residuals TEXT, nans TEXT, stream INTEGER, hash INTEGER)");
    database.execute("CREATE INDEX evaluations_by_hash ON evaluations (hash)");
  }

  static TableColumns read(Database database) throws SQLException {
    TableColumns columns = new TableColumns();
    try (PreparedStatement query =
            database.prepare("SELECT role, name, column_name FROM columns ORDER BY rowid");
        ResultSet row = query.executeQuery()) {
      while (row.next()) {
        columns.place(
            Role.valueOf(String.valueOf(row.getString(1)).toUpperCase(Locale.ROOT)),
            String.valueOf(row.getString(2)),
            String.valueOf(row.getString(3)));
      }
    } catch (IllegalArgumentException unknownRole) {
      throw Database.damage("its list of columns cannot be read");
    }
    return columns;
  }

  /** An output that is an objective shares its column. */
  void addOutput(Database database, String name) throws SQLException {
    Integer objective = of(Role.OBJECTIVE).get(name);
    if (objective != null) {
      enter(database, Role.OUTPUT, name, names.get(objective));
    } else {
      requireRoom(1);
      database.execute(
          "ALTER TABLE evaluations ADD COLUMN " + list(database, Role.OUTPUT, name, ""));
    }
  }

  /** The place of each name's column among {@link #all}, in the order in which they were added. */
  Map<String, Integer> of(Role role) {
    return places.getOrDefault(role, Map.of());
  }

  int count() {
    return names.size();
  }

  String quoted(int place) {
    return Database.quoted(names.get(place));
  }

  /** All columns as a list in SQL. */
  String all() {
    return IntStream.range(0, count()).mapToObj(this::quoted).collect(Collectors.joining(", "));
  }

  private String list(Database database, Role role, String name, String suffix)
      throws SQLException {
    String column = name + suffix;
    for (int number = 2; names.stream().anyMatch(column::equalsIgnoreCase); number++) {
      column = name + suffix + "_" + number;
    }
    enter(database, role, name, column);
    return Database.quoted(column);
  }

  private void enter(Database database, Role role, String name, String column) throws SQLException {
    database.execute(
        "INSERT INTO columns VALUES (?, ?, ?)", role.name().toLowerCase(Locale.ROOT), name, column);
    place(role, name, column);
  }

  private void place(Role role, String name, String column) {
    if (!names.contains(column)) {
      names.add(column);
    }
    of(role).put(name, names.indexOf(column));
  }

  private void requireRoom(int more) throws SQLException {
    if (count() + more > MOST_COLUMNS) {
      throw new SQLException(
          String.format(
              Locale.ROOT,
              "a journal has room for %,d variables, objectives, constraints and outputs together",
              MOST_COLUMNS - FIXED.size()));
    }
  }

  private static String typeOf(Variable variable) {
    return switch (variable.kind()) {
      case CHOICE -> " TEXT";
      case INTEGER -> " INTEGER";
      default -> " REAL";
    };
  }
}
