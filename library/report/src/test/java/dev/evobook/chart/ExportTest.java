package dev.evobook.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

@Tag("slow")
class ExportTest {
  private static final String HOSTILE = "</text><script>(x)\\ 50% & $up$";
  private static final String GREEK = "Größe σ Δ μ Ω é Ж";
  private static final List<String> FORMATS = List.of("pdf", "svg", "eps", "png");

  @TempDir Path folder;

  static Chart sample() {
    double[] x = Tools.values(60, i -> 500.0 * i);
    return Charts.line("mu_movement", x, Tools.values(60, i -> StrictMath.exp(-i / 3.0)))
        .withLine("second", x, Tools.values(60, i -> StrictMath.exp(-i / 4.0)))
        .withPoints("third", new double[] {1e3, 9e3}, new double[] {1e-3, 1e-4})
        .withLogY(true)
        .withTitle(HOSTILE)
        .withXLabel("Evaluations")
        .withYLabel(GREEK)
        .withSize(ChartSize.inches(3.5, 2.5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"pdf", "eps"})
  void hasRealTextInAnEmbeddedFontAndNoImage(String format) throws Exception {
    Path pdf = Tools.asPdf(sample().save(folder.resolve("new/folder/chart." + format)));
    assertThat(Tools.run("pdffonts", pdf).lines().skip(2))
        .isNotEmpty()
        .allMatch(line -> line.matches(".*LiberationSans +(CID )?TrueType +\\S+ +yes .*"));
    assertThat(Tools.run("pdftotext", "-enc", "UTF-8", pdf, "-"))
        .contains(HOSTILE, GREEK, "mu_movement", "Evaluations", "10,000");
    assertThat(Tools.run("pdfimages", "-list", pdf).lines().skip(2)).isEmpty();
    assertThat(Tools.run("pdfinfo", pdf)).containsPattern("Page size: +252 x 180 pts");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pdf", "eps"})
  void looksLikeThePng(String format) throws Exception {
    BufferedImage theirs = Tools.render(sample().save(folder.resolve("chart." + format)), 288);
    assertThat(Tools.difference(theirs, Tools.image(sample(), 288), 24)).isLessThan(20);
    assertThat(Tools.difference(theirs, Tools.image(sample().withXLabel(""), 288), 24))
        .isGreaterThan(40);
  }

  @Test
  void epsHoldsMoreGlyphsThanOneStringOrEncodingCan() throws Exception {
    Chart chart = Tools.line(1, 2).withSize(ChartSize.mm(1600, 40));
    String many =
        IntStream.range(0xc0, 0x500)
            .filter(Character::isLetter)
            .filter(c -> c < 0x250 || c > 0x3a2)
            .mapToObj(Character::toString)
            .collect(Collectors.joining());
    Path eps = chart.withTitle(many).save(folder.resolve("many.eps"));
    assertThat(Files.readString(eps).lines().filter(line -> line.equals("00>")).count())
        .isGreaterThan(1);
    assertThat(Tools.run("pdftotext", "-enc", "UTF-8", Tools.asPdf(eps), "-"))
        .contains("ÀÁÂ", "абв");
  }

  @Test
  void pdfLatexIncludesThePdfWithNoWarning() throws Exception {
    Path pdf = sample().save(folder.resolve("chart.pdf"));
    Path tex =
        Files.writeString(
            folder.resolve("paper.tex"),
            "\\documentclass{article}\\usepackage{graphicx}\\begin{document}\\includegraphics{"
                + pdf
                + "}\\end{document}");
    assertThat(Tools.run("pdflatex", "-interaction=nonstopmode", "-output-directory", folder, tex))
        .doesNotContainIgnoringCase("warning");
    assertThat(Tools.run("pdftotext", folder.resolve("paper.pdf"), "-")).contains("mu_movement");
  }

  @Test
  void svgKeepsUsersTextAsText() throws Exception {
    Path file = sample().withXLabel("bell\7 \ud800 损失").save(folder.resolve("chart.SVG"));
    Document svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
    NodeList texts = svg.getElementsByTagName("text");
    assertThat(IntStream.range(0, texts.getLength()).mapToObj(i -> texts.item(i).getTextContent()))
        .contains(HOSTILE, GREEK, "损");
    assertThat(
            svg.getElementsByTagName("script").getLength()
                + svg.getElementsByTagName("image").getLength())
        .isZero();
    assertThat(svg.getDocumentElement().getAttribute("width")).isEqualTo("252pt");
    assertThat(svg.getElementsByTagName("style").item(0).getTextContent())
        .contains("src:url(data:font/ttf;base64,");
  }

  @Test
  void charactersThatTheFontLacksDoNotStopAnExport() {
    for (String format : FORMATS) {
      assertThat(sample().withTitle("损失 ∇ 🙂").save(folder.resolve("chart." + format)))
          .isNotEmptyFile();
    }
  }

  @Test
  void pngRecordsItsResolution() throws Exception {
    byte[] png = Files.readAllBytes(sample().save(folder.resolve("chart.png"), 200));
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
    assertThat(List.of(image.getWidth(), image.getHeight())).containsExactly(700, 500);
    // 200 dots an inch are 7874 a metre, which is 1ec2 in hexadecimal.
    assertThat(HexFormat.of().formatHex(png)).contains("70485973" + "00001ec2" + "00001ec2" + "01");
  }

  @Test
  void aLongNoisyRunGivesSmallFilesAndKeepsItsSpike() throws Exception {
    int count = 100_000;
    Random random = new Random(1);
    double[] x = Tools.values(count, i -> i);
    Chart chart =
        Charts.line("spiked", x, Tools.values(count, i -> i == 54_321 ? 50 : random.nextDouble()));
    for (int line = 0; line < 3; line++) {
      chart =
          chart.withLine("noise " + line, x, Tools.values(count, i -> 10 * random.nextDouble()));
    }
    for (String format : List.of("pdf", "svg", "eps")) {
      assertThat(Files.size(chart.save(folder.resolve("long." + format))))
          .as(format)
          .isLessThan(200_000);
    }
    Page page = new Page(chart.withXRange(0, count).withYRange(0, 50));
    Rectangle2D plot = page.plots.get(0);
    assertThat(page.corners())
        .anyMatch(p -> p.distance(plot.getX() + 0.54321 * plot.getWidth(), plot.getY()) < 0.01);
    assertThat(chart.data().rowCount()).isEqualTo(4 * count);
  }

  @Test
  void aCloudOfPointsGivesASmallFile() throws Exception {
    Random random = new Random(1);
    Chart cloud =
        Charts.points(
            "cloud",
            Tools.values(100_000, i -> random.nextGaussian()),
            Tools.values(100_000, i -> random.nextGaussian()));
    assertThat(cloud.toSvg().length()).isLessThan(200_000);
  }

  /** Saves the sample in every format, for a test that runs it in another JVM. */
  public static void main(String[] arguments) {
    FORMATS.forEach(format -> sample().save(Path.of(arguments[0], "chart." + format)));
    sample().withTitle("损失").toPng(50);
  }

  @Test
  void givesTheSameBytesInAGermanJvmWithNoFonts() throws Exception {
    Path noFonts = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig></fontconfig>");
    Path other = folder.resolve("other");
    List<String> options =
        List.of("-Duser.language=de", "-Duser.country=DE", "-Duser.home=" + folder);
    assertThat(Tools.java(List.of("FONTCONFIG_FILE=" + noFonts), options, ExportTest.class, other))
        .isEmpty();
    for (String format : FORMATS) {
      assertThat(other.resolve("chart." + format))
          .hasSameBinaryContentAs(sample().save(folder.resolve("chart." + format)));
    }
  }

  /** Asks for a picture that is too large. */
  static final class Huge {
    public static void main(String[] arguments) {
      Chart chart = Tools.line(1, 2);
      try {
        chart.save(arguments[0], 2400);
      } catch (IllegalArgumentException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  @Test
  void aPictureThatTheHeapCannotHoldIsRefusedWithTheLimit() throws Exception {
    Path file = folder.resolve("huge.png");
    assertThat(Tools.java(List.of(), List.of("-Xmx512m"), Huge.class, file))
        .singleElement()
        .asString()
        .containsPattern("At 2400 dpi this chart needs 490 MB.*The limit is about 1\\d{3} dpi");
    assertThat(file).doesNotExist();
  }

  @Test
  void aMistakeSaysHowToFixItAndHarmsNoFile() throws Exception {
    Path earlier = Files.writeString(folder.resolve("chart.png"), "earlier");
    assertThatThrownBy(() -> sample().save(folder.resolve("chart.jpg")))
        .hasMessageContaining(".pdf, .svg, .eps or .png");
    assertThatThrownBy(() -> sample().save(earlier, 0)).hasMessageContaining("positive resolution");
    assertThatThrownBy(() -> sample().save(earlier, 1e6)).hasMessageContaining("megapixels");
    assertThatThrownBy(() -> sample().withSize(ChartSize.mm(20, 20)).save(earlier))
        .hasMessageContaining("larger size");
    assertThatThrownBy(() -> sample().save(earlier.resolve("inside.pdf")))
        .hasMessageContaining("Cannot write");
    assertThatThrownBy(() -> ChartSize.mm(3.5, 2)).hasMessageContaining("ChartSize.inches");
    assertThat(earlier).hasContent("earlier");
  }
}
