package dev.evobook.table;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The XML parts of an xlsx file (ECMA-376), streamed within the limits. */
final class WorkbookParts {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final ZipFile zip;
  private final ReadLimits limits;
  private final Map<String, ZipEntry> entries = new HashMap<>();
  private final XMLInputFactory factory = XMLInputFactory.newDefaultFactory();

  /** Is shown the start of each element. */
  interface Visitor {
    void start(String element, XMLStreamReader xml) throws XMLStreamException;
  }

  /** A link from one part to another. */
  record Relation(String type, String part) {}

  WorkbookParts(ZipFile zip, ReadLimits limits) {
    this.zip = zip;
    this.limits = limits;
    zip.stream().forEach(entry -> entries.put(key(entry.getName()), entry));
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // With no DTD only &amp; and its like remain, of which newer JDKs allow just 100,000.
    for (String limit : new String[] {"totalEntitySizeLimit", "maxGeneralEntitySizeLimit"}) {
      factory.setProperty("http://www.oracle.com/xml/jaxp/properties/" + limit, "0");
    }
  }

  private static String key(String part) {
    return part.replace('\\', '/').replaceFirst("^/", "").toLowerCase(Locale.ROOT);
  }

  boolean has(String part) {
    return entries.containsKey(key(part));
  }

  /** Reads a part, if the workbook has it. */
  void read(String part, Visitor visitor) throws IOException, XMLStreamException {
    ZipEntry entry = entries.get(key(part));
    if (entry == null) {
      return;
    }
    limits.requireUnpacked(entry.getSize());
    try (InputStream in = new Counted(zip.getInputStream(entry))) {
      XMLStreamReader xml = factory.createXMLStreamReader(in);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          visitor.start(xml.getLocalName(), xml);
        }
      }
    }
  }

  /** The parts that a part links to, by the ids of the links. */
  Map<String, Relation> relations(String part) throws IOException, XMLStreamException {
    int name = part.lastIndexOf('/') + 1;
    Map<String, Relation> relations = new HashMap<>();
    read(
        part.substring(0, name) + "_rels/" + part.substring(name) + ".rels",
        (element, xml) -> {
          if (element.equals("Relationship") && !attribute(xml, "TargetMode").equals("External")) {
            limits.count(1, 0);
            String type = attribute(xml, "Type");
            relations.put(
                attribute(xml, "Id"),
                new Relation(
                    type.substring(type.lastIndexOf('/') + 1),
                    resolve(part, attribute(xml, "Target"))));
          }
        });
    return relations;
  }

  private static String resolve(String part, String target) throws XMLStreamException {
    try {
      return new URI(null, null, "/" + key(part), null)
          .resolve(new URI(null, null, target, null))
          .getPath();
    } catch (URISyntaxException e) {
      throw new XMLStreamException(e);
    }
  }

  /** An attribute in any namespace; empty if it is absent. */
  static String attribute(XMLStreamReader xml, String name) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? "" : value;
  }

  static boolean isSet(XMLStreamReader xml, String name) {
    String value = attribute(xml, name);
    return value.equals("1") || value.equals("true");
  }

  /** The text of the element that has just started, without the phonetic guides of Japanese. */
  String text(XMLStreamReader xml) throws XMLStreamException {
    var text = new StringBuilder();
    boolean wanted = !xml.getLocalName().equals("si") && !xml.getLocalName().equals("is");
    boolean phonetic = false;
    for (int depth = 1; depth > 0; ) {
      xml.next();
      if (xml.isStartElement() || xml.isEndElement()) {
        depth += xml.isStartElement() ? 1 : -1;
        phonetic = xml.getLocalName().equals("rPh") ? xml.isStartElement() : phonetic;
        wanted = xml.isStartElement() && xml.getLocalName().equals("t") && !phonetic;
      } else if (wanted && xml.isCharacters()) {
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
        limits.requireLine(text.length());
      }
    }
    return text.indexOf("_x") < 0
        ? text.toString()
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code -> Matcher.quoteReplacement("" + (char) Integer.parseInt(code.group(1), 16)));
  }

  /** A zip may understate the size of a part. */
  private final class Counted extends FilterInputStream {
    private long count;

    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int read = super.read(bytes, offset, length);
      count += read;
      limits.requireUnpacked(count);
      return read;
    }
  }
}
