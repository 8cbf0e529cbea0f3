package dev.evobook.search.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.OnFailure;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.study.Study;
import dev.evobook.variable.Variable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ScheduleTest {
  private static AutoSearch spent(ProblemBuilder problem, int budget) {
    AutoSearch searcher = AutoSearch.on(problem.seed(1).build()).budget(budget).build();
    searcher.run();
    assertThat(searcher.plan().parts().stream().mapToLong(SearchPlan.Part::evaluations).sum())
        .isEqualTo((long) searcher.status().number("evaluations"))
        .isLessThanOrEqualTo(budget);
    return searcher;
  }

  private static List<String> searchers(AutoSearch searcher) {
    return searcher.plan().parts().stream().map(SearchPlan.Part::searcher).toList();
  }

  /** Its best is 1 + 0.5, at an alloy, 3 ribs, a rate of 0.01 and a width on the constraint. */
  private static ProblemBuilder mixed() {
    return Problem.simulate(
            s -> {
              if (s.value("width") > 9) {
                throw new IllegalStateException("The mesh broke.");
              }
              double loss =
                  Math.abs(s.integer("ribs") - 3) + Math.pow(Math.log10(s.value("rate")) + 2, 2);
              return Map.of(
                  "cost",
                  loss + (s.choice("metal").equals("alloy") ? 1 : 2) + s.value("width"),
                  "area",
                  Math.pow(s.value("width"), 2));
            })
        .variables(
            Variable.choice("metal", "steel", "brass", "alloy", "tin"),
            Variable.integer("ribs", 0, 12),
            Variable.log("rate", 1e-6, 1),
            Variable.real("width", 0, 10))
        .minimize("cost")
        .constraint("area", ">=", 0.25)
        .require("few ribs", s -> s.integer("ribs") < 10)
        .onFailure(OnFailure.SCORE_WORST);
  }

  private static ProblemBuilder sorting() {
    return Problem.minimize(
            Fitness.plain(x -> IntStream.range(0, 8).mapToDouble(i -> Math.abs(x[i] - i)).sum()))
        .solutionLength(8)
        .permutation();
  }

  @Test
  void aSmoothProblemNeedsOnlyTheFirstDescent() {
    AutoSearch searcher = spent(TestFunctions.ellipsoid(5), 300);
    assertThat(searcher.plan().parts().get(0).best()).isLessThan(1e-8);
    assertThat(searcher.plan().toString()).contains("1. SQP, to begin", "a new best");
  }

  @Test
  void residualsGoToLevenbergMarquardt() {
    ProblemBuilder valley =
        Problem.leastSquares(
                s ->
                    new double[] {
                      10 * (s.value("y") - Math.pow(s.value("x"), 2)), 1 - s.value("x")
                    })
            .variables(Variable.real("x", -2, 2), Variable.real("y", -2, 2));
    AutoSearch searcher = spent(valley, 80);
    assertThat(searchers(searcher)).startsWith("Levenberg-Marquardt");
    assertThat(searcher.best().eval()).isLessThan(1e-12);
  }

  @Test
  void aPlateauIsLeftToCmaEs() {
    ProblemBuilder stairs =
        Problem.minimize(
                Fitness.plain(
                    x -> Math.floor(Math.hypot(x[0] + x[1] - 900, x[0] - x[1] - 500) / 30)))
            .solutionLength(2)
            .bounds(100, 800);
    AutoSearch searcher = spent(stairs, 400);
    assertThat(searchers(searcher)).contains("CMA-ES");
    assertThat(searcher.best().eval()).isZero();
  }

  @Test
  void valleysOfVariablesWhoseEffectsAddUpAreFoundOneByOne() {
    AutoSearch searcher =
        spent(TestFunctions.rastrigin(6).bounds(-5.2, 9).initialBounds(-5.2, 9), 1_200);
    assertThat(searchers(searcher)).startsWith("SQP", "axis search", "SQP");
    assertThat(searcher.best().eval()).isLessThan(1e-8);
  }

  @Test
  void takesEveryKindOfVariableWithConstraintsRequirementsAndFailures() {
    assertThat(spent(mixed(), 800).best().eval()).isCloseTo(1.5, within(1e-6));
    assertThat(spent(mixed().workers(8), 1_500).best().eval()).isCloseTo(1.5, within(1e-6));
    assertThat(searchers(spent(mixed(), 15))).containsExactly("Bayesian");
  }

  @Test
  void permutationsAndBitsAreAnnealed() {
    ProblemBuilder ones =
        Problem.maximize(Fitness.plain(x -> Arrays.stream(x).sum())).solutionLength(40).binary();
    assertThat(spent(sorting(), 1_000).best().eval()).isZero();
    assertThat(spent(ones, 1_000).plan().parts())
        .singleElement()
        .satisfies(
            part ->
                assertThat(List.of(part.searcher(), part.best()))
                    .isEqualTo(List.of("annealing", 40.0)));
  }

  @Test
  void severalObjectivesGiveAFront() {
    assertThat(spent(TestFunctions.zdt1(5), 600).population().paretoFront().size())
        .isGreaterThan(10);
    assertThat(searchers(spent(TestFunctions.dtlz2(12, 3), 100))).containsExactly("NSGA-III");
    assertThat(spent(TestFunctions.dtlz2(20, 15), 100).population().size()).isPositive();
  }

  @Test
  void noiseIsAveragedOut() {
    SplittableRandom noise = new SplittableRandom(1);
    ProblemBuilder noisy =
        Problem.minimize(Fitness.plain(x -> x[0] * x[0] + x[1] * x[1] + noise.nextGaussian()))
            .solutionLength(2)
            .bounds(-3, 17)
            .noisy();
    AutoSearch searcher = spent(noisy, 2_000);
    assertThat(searchers(searcher)).containsOnly("CMA-ES");
    // One measurement cannot tell a loss below 1 from none.
    assertThat(
            Arrays.stream(searcher.population().toDoubleArray())
                .mapToDouble(x -> x[0] * x[0] + x[1] * x[1])
                .average()
                .orElseThrow())
        .isLessThan(0.5);
  }

  @Test
  void anyBudgetIsSpentExactlyAndAFitnessThatAlwaysFailsEndsToo() {
    for (int budget : new int[] {1, 2, 7, 61, 151}) {
      assertThat(spent(TestFunctions.rastrigin(2), budget).status().number("evaluations"))
          .isEqualTo(budget);
    }
    ProblemBuilder hopeless =
        Problem.minimize(Fitness.plain(x -> Double.NaN)).solutionLength(2).bounds(0, 1);
    assertThat(spent(hopeless, 3_000).plan().toString()).contains("nothing feasible");
  }

  @Test
  void aCheckpointInAnyTurnGoesOnAsTheUnbrokenSearch(@TempDir Path folder) {
    Path file = folder.resolve("auto.evobook");
    for (ProblemBuilder problem :
        List.of(TestFunctions.rastrigin(2).bounds(-5.2, 9).initialBounds(-5.2, 9), mixed())) {
      Supplier<AutoSearch> fresh =
          () -> AutoSearch.on(problem.seed(1).build()).budget(5_000).snapshotBudget(0).build();
      AutoSearch unbroken = fresh.get();
      unbroken.run();
      AutoSearch broken = fresh.get();
      for (int turns = 0; broken.status().number("evaluations") < 5_000; broken.step()) {
        if (broken.plan().parts().size() > turns) {
          turns++;
          broken.save(file);
          broken = fresh.get();
          broken.restore(file);
        }
      }
      assertThat(broken.plan()).isEqualTo(unbroken.plan());
      assertThat(searchers(unbroken)).contains("SQP", "axis search", "CMA-ES");
    }
  }

  @Test
  void aLargerBudgetGoesOnWithTheSameFront(@TempDir Path folder) {
    spent(TestFunctions.zdt1(5), 300).save(folder.resolve("front"));
    AutoSearch longer = AutoSearch.on(TestFunctions.zdt1(5).seed(1).build()).budget(600).build();
    longer.restore(folder.resolve("front"));
    longer.run();
    assertThat(longer.plan().parts())
        .singleElement()
        .satisfies(part -> assertThat(part.evaluations()).isEqualTo(600));
  }

  @Test
  void aStudyHandsOnItsBudget() {
    List<AutoSearch> made = new ArrayList<>();
    Study.on(sorting().build())
        .add(
            "Auto",
            problem -> {
              made.add(AutoSearch.on(problem).build());
              return made.get(made.size() - 1);
            })
        .runs(1)
        .maxEvaluations(200)
        .run();
    assertThat(made.get(made.size() - 1).plan().parts().get(0).end())
        .isEqualTo("the budget was spent");
  }
}
