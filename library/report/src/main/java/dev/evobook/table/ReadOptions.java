package dev.evobook.table;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file leaves open. Most files need none of this; the message for one that does
 * names the option. Immutable: {@code ReadOptions.detect().encoding("windows-1250").headerRow(3)}.
 *
 * <pre>{@code
 * Files.writeString(Path.of("lab.csv"), "t;y\n1;2,5\n");
 * Tables.read("lab.csv", ReadOptions.detect().decimalMark(','));
 * }</pre>
 */
public final class ReadOptions {
  final @Nullable Charset encoding;
  final @Nullable Character decimalMark;
  final @Nullable Integer headerRow;
  final @Nullable String sheet;
  final List<String> textColumns;

  private ReadOptions(
      @Nullable Charset encoding,
      @Nullable Character decimalMark,
      @Nullable Integer headerRow,
      @Nullable String sheet,
      List<String> textColumns) {
    this.encoding = encoding;
    this.decimalMark = decimalMark;
    this.headerRow = headerRow;
    this.sheet = sheet;
    this.textColumns = textColumns;
  }

  /** Options that leave everything to be found from the file. */
  public static ReadOptions detect() {
    return new ReadOptions(null, null, null, null, List.of());
  }

  /**
   * The encoding of a text file with no byte-order mark, such as {@code "windows-1251"}.
   *
   * @throws IllegalArgumentException if it is unknown
   */
  public ReadOptions encoding(String name) {
    try {
      return new ReadOptions(Charset.forName(name), decimalMark, headerRow, sheet, textColumns);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Unknown encoding \"" + name + "\". Common ones are " + Encodings.CODE_PAGES + ".", e);
    }
  }

  /**
   * The decimal mark, {@code '.'} or {@code ','}. The other one may group thousands.
   *
   * @throws IllegalArgumentException unless it is a point or a comma
   */
  public ReadOptions decimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException("The decimal mark is '.' or ',', not '" + mark + "'.");
    }
    return new ReadOptions(encoding, mark, headerRow, sheet, textColumns);
  }

  /**
   * The row with the column names, counted from 1 as in a spreadsheet; 0 if there is none.
   *
   * @throws IllegalArgumentException if it is negative
   */
  public ReadOptions headerRow(int row) {
    if (row < 0) {
      throw new IllegalArgumentException("headerRow counts from 1, or is 0 for none; got " + row);
    }
    return new ReadOptions(encoding, decimalMark, row, sheet, textColumns);
  }

  /** The sheet of a workbook to read. */
  public ReadOptions sheet(String name) {
    return new ReadOptions(encoding, decimalMark, headerRow, name, textColumns);
  }

  /** Columns to keep as text although they hold numbers. */
  public ReadOptions text(String... columns) {
    return new ReadOptions(encoding, decimalMark, headerRow, sheet, List.of(columns));
  }
}
