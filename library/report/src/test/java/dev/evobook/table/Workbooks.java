package dev.evobook.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Workbooks from their XML, with no more parts than the format demands. */
final class Workbooks {
  /** Style 1 is an elapsed time, 2 a date, 3 a time of day and 4 a number with a unit. */
  static final String STYLES =
      """
      <styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]:mm:ss"/>
      <numFmt numFmtId="165" formatCode="0.0 &quot;days&quot;"/></numFmts>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="20"/>
      <xf numFmtId="165"/></cellXfs></styleSheet>
      """;

  private Workbooks() {}

  static String text(String text) {
    return "<c t=\"inlineStr\"><is><t>" + text + "</t></is></c>";
  }

  static String number(double value, int style) {
    return "<c s=\"" + style + "\"><v>" + value + "</v></c>";
  }

  static String number(double value) {
    return number(value, 0);
  }

  static String row(String... cells) {
    return "<row>" + String.join("", cells) + "</row>";
  }

  /** The parts of a workbook whose sheet has these rows, and this XML after them. */
  static Map<String, String> parts(String rows, String after) {
    return new HashMap<>(
        Map.of(
            "xl/workbook.xml",
            "<workbook xmlns:r=\"r\"><sheets><sheet name=\"Data\" r:id=\"a\"/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id=\"a\" Type=\"x/worksheet\" Target=\"s.xml\"/></Relationships>",
            "xl/s.xml",
            "<worksheet><sheetData>" + rows + "</sheetData>" + after + "</worksheet>"));
  }

  static Path write(Path path, Map<String, String> parts) throws IOException {
    try (var zip = new ZipOutputStream(Files.newOutputStream(path))) {
      for (var part : new TreeMap<>(parts).entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return path;
  }
}
