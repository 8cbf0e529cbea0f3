package dev.evobook.internal.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** A connection to a SQLite file, for one thread at a time. */
final class Database implements AutoCloseable {
  private static final int WAIT_MILLIS = 30_000;

  /** A write-ahead log needs memory that all readers share, which these cannot give. */
  private static final Pattern NETWORK_FILE_SYSTEMS =
      Pattern.compile("nfs.*|cifs|smb.*|afpfs|lustre|gpfs|beegfs|ceph|9p|fuse\\..*");

  private final Connection connection;

  /** Some statements. */
  interface Work<T> {
    T run() throws SQLException;
  }

  private Database(String address, boolean readOnly) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(readOnly);
    config.setBusyTimeout(WAIT_MILLIS);
    config.setGetGeneratedKeys(false);
    connection = config.createConnection("jdbc:sqlite:" + address);
  }

  static Database forWriting(Path file) throws SQLException {
    return new Database(file.toUri().toString(), false);
  }

  /** The last connection to close removes the log's files, but only if it may write. */
  static Database forReading(Path file) throws SQLException {
    if (Files.isWritable(file) && Files.isWritable(file.toAbsolutePath().getParent())) {
      return forWriting(file);
    }
    boolean hasLog = Files.exists(Path.of(file + "-wal"));
    return new Database(file.toUri() + (hasLog ? "" : "?immutable=1"), true);
  }

  /** From now on a commit survives a killed process, and readers do not hold up the writer. */
  void logAhead(Path file) throws SQLException {
    boolean remote =
        file.toString().startsWith("\\\\")
            || NETWORK_FILE_SYSTEMS.matcher(fileSystemOf(file)).matches();
    execute("PRAGMA journal_mode = " + (remote ? "DELETE" : "WAL"));
    execute("PRAGMA synchronous = NORMAL");
  }

  /** Makes what was committed survive a power cut too. */
  void sync() throws SQLException {
    execute("PRAGMA wal_checkpoint(PASSIVE)");
  }

  PreparedStatement prepare(String sql) throws SQLException {
    return connection.prepareStatement(sql);
  }

  void execute(String sql, Object... arguments) throws SQLException {
    try (PreparedStatement statement = prepare(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setObject(i + 1, arguments[i]);
      }
      statement.execute();
    }
  }

  /** The first cell of the answer, or null if it has no row. */
  @Nullable String text(String query) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet answer = statement.executeQuery(query)) {
      return answer.next() ? answer.getString(1) : null;
    }
  }

  long number(String query) throws SQLException {
    String text = text(query);
    return text == null ? 0 : Long.parseLong(text);
  }

  /** Does all of the work or none, while no other connection writes. */
  <T> T atomically(Work<T> work) throws SQLException {
    execute("BEGIN IMMEDIATE");
    try {
      T result = work.run();
      execute("COMMIT");
      return result;
    } catch (SQLException | RuntimeException e) {
      try {
        execute("ROLLBACK");
      } catch (SQLException rolledBackAlready) {
        e.addSuppressed(rolledBackAlready);
      }
      throw e;
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  /** For contents that SQLite can read, but that make no journal. */
  static SQLException damage(String what) {
    return new SQLException(what, null, SQLiteErrorCode.SQLITE_CORRUPT.code);
  }

  static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  private static String fileSystemOf(Path file) {
    try {
      return Files.getFileStore(file).type();
    } catch (IOException unlistedMount) {
      return "";
    }
  }
}
