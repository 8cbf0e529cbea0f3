package dev.evobook.chart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.analysis.Analysis;
import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.search.auto.AutoSearch;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.diversity.MapElites;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.study.Study;
import dev.evobook.study.StudyResults;
import dev.evobook.variable.Variable;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every kind of chart at every preset, with long names: no overlap, no broken word, room to read.
 */
@Tag("slow")
class EveryChartTest {
  static final Map<String, ChartSize> PRESETS =
      Map.of(
          "IEEE_ONE_COLUMN", ChartSize.IEEE_ONE_COLUMN,
          "IEEE_TWO_COLUMNS", ChartSize.IEEE_TWO_COLUMNS,
          "ACM_ONE_COLUMN", ChartSize.ACM_ONE_COLUMN,
          "ACM_TWO_COLUMNS", ChartSize.ACM_TWO_COLUMNS,
          "LNCS", ChartSize.LNCS,
          "LNCS_HALF", ChartSize.LNCS_HALF);

  private static final List<String> NAMES =
      List.of(
          "Manufacturing cost",
          "Aerodynamic drag coefficient",
          "Temperature",
          "Displacement of the tip",
          "Electromagnetic losses",
          "Reinforcement ratio");

  static final Map<String, Chart> KINDS = new LinkedHashMap<>();

  /** Not a static initializer, for which a study's threads would wait for ever. */
  @BeforeAll
  static void makeOneOfEachKind() {
    CmaEs cma = CmaEs.on(design(5)).build();
    cma.run(25);
    CmaEs flat = CmaEs.on(design(2)).build();
    flat.run(8);
    KINDS.put("convergence", Charts.convergence(cma));
    KINDS.put(
        "runs",
        Charts.convergence(Map.of(NAMES.get(1), cma.history(), NAMES.get(4), flat.history())));
    KINDS.put("record", Charts.convergence(cma.evaluations()));
    KINDS.put("scatter", Charts.points(cma.evaluations(), NAMES.get(2), NAMES.get(1)));
    KINDS.put("progress", Charts.progress(cma));
    KINDS.put("cma", Charts.cma(cma));
    Analysis analysis = Analysis.of(cma.evaluations().slice(0, 60));
    KINDS.put("importance", Charts.importance(analysis));
    KINDS.put("slices", Charts.slices(analysis));
    KINDS.put("contours", Charts.contours(analysis, NAMES.get(1), NAMES.get(2)));
    KINDS.put("overRun", Charts.overRun(analysis, NAMES.get(1), NAMES.get(4)));
    AutoSearch auto =
        AutoSearch.on(TestFunctions.rastrigin(3).seed(1).build()).budget(1500).build();
    auto.run();
    KINDS.put("auto", Charts.convergence(auto));
    KINDS.put("feasibility", Charts.feasibility(cma));
    KINDS.put("landscape", Charts.landscape(flat));
    KINDS.put("parallel", Charts.parallel(cma));
    KINDS.put(
        "choices",
        Charts.parallel(
            VariablesInChartsTest.beams(), "width", "rate", "material", "mode", "stress", "mass"));
    for (int count : new int[] {2, 3, 5}) {
      KINDS.put("pareto" + count, Charts.pareto(front(count)));
    }
    KINDS.put("objectives", Charts.parallel(front(5)));
    for (int count : new int[] {2, 3}) {
      var builder = MapElites.on(design(3));
      NAMES.subList(1, 1 + count).forEach(name -> builder.feature(name, 6));
      MapElites elites = builder.build();
      elites.run(3);
      KINDS.put("heatmap" + count, Charts.heatmap(elites));
      KINDS.put("elites" + count, Charts.progress(elites));
    }
    for (int count : new int[] {1, 3, 6}) {
      StudyResults results = study(count);
      KINDS.put("study" + count, Charts.convergence(results).withPanelLetters(count == 3));
      KINDS.put("boxes" + count, Charts.boxPlot(results));
      if (count == 6) {
        KINDS.put("ranks", Charts.criticalDifference(results));
      }
      KINDS.put("ecdf", Charts.ecdf(results, results.problems().get(0)));
    }
    double[] x = Tools.values(12, i -> i);
    double[] y = Tools.values(12, i -> Math.exp(-i / 4.0));
    double[] errors = Tools.values(12, i -> 0.05 * Math.sin(5 * i));
    KINDS.put(
        "fit",
        Charts.points(NAMES.get(3), x, Tools.values(12, i -> y[i] + errors[i]))
            .withErrorBars(NAMES.get(3), Tools.values(12, i -> 0.06))
            .withLine("$A e^{-t/\\tau}$", x, y)
            .withBand(
                "$A e^{-t/\\tau}$",
                Tools.values(12, i -> 0.9 * y[i]),
                Tools.values(12, i -> 1.1 * y[i]))
            .withAnnotation(4, y[4], "$t = \\tau$")
            .withYLabel("$c_{out}$ (mol m$^{-3}$)")
            .withMathText(true)
            .withSerif(true)
            .withPanelBelow(
                Charts.points("Residual", x, errors)
                    .withYLabel("Residual")
                    .withXLabel("Time (s)")
                    .withHorizontalLine(0, ""),
                0.3));
    KINDS.put(
        "bars",
        Charts.bars(NAMES.get(0), NAMES, Tools.values(6, i -> i + 1))
            .withBars(NAMES.get(4), NAMES, Tools.values(6, i -> 7 - i)));
    KINDS.put(
        "histogram",
        Charts.histogram(NAMES.get(1), Tools.values(300, i -> Math.sin(i) + Math.sin(2.3 * i))));
    KINDS.put("grid", Charts.grid(2, Charts.convergence(cma), Charts.pareto(front(2))));
    XChartSamples.all().forEach((name, xchart) -> KINDS.put("xchart-" + name, Charts.of(xchart)));
  }

  private static Problem design(int length) {
    return Problem.minimize(
            Fitness.plain(
                x ->
                    IntStream.range(0, length)
                        .mapToDouble(i -> Math.pow(x[i] / Math.pow(30, i) - 0.3, 2))
                        .sum()))
        .variables(
            IntStream.range(0, length)
                .mapToObj(i -> Variable.real(NAMES.get(i + 1), 0, Math.pow(30, i)).unit("mm"))
                .toArray(Variable[]::new))
        .objectives(NAMES.get(0))
        .constraint("clearance", Fitness.plain(x -> x[0]), "<=", 0.5)
        .seed(1)
        .build();
  }

  private static SolutionBatch front(int count) {
    Problem problem =
        Problem.of(
                Collections.nCopies(count, Sense.MIN),
                Fitness.plainVector(x -> Tools.values(count, i -> x[i] * Math.pow(20, i))))
            .solutionLength(count)
            .objectives(NAMES.subList(0, count).toArray(String[]::new))
            .bounds(0, 1)
            .seed(1)
            .build();
    SolutionBatch batch = problem.generateBatch(30);
    problem.evaluate(batch);
    return batch;
  }

  static StudyResults study(int problems) {
    return Study.on(
            IntStream.range(0, problems)
                .mapToObj(
                    i ->
                        (i % 2 == 0
                                ? TestFunctions.sphere(2 + i % 5)
                                : TestFunctions.rosenbrock(2 + i % 5))
                            .name(
                                List.of("Rosenbrock", "Schwefel", "Büche-Rastrigin").get(i % 3)
                                    + " "
                                    + (i + 1)
                                    + "D")
                            .build())
                .toArray(Problem[]::new))
        .optimum(0)
        .add("CMA-ES with restarts", p -> CmaEs.on(p).build())
        .add("Separable NES", p -> Snes.on(p).build())
        .add("SNES", p -> Snes.on(p).popsize(20).build())
        .runs(3)
        .maxEvaluations(200)
        .quiet()
        .run();
  }

  static Stream<String> names() {
    return KINDS.keySet().stream();
  }

  @ParameterizedTest
  @MethodSource("names")
  void isReadableAtEveryPreset(String kind) {
    Chart chart = KINDS.get(kind);
    List<String> whole = words(new Page(chart.withSize(ChartSize.mm(900, 900))));
    SoftAssertions all = new SoftAssertions();
    PRESETS.forEach(
        (name, size) -> {
          all.assertThatCode(
                  () -> {
                    Page page = new Page(chart.withSize(size));
                    page.assertLegible();
                    assertThat(words(page)).as("words").isSubsetOf(whole);
                    assertThat(page.plots)
                        .allSatisfy(
                            plot ->
                                assertThat(Math.min(plot.getWidth(), plot.getHeight()))
                                    .as("a plot's side")
                                    .isGreaterThan(36));
                    // In a diagram of ranks the names are the data.
                    if (!kind.equals("ranks")) {
                      assertThat(
                              page.plots.stream().mapToDouble(EveryChartTest::area).sum()
                                  / area(page.paper))
                          .as("the plots' share")
                          .isGreaterThan(0.25);
                    }
                  })
              .as(name)
              .doesNotThrowAnyException();
        });
    all.assertAll();
  }

  @Test
  void sixProblemsFitAColumnAndTwentyFourAPage() {
    for (String kind : List.of("study6", "boxes6")) {
      assertThat(KINDS.get(kind).withSize(ChartSize.IEEE_ONE_COLUMN).heightMm()).isLessThan(130);
    }
    assertThat(new Page(KINDS.get("study6").withSize(ChartSize.IEEE_ONE_COLUMN)).words())
        .containsOnlyOnce("Evaluations", "Separable NES");
    StudyResults results = study(24);
    for (Chart chart : List.of(Charts.convergence(results), Charts.boxPlot(results))) {
      for (ChartSize size : List.of(ChartSize.IEEE_TWO_COLUMNS, ChartSize.LNCS)) {
        new Page(chart.withSize(size)).assertLegible();
        assertThat(chart.withSize(size).heightMm())
            .isLessThanOrEqualTo(size.equals(ChartSize.LNCS) ? 193 : 225);
      }
    }
  }

  /** A broken word shows as pieces that a roomy page does not have. */
  private static List<String> words(Page page) {
    return page.words().stream()
        .flatMap(text -> Arrays.stream(text.split(" ")))
        .filter(word -> word.codePoints().anyMatch(Character::isLetter))
        .toList();
  }

  private static double area(Rectangle2D box) {
    return box.getWidth() * box.getHeight();
  }
}
