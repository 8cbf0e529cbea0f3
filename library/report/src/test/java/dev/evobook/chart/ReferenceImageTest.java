package dev.evobook.chart;

import static dev.evobook.ranking.Sense.MIN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.diversity.MapElites;
import dev.evobook.solution.SolutionBatch;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the look of the main charts. Their data follow from formulas and not from the luck of a
 * search. A chart that differs is saved under target/charts: look at it, and if it is right, copy
 * it over its reference.
 */
class ReferenceImageTest {
  private static final int DPI = 100;

  @ParameterizedTest
  @ValueSource(strings = {"convergence", "pareto", "parallel", "heatmap", "landscape", "study"})
  void looksAsItDid(String name) throws IOException {
    Chart chart = chart(name);
    new Page(chart).assertLegible();
    Path actual = chart.save(Path.of("target", "charts", name + ".png"), DPI);
    try (InputStream reference = ReferenceImageTest.class.getResourceAsStream(name + ".png")) {
      assertThat(reference).as("the reference for %s", actual).isNotNull();
      assertThat(Tools.difference(ImageIO.read(actual.toFile()), ImageIO.read(reference), 4))
          .as("the change in %s", actual)
          .isLessThan(8);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"heatmap", "landscape", "study"})
  void pdfAndEpsShowFieldsAndBandsAsPngDoes(String name, @TempDir Path folder) throws Exception {
    Chart chart = chart(name).withSize(ChartSize.inches(5, 3));
    for (String format : List.of("pdf", "eps")) {
      BufferedImage theirs = Tools.render(chart.save(folder.resolve(name + "." + format)), 216);
      assertThat(Tools.difference(theirs, Tools.image(chart, 216), 36)).as(format).isLessThan(14);
    }
  }

  private static Chart chart(String name) {
    return switch (name) {
      case "convergence" -> Charts.progress(scripted());
      case "pareto" ->
          Charts.pareto(Searches.withEvals(List.of(MIN, MIN), front(25, 0.1)), front(200, 0));
      case "parallel" ->
          Charts.parallel(
              Searches.withEvals(
                  Collections.nCopies(4, MIN),
                  rows(20, i -> new double[] {i, StrictMath.sin(i), 1e3 * i * i, 1 / (i + 1.0)})));
      case "heatmap" -> Charts.heatmap(filledArchive());
      case "landscape" -> landscape();
      default -> study();
    };
  }

  private static double[][] rows(int count, IntFunction<double[]> row) {
    return IntStream.range(0, count).mapToObj(row).toArray(double[][]::new);
  }

  private static double[][] front(int count, double noise) {
    return rows(
        count,
        i -> new double[] {i / (count - 1.0), 1 - Math.sqrt(i / (count - 1.0)) + noise * (i % 3)});
  }

  private static Searcher scripted() {
    Snes snes = Searches.snes(Searches.sphere(2), 0);
    snes.afterStepHook().add(s -> Map.of("wave", StrictMath.sin(s.status().number("iter") / 5)));
    for (int step = 0; step < 80; step++) {
      double level = StrictMath.exp(-step / 4.0);
      SolutionBatch batch = snes.ask();
      batch.setEvals(Tools.values(batch.size(), i -> level * (1 + 20 * i)));
      snes.tell(batch);
    }
    return snes;
  }

  /** Fitness is the same all over a cell, so a full archive is always the same. */
  private static Searcher filledArchive() {
    Problem terraces =
        Problem.maximize(
                Fitness.plain(x -> Math.min(7, Math.floor(x[0])) * Math.min(7, Math.floor(x[1]))))
            .variables("speed", "height")
            .bounds(0, 8)
            .constraint("corner", Fitness.plain(x -> Math.floor(x[0]) + Math.floor(x[1])), ">=", 2)
            .seed(1)
            .build();
    MapElites elites = MapElites.on(terraces).feature("speed", 8).feature("height", 8).build();
    elites.run(100);
    return elites;
  }

  private static Chart landscape() {
    Problem himmelblau =
        Problem.minimize(
                Fitness.plain(
                    x ->
                        StrictMath.pow(x[0] * x[0] + x[1] - 11, 2)
                            + StrictMath.pow(x[0] + x[1] * x[1] - 7, 2)))
            .solutionLength(2)
            .bounds(-5, 5)
            .seed(1)
            .build();
    Snes snes = Snes.on(himmelblau).centerInit(1, -1).stdevInit(1, 0.5).build();
    snes.step();
    return Charts.landscape(snes).withXChart(xy -> xy.removeSeries("population"));
  }

  private static Chart study() {
    double[] x = Tools.values(50, i -> 100 * i);
    List<Series> bands = new ArrayList<>();
    List<Series> boxes = new ArrayList<>();
    for (int k = 0; k < 3; k++) {
      double rate = 0.2 + 0.05 * k;
      double[] spread = Tools.values(9, i -> StrictMath.exp(-rate * (40 + 3 * i)));
      bands.add(
          Series.of(
                  "searcher " + k,
                  x,
                  Tools.values(50, i -> StrictMath.exp(-rate * i)),
                  Style.line(k))
              .withBand(
                  Tools.values(50, i -> StrictMath.exp(-1.2 * rate * i)),
                  Tools.values(50, i -> StrictMath.exp(-0.8 * rate * i))));
      boxes.add(
          Series.of(
                  "",
                  DoubleStream.of(spread).map(v -> bands.size() - 1).toArray(),
                  spread,
                  Style.line(k))
              .as(Series.Form.BOX));
    }
    Axis names = Axis.linear("").of(Stream.of("A", "B", "C").map(Axis.Category::named).toList());
    return Chart.of(
        Figure.grid(
            List.of(
                Panel.of(Axis.linear("Evaluations"), Axis.auto("Fitness"), bands),
                Panel.of(names, Axis.auto("Fitness"), boxes)),
            2));
  }
}
