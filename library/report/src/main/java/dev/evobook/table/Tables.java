package dev.evobook.table;

import java.nio.file.Path;
import tech.tablesaw.api.Table;

/** Tablesaw tables of batches, histories and studies, and the files that tables live in. */
public final class Tables {
  private Tables() {}

  /**
   * Writes a table in the format of the extension, making missing folders. CSV, TSV and xlsx keep
   * every bit of a double. Markdown ({@code .md}), HTML and LaTeX ({@code .tex}) round numbers, and
   * show a boolean column named {@code best} by setting its true rows in bold.
   *
   * @return the file
   */
  public static Path write(Table table, Path path) {
    return TableWriter.write(table, path);
  }

  /** See {@link #write(Table, Path)}. */
  public static Path write(Table table, String path) {
    return write(table, Path.of(path));
  }

  /**
   * Reads a CSV, TSV or xlsx file, finding its encoding, separator, decimal mark and header. A
   * column of numbers becomes a {@code DoubleColumn} and any other a {@code StringColumn}.
   *
   * @throws IllegalArgumentException with the row and column, if the file is wrong or ambiguous
   */
  public static Table read(Path path, ReadOptions options) {
    return TableReader.read(path, options);
  }

  /** See {@link #read(Path, ReadOptions)}. */
  public static Table read(String path, ReadOptions options) {
    return read(Path.of(path), options);
  }

  /** See {@link #read(Path, ReadOptions)}. */
  public static Table read(Path path) {
    return read(path, ReadOptions.detect());
  }

  /** See {@link #read(Path, ReadOptions)}. */
  public static Table read(String path) {
    return read(Path.of(path));
  }
}
