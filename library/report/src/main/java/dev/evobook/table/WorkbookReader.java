package dev.evobook.table;

import static dev.evobook.table.WorkbookParts.attribute;
import static dev.evobook.table.WorkbookParts.isSet;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.evobook.internal.support.Interrupts;
import dev.evobook.table.WorkbookParts.Relation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;

/**
 * Reads the one sheet of an xlsx workbook that holds a table. It reads the XML itself, because the
 * streaming readers on offer give neither merged cells nor a way to stop at a limit.
 */
final class WorkbookReader {
  private static final List<String> SIGNATURES = List.of("504b0304", "d0cf11e0");

  final WorkbookParts parts;
  final List<String> sharedTexts = new ArrayList<>();
  final List<CellFormat> formats = new ArrayList<>();
  boolean from1904;

  /** Set by programs that write formulas without working them out. */
  boolean awaitsCalculation;

  /** Evobook writes no comments, so text of its own that starts with a mark is data. */
  boolean writtenByEvobook;

  private final String source;
  private final ReadLimits limits;
  private final Map<String, String> sheetParts = new LinkedHashMap<>();
  private final List<String> visible = new ArrayList<>();
  private boolean inCellFormats;

  private WorkbookReader(String source, ZipFile zip) throws IOException, XMLStreamException {
    this.source = source;
    limits = new ReadLimits(source);
    parts = new WorkbookParts(zip, limits);
    String main = linked(parts.relations(""), "officeDocument", "xl/workbook.xml");
    Map<String, Relation> relations = parts.relations(main);
    readSheetList(main, relations);
    readFormats(linked(relations, "styles", "xl/styles.xml"));
    parts.read(
        linked(relations, "sharedStrings", "xl/sharedStrings.xml"),
        (element, xml) -> {
          if (element.equals("si")) {
            String text = parts.text(xml);
            limits.count(1, text.length());
            sharedTexts.add(text);
          }
        });
    parts.read(
        "docProps/app.xml",
        (element, xml) ->
            writtenByEvobook |=
                element.equals("Application") && parts.text(xml).equals(TableWriter.APPLICATION));
  }

  /** Whether the file is a zip, or in the format of old and of encrypted workbooks. */
  static boolean isWorkbook(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return SIGNATURES.contains(HexFormat.of().formatHex(in.readNBytes(4)));
    }
  }

  static Sheet read(Path path, ReadOptions options) {
    WorkbookReader workbook;
    List<Sheet> found;
    try (var zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      workbook = new WorkbookReader(path.toString(), zip);
      found = workbook.candidates(options);
    } catch (ReadLimits.Exceeded | Interrupts.Interrupted e) {
      throw e;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      throw new IllegalArgumentException(
          path
              + " is not a readable xlsx workbook: it is damaged, has a password, or is in another"
              + " format such as xls or ods. Save it again as xlsx or CSV.",
          e);
    }
    if (found.size() != 1) {
      throw new IllegalArgumentException(
          path
              + (options.sheet == null
                  ? " has several sheets with data"
                  : " has no sheet " + options.sheet)
              + ". Choose one of "
              + workbook.sheetParts.keySet()
              + " with "
              + Sheet.hint("sheet(name)."));
    }
    if (options.sheet == null && workbook.sheetParts.size() > 1) {
      found.get(0).notes.ofFile("the other sheets are skipped, as hidden or without numbers");
    }
    return found.get(0);
  }

  private static String linked(Map<String, Relation> relations, String type, String usual) {
    return relations.values().stream()
        .filter(relation -> relation.type().equals(type))
        .map(Relation::part)
        .findFirst()
        .orElse(usual);
  }

  private void readSheetList(String main, Map<String, Relation> relations)
      throws IOException, XMLStreamException {
    parts.read(
        main,
        (element, xml) -> {
          from1904 |= element.equals("workbookPr") && isSet(xml, "date1904");
          awaitsCalculation |= element.equals("calcPr") && isSet(xml, "fullCalcOnLoad");
          if (element.equals("sheet")) {
            Relation relation = relations.get(attribute(xml, "id"));
            if (relation == null || !parts.has(relation.part())) {
              throw new XMLStreamException("A sheet is listed that the file does not have.");
            }
            String name = attribute(xml, "name");
            if (sheetParts.put(name, relation.part()) == null
                && List.of("", "visible").contains(attribute(xml, "state"))) {
              visible.add(name);
            }
          }
        });
    if (sheetParts.isEmpty()) {
      throw new XMLStreamException("There is no sheet.");
    }
  }

  private void readFormats(String part) throws IOException, XMLStreamException {
    Map<String, String> codes = new HashMap<>();
    parts.read(
        part,
        (element, xml) -> {
          String id = attribute(xml, "numFmtId");
          limits.count(1, 0);
          switch (element) {
            case "numFmt" -> codes.putIfAbsent(id, attribute(xml, "formatCode"));
            case "cellXfs", "cellStyleXfs" -> inCellFormats = element.equals("cellXfs");
            case "xf" -> {
              if (inCellFormats) {
                formats.add(CellFormat.of(id.isEmpty() ? 0 : Integer.parseInt(id), codes.get(id)));
              }
            }
            default -> {}
          }
        });
  }

  /** The sheet that was asked for, or else the best of the visible ones; two if they tie. */
  private List<Sheet> candidates(ReadOptions options) throws IOException, XMLStreamException {
    String chosen = options.sheet;
    List<String> names =
        chosen == null
            ? visible
            : sheetParts.keySet().stream().filter(chosen::equalsIgnoreCase).toList();
    List<Sheet> best = new ArrayList<>();
    int bestRank = -1;
    for (String name : names) {
      var sheet = new Sheet(source + ", sheet " + name, Sheet.WORKBOOK, limits);
      new WorksheetReader(this, sheet, options).read(sheetParts.getOrDefault(name, ""));
      int rank =
          sheet.rows.stream().anyMatch(SheetRow::hasNumber) ? 2 : Math.min(1, sheet.rows.size());
      if (rank > bestRank) {
        best.clear();
        bestRank = rank;
      }
      if (rank == bestRank && (rank > 0 || best.isEmpty())) {
        best.add(sheet);
      }
      if (bestRank == 2 && best.size() > 1) {
        break;
      }
    }
    return best;
  }
}
