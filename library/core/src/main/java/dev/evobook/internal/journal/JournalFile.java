package dev.evobook.internal.journal;

import dev.evobook.internal.batch.Details;
import dev.evobook.internal.batch.KeptResult;
import dev.evobook.internal.batch.Result;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.batch.SchemaJson;
import dev.evobook.internal.batch.ValueKey;
import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.checkpoint.AtomicFile;
import dev.evobook.internal.journal.TableColumns.Role;
import dev.evobook.internal.matrix.HeapLimit;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.support.Interrupts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteErrorCode;

/** An open journal, in the format of docs/journal.md. Use it from one thread at a time. */
public final class JournalFile implements AutoCloseable {
  /** "EVOB" */
  private static final int APPLICATION_ID = 0x45564f42;

  private static final int FORMAT = 1;

  /** Beside an evaluation of this length, waiting for the disk costs nothing. */
  private static final double SYNCED_SECONDS = 1;

  private final Path file;
  private final Database database;
  private final Schema schema;
  private final long seed;
  private EvaluationTable table;

  private JournalFile(Path file, Database database, Schema schema, long seed) throws SQLException {
    this.file = file;
    this.database = database;
    this.schema = schema;
    this.seed = seed;
    this.table = new EvaluationTable(database, schema);
  }

  /** Opens the problem's journal, or begins one with that seed. Any other file is left as it is. */
  public static JournalFile open(Path file, Schema schema, long seed) {
    if (!Files.isRegularFile(file)) {
      AtomicFile.requireWritable(file);
    }
    try {
      Database database = Database.forWriting(file);
      try {
        requireJournalOrEmpty(file, database);
        database.logAhead(file);
        return new JournalFile(
            file, database, schema, database.atomically(() -> adopt(file, database, schema, seed)));
      } catch (SQLException | RuntimeException e) {
        database.close();
        throw e;
      }
    } catch (SQLException e) {
      throw failure("open", file, e);
    }
  }

  /** All evaluations, as they are at one moment. */
  public static Rows read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new IllegalArgumentException("There is no journal " + file.toAbsolutePath() + ".");
    }
    try (Database database = Database.forReading(file)) {
      database.execute("BEGIN");
      if (!requireJournalOrEmpty(file, database)) {
        throw notAJournal(file);
      }
      Schema schema = savedSchema(file, database);
      try (EvaluationTable table = new EvaluationTable(database, schema)) {
        return rows(
            table, schema, (int) database.number("SELECT count(id) FROM evaluations NOT INDEXED"));
      }
    } catch (SQLException e) {
      throw failure("read", file, e);
    }
  }

  /** The seed with which the journal was begun. */
  public long seed() {
    return seed;
  }

  /** The latest evaluation of these values, with that random stream unless it is null. */
  public @Nullable Result find(ValueKey values, @Nullable Long stream) {
    try {
      KeptResult found = table.find(values, stream);
      return found == null ? null : found.result();
    } catch (SQLException e) {
      throw failure("read", file, e);
    }
  }

  /** An evaluation to repeat in order to check the function, or null if there is none. */
  public @Nullable KeptResult witness() {
    try {
      return table.witness();
    } catch (SQLException e) {
      throw failure("read", file, e);
    }
  }

  public void add(KeptResult kept) {
    Details details = kept.result().details();
    try {
      if (!table.hasColumnsFor(details.outputs())) {
        addColumns(details.outputs());
      }
      table.insert(kept);
    } catch (SQLException e) {
      throw failure("write to", file, e);
    }
    if (!(details.seconds() < SYNCED_SECONDS)) {
      try {
        database.sync();
      } catch (SQLException stillInTheLog) {
        // The row is committed, and a fault of the disk shows at the next one.
      }
    }
  }

  @Override
  public void close() {
    try (database) {
      table.close();
    } catch (SQLException stillInTheLog) {
      // Every row was committed when it was added.
    }
  }

  private void addColumns(Outputs outputs) throws SQLException {
    EvaluationTable wider =
        database.atomically(
            () -> {
              // Another program may have added some.
              TableColumns columns = TableColumns.read(database);
              for (String name : outputs.names()) {
                if (!columns.of(Role.OUTPUT).containsKey(name)) {
                  columns.addOutput(database, name);
                }
              }
              return new EvaluationTable(database, schema);
            });
    table.close();
    table = wider;
  }

  /** Returns the journal's seed. A journal with no evaluation yet may change its problem. */
  private static long adopt(Path file, Database database, Schema schema, long seed)
      throws SQLException {
    if (requireJournalOrEmpty(file, database)) {
      String difference = savedSchema(file, database).exactDifferenceFrom(schema);
      if (difference == null) {
        return database.number("SELECT seed FROM problem");
      } else if (database.text("SELECT id FROM evaluations LIMIT 1") != null) {
        throw new IllegalArgumentException(
            "The journal "
                + file
                + " is of another problem: it and this one have "
                + difference
                + ". Name a new file. If the old results still hold, give a searcher startFrom(Journal.read(old file)).");
      }
      for (String table : List.of("problem", "columns", "evaluations")) {
        database.execute("DROP TABLE " + table);
      }
    }
    database.execute("PRAGMA application_id = " + APPLICATION_ID);
    database.execute("PRAGMA user_version = " + FORMAT);
    database.execute("CREATE TABLE problem (description TEXT, seed INTEGER)");
    database.execute("INSERT INTO problem VALUES (?, ?)", SchemaJson.write(schema), seed);
    TableColumns.create(database, schema);
    return seed;
  }

  /** Says whether it is a journal. */
  private static boolean requireJournalOrEmpty(Path file, Database database) throws SQLException {
    if (database.number("SELECT count(*) FROM sqlite_master") == 0) {
      return false;
    } else if (database.number("PRAGMA application_id") != APPLICATION_ID) {
      throw notAJournal(file);
    }
    long format = database.number("PRAGMA user_version");
    if (format > FORMAT) {
      throw new IllegalArgumentException(
          "The journal " + file + " has format " + format + ", from a newer Evobook.");
    }
    return true;
  }

  private static Schema savedSchema(Path file, Database database) throws SQLException {
    try {
      return SchemaJson.read(
          Objects.requireNonNullElse(database.text("SELECT description FROM problem"), ""));
    } catch (IllegalArgumentException e) {
      throw damaged(file, e);
    }
  }

  private static Rows rows(EvaluationTable table, Schema schema, int count) throws SQLException {
    double[] values = HeapLimit.doubles(count, schema.length());
    double[] evals = HeapLimit.doubles(count, schema.objectives());
    double[] excess = HeapLimit.doubles(count, schema.constraints());
    long[] ids = new long[count];
    Details[] details = new Details[count];
    int[] next = {0};
    table.forEach(
        (kept, id) -> {
          Interrupts.check();
          int row = next[0]++;
          place(kept.values().values(), values, row);
          place(kept.result().evals(), evals, row);
          place(kept.result().excess(), excess, row);
          ids[row] = id;
          details[row] = kept.result().details();
        });
    Rows rows = Rows.of(schema, HostMatrix.wrap(count, schema.length(), values), 1);
    rows.setIds(ids);
    rows.setEvals(evals);
    rows.setExcess(excess);
    rows.setDetails(details);
    rows.provenance().markAsRecord();
    return rows;
  }

  private static void place(double[] numbers, double[] table, int row) {
    System.arraycopy(numbers, 0, table, row * numbers.length, numbers.length);
  }

  private static IllegalArgumentException notAJournal(Path file) {
    return new IllegalArgumentException(file + " is not an Evobook journal. It is left as it is.");
  }

  private static IllegalArgumentException damaged(Path file, Exception cause) {
    return new IllegalArgumentException(
        "The journal " + file + " is damaged (" + cause.getMessage() + ").", cause);
  }

  private static RuntimeException failure(String verb, Path file, SQLException e) {
    SQLiteErrorCode code = SQLiteErrorCode.getErrorCode(e.getErrorCode());
    if (code == SQLiteErrorCode.SQLITE_NOTADB) {
      return notAJournal(file);
    } else if (code == SQLiteErrorCode.SQLITE_CORRUPT || code == SQLiteErrorCode.SQLITE_ERROR) {
      return damaged(file, e);
    }
    String cause =
        switch (code) {
          case SQLITE_FULL, SQLITE_IOERR -> "the disk is full, or has a fault";
          case SQLITE_BUSY, SQLITE_LOCKED -> "another program keeps it locked";
          case SQLITE_READONLY, SQLITE_CANTOPEN -> "it or its folder cannot be written";
          default -> String.valueOf(e.getMessage());
        };
    return new UncheckedIOException(
        "Cannot " + verb + " the journal " + file + ": " + cause + ".", new IOException(e));
  }
}
