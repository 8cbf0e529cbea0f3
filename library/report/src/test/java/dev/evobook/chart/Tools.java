package dev.evobook.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** Runs the independent programs that read our files. */
final class Tools {
  private Tools() {}

  /** What the program printed. The test is skipped if the program is missing. */
  static String run(Object... command) throws IOException, InterruptedException {
    String program = command[0].toString();
    assumeTrue(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder).resolve(program))),
        "needs " + program);
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
            .redirectErrorStream(true)
            .start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  /** The lines that a class printed in a JVM of its own, with more variables and options. */
  static List<String> java(
      List<String> variables, List<String> options, Class<?> main, Object argument)
      throws IOException, InterruptedException {
    List<Object> command = new ArrayList<>(List.of("env"));
    command.addAll(variables);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    command.addAll(List.of("-Djava.awt.headless=true", "-XX:TieredStopAtLevel=1"));
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName(), argument));
    return run(command.toArray()).lines().filter(line -> !line.startsWith("Picked up")).toList();
  }

  /** A PDF of the file: itself, or Ghostscript's reading of an EPS file. */
  static Path asPdf(Path file) throws IOException, InterruptedException {
    if (file.toString().endsWith(".pdf")) {
      return file;
    }
    Path pdf = Path.of(file + ".pdf");
    assertThat(
            run(
                "gs",
                "-q",
                "-dSAFER",
                "-dEPSCrop",
                "-dNOPLATFONTS",
                "-sDEVICE=pdfwrite",
                "-o",
                pdf,
                file))
        .isEmpty();
    return pdf;
  }

  /** A PDF or EPS file as Poppler or Ghostscript draws it. */
  static BufferedImage render(Path file, int dpi) throws IOException, InterruptedException {
    assertThat(run("pdftoppm", "-png", "-singlefile", "-r", dpi, asPdf(file), file)).isEmpty();
    return ImageIO.read(new File(file + ".png"));
  }

  static BufferedImage image(Chart chart, int dpi) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(chart.toPng(dpi)));
  }

  /**
   * The largest difference, from 0 to 255, between the mean colours of matching squares. Means
   * forgive antialiasing, but not a line or a word that is missing or out of place.
   */
  static double difference(BufferedImage a, BufferedImage b, int square) {
    assertThat(a.getWidth()).isCloseTo(b.getWidth(), within(2));
    assertThat(a.getHeight()).isCloseTo(b.getHeight(), within(2));
    double largest = 0;
    for (int y = 0; y + square <= Math.min(a.getHeight(), b.getHeight()); y += square) {
      for (int x = 0; x + square <= Math.min(a.getWidth(), b.getWidth()); x += square) {
        int[] ours = a.getRGB(x, y, square, square, null, 0, square);
        int[] theirs = b.getRGB(x, y, square, square, null, 0, square);
        for (int shift : new int[] {0, 8, 16}) {
          double sum =
              IntStream.range(0, ours.length)
                  .map(i -> (ours[i] >> shift & 255) - (theirs[i] >> shift & 255))
                  .sum();
          largest = Math.max(largest, Math.abs(sum) / ours.length);
        }
      }
    }
    return largest;
  }

  static double[] values(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }

  /** A line on a y axis that picks its own spacing, as a status key's does. */
  static Chart line(double... y) {
    return Chart.of(Figure.of(Panel.of(Axis.linear(""), Axis.auto(""), List.of())))
        .withLine("line", values(y.length, i -> i), y);
  }
}
