package dev.evobook.table;

import static dev.evobook.table.WorkbookParts.attribute;
import static dev.evobook.table.WorkbookParts.isSet;

import dev.evobook.table.Cell.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads the cells of one sheet of a workbook. */
final class WorksheetReader {
  private static final int COLUMNS = 16_384;

  /** Above the format's 1,048,576, which some programs overstep. */
  private static final int ROWS = 1 << 24;

  private final WorkbookReader workbook;
  private final Sheet sheet;
  private final ReadOptions options;
  private final SheetRow.Builder cells = new SheetRow.Builder();
  private final List<Range> merges = new ArrayList<>();

  /** The formulas whose result is 0, which is what some programs store in place of a result. */
  private final List<Range> zeros = new ArrayList<>();

  private boolean anyResult;
  private int row;
  private int column;
  private boolean hidden;

  private record Range(int top, int left, int bottom, int right) {}

  WorksheetReader(WorkbookReader workbook, Sheet sheet, ReadOptions options) {
    this.workbook = workbook;
    this.sheet = sheet;
    this.options = options;
  }

  void read(String part) throws IOException, XMLStreamException {
    workbook.parts.read(
        part,
        (element, xml) -> {
          switch (element) {
            case "row" -> startRow(xml);
            case "c" -> readCell(xml);
            case "mergeCell" -> readMerge(attribute(xml, "ref").split(":", -1));
            default -> {}
          }
        });
    finishRow();
    if (!anyResult) {
      spread(zeros, (source, left) -> new Cell("=…", Kind.FORMULA));
    }
    BitSet filled = spread(merges, SheetRow::cell);
    sheet.rows.stream()
        .filter(row -> filled.get(row.number()))
        .forEach(row -> sheet.notes.ofRow(row, "takes a value from a merged cell"));
  }

  private void startRow(XMLStreamReader xml) throws XMLStreamException {
    finishRow();
    String number = attribute(xml, "r");
    int next = number.isEmpty() ? row + 1 : Integer.parseInt(number);
    if (next <= row || next > ROWS) {
      throw new XMLStreamException("Row " + next + " is out of order.");
    }
    row = next;
    column = -1;
    hidden = isSet(xml, "hidden");
  }

  private void finishRow() {
    SheetRow finished = cells.finish(row);
    if (finished.extent() > 0 && row > options.skipLines && row <= options.lastRow) {
      sheet.add(finished);
      boolean mayBeComment = options.comment != null || !workbook.writtenByEvobook;
      if (mayBeComment && Comments.isMarked(finished.text(0), options.comment)) {
        sheet.marked.set(row);
      }
      if (hidden) {
        sheet.notes.ofRow(finished, "read, although it is hidden");
      }
    }
  }

  private void readCell(XMLStreamReader xml) throws XMLStreamException {
    String address = attribute(xml, "r");
    int next = address.isEmpty() ? column + 1 : columnOf(address);
    if (next <= column || next >= COLUMNS || row == 0) {
      throw new XMLStreamException("Cell " + address + " is out of order.");
    }
    column = next;
    String type = attribute(xml, "t");
    String style = attribute(xml, "s");
    String value = null;
    String formula = null;
    while (xml.nextTag() == XMLStreamReader.START_ELEMENT) {
      String element = xml.getLocalName();
      String text = workbook.parts.text(xml);
      formula = element.equals("f") ? text : formula;
      value = element.equals("v") || element.equals("is") ? text : value;
    }
    Cell cell = cell(type, style, value, formula);
    if (formula != null && workbook.awaitsCalculation && "0".equals(value)) {
      zeros.add(new Range(row, column, row, column));
    } else {
      anyResult |= formula != null && cell.kind() != Kind.FORMULA;
    }
    if (!cell.isEmpty()) {
      cells.set(column, cell, type.equals("s") || type.equals("inlineStr"));
      sheet.limits().requireLine(cells.length());
    }
  }

  private Cell cell(String type, String style, @Nullable String value, @Nullable String formula) {
    if (value == null || value.isEmpty()) {
      boolean gaveEmptyText = value != null && type.equals("str");
      return formula == null || gaveEmptyText ? Cell.EMPTY : new Cell("=" + formula, Kind.FORMULA);
    }
    return switch (type) {
      case "s" -> Cell.ofText(workbook.sharedTexts.get(Integer.parseInt(value.strip())));
      case "b" -> Cell.ofText(Boolean.toString(value.equals("1") || value.equals("true")));
      case "", "n" -> format(style).cell(Double.parseDouble(value), workbook.from1904);
      default -> Cell.ofText(value);
    };
  }

  private CellFormat format(String style) {
    int index = style.isEmpty() ? 0 : Integer.parseInt(style);
    return index < workbook.formats.size() ? workbook.formats.get(index) : CellFormat.NUMBER;
  }

  private static int columnOf(String address) {
    int column = 0;
    for (int i = 0;
        i < Math.min(4, address.length()) && Character.isLetter(address.charAt(i));
        i++) {
      column = 26 * column + Character.toUpperCase(address.charAt(i)) - 'A' + 1;
    }
    return column - 1;
  }

  private void readMerge(String[] corners) {
    String last = corners[corners.length - 1];
    sheet.limits().count(1, 0);
    merges.add(new Range(rowOf(corners[0]), columnOf(corners[0]), rowOf(last), columnOf(last)));
  }

  private static int rowOf(String address) {
    return Integer.parseInt(address.replaceFirst("^\\p{L}+", ""));
  }

  private interface Source {
    Cell at(SheetRow top, int left);
  }

  /**
   * Gives a value to the cells of some ranges, and returns the rows that changed. Text goes only
   * down its column, since a title that is merged across the table names no column.
   */
  private BitSet spread(List<Range> ranges, Source source) {
    ranges.sort(Comparator.comparingInt(Range::top));
    Map<Range, Cell> open = new HashMap<>();
    var changed = new BitSet();
    int next = 0;
    for (int i = 0; i < sheet.rows.size() && (next < ranges.size() || !open.isEmpty()); i++) {
      SheetRow old = sheet.rows.get(i);
      for (; next < ranges.size() && ranges.get(next).top() <= old.number(); next++) {
        Range range = ranges.get(next);
        if (range.top() == old.number() && old.kind(range.left()) != Kind.EMPTY) {
          open.put(range, source.at(old, range.left()));
        }
      }
      open.keySet().removeIf(range -> range.bottom() < old.number());
      Map<Integer, Cell> fills = new HashMap<>();
      open.forEach(
          (range, cell) -> {
            int right = cell.kind().isNumber() ? Math.min(range.right(), COLUMNS) : range.left();
            sheet.limits().count(Math.max(1, right - range.left()), cell.text().length());
            for (int c = range.left(); c <= right; c++) {
              if (!old.cell(c).equals(cell)) {
                fills.put(c, cell);
              }
            }
          });
      if (!fills.isEmpty()) {
        sheet.rows.set(i, filled(old, fills));
        changed.set(old.number());
      }
    }
    return changed;
  }

  private SheetRow filled(SheetRow old, Map<Integer, Cell> fills) {
    int extent = Math.max(old.extent(), fills.keySet().stream().reduce(0, Math::max) + 1);
    sheet.limits().count(extent - old.extent(), 0);
    for (int c = 0; c < extent; c++) {
      cells.add(fills.getOrDefault(c, old.cell(c)), old.isQuoted(c));
      sheet.limits().requireLine(cells.length());
    }
    return cells.finish(old.number());
  }
}
