package dev.evobook.table;

import dev.evobook.table.Sheet.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Splits text into rows and cells, by the separator that makes most sense of it. */
final class DelimitedReader {
  private static final Pattern SEPARATOR_LINE =
      Pattern.compile("(?i)\"?sep=(.)\"?[ ,;\\t]*(?=\\R)");
  private static final Pattern CODE_FENCE = Pattern.compile("(?m)^```\\w*[ \\t]*$");
  private static final Pattern WHOLE_OR_SPLIT =
      Pattern.compile("[^,;\\t]*(,\\d+([eE][-+]?\\d+)?)?");
  private static final int SAMPLE_ROWS = 200;

  private DelimitedReader() {}

  static Sheet read(String source, String content) {
    if (content.indexOf(0) >= 0) {
      throw new IllegalArgumentException(
          source + " is neither text nor an xlsx workbook. Save it as CSV, TSV or xlsx.");
    }
    String text = CODE_FENCE.matcher(content).replaceAll("");
    var declared = SEPARATOR_LINE.matcher(text);
    boolean isDeclared = declared.lookingAt();
    char separator = isDeclared ? declared.group(1).charAt(0) : detectSeparator(text);
    Split split =
        split(isDeclared ? text.substring(declared.end()) : text, separator, Integer.MAX_VALUE);
    var sheet = new Sheet(source, separator, split.rows());
    if (split.brokenRow() > 0) {
      throw sheet.error(
          "row "
              + split.brokenRow()
              + " has a quote that is not closed, or text after a closing quote."
              + " Inside quotes, write a quote twice.");
    }
    return sheet;
  }

  private static char detectSeparator(String text) {
    if (isOneColumnWithDecimalCommas(text)) {
      return ';';
    }
    // Of equals, max keeps the first: a tab or semicolon is less often mere text than a comma.
    return Stream.of('\t', ';', ',', '|', ' ')
        .map(separator -> split(text, separator, SAMPLE_ROWS))
        .filter(Split::isTable)
        .max(Comparator.comparingInt(Split::digitsInNumbers).thenComparingInt(Split::evenRows))
        .map(Split::separator)
        .orElse(',');
  }

  /** One name, and under it values such as 1,5. */
  private static boolean isOneColumnWithDecimalCommas(String text) {
    List<String> lines =
        text.lines().map(String::strip).filter(s -> !s.isEmpty()).limit(SAMPLE_ROWS).toList();
    return !lines.isEmpty()
        && !lines.get(0).startsWith("#")
        && Cell.ofText(lines.get(0)).isText()
        && lines.stream().anyMatch(line -> line.contains(","))
        && lines.stream()
            .allMatch(
                line ->
                    WHOLE_OR_SPLIT.matcher(line).matches()
                        && (!line.contains(",") || Cell.ofText(line).isNumber()));
  }

  private static Split split(String text, char separator, int limit) {
    String input =
        separator == ' ' ? text.replaceAll("(?m)^ +| +$", "").replaceAll(" +", " ") : text;
    CSVFormat format =
        CSVFormat.RFC4180.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true).get();
    List<Row> rows = new ArrayList<>();
    int number = 0;
    try (CSVParser parser = CSVParser.parse(input, format)) {
      for (CSVRecord record : parser) {
        var row =
            new Row(++number, record.stream().map(FormulaGuard::remove).map(Cell::ofText).toList());
        if (row.filled() > 0) {
          rows.add(row);
        }
        if (rows.size() == limit) {
          break;
        }
      }
      return new Split(separator, rows, 0);
    } catch (IOException | UncheckedIOException e) {
      return new Split(separator, rows, number + 1);
    }
  }

  /** The rows up to the first that could not be split, if any. */
  private record Split(char separator, List<Row> rows, int brokenRow) {
    /** Judged by the lower half, because notes may stand above. */
    boolean isTable() {
      List<Row> lower = rows.subList(rows.size() / 2, rows.size());
      long split = lower.stream().filter(this::isSplit).count();
      return split > 0 && 2 * split >= lower.size();
    }

    private boolean isSplit(Row row) {
      // Spaces separate only plain numbers; anywhere else they are part of a cell.
      return row.cells().size() > 1
          && (separator != ' ' || row.cells().stream().noneMatch(Cell::isText));
    }

    int digitsInNumbers() {
      return rows.stream()
          .filter(this::isSplit)
          .flatMap(row -> row.cells().stream())
          .filter(Cell::isNumber)
          .mapToInt(cell -> (int) cell.text().chars().filter(Character::isDigit).count())
          .sum();
    }

    int evenRows() {
      int width = rows.get(rows.size() - 1).cells().size();
      return (int) rows.stream().filter(row -> row.cells().size() == width).count();
    }
  }
}
