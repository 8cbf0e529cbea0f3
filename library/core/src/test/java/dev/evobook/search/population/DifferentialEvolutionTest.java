package dev.evobook.search.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class DifferentialEvolutionTest extends PopulationContract {
  @Override
  protected PopulationBuilder<?> on(Problem problem) {
    return DifferentialEvolution.on(problem);
  }

  @Test
  void raisesItsCrossoverRateOnABentValleyAndLowersItOnSeparateVariables() {
    Searcher bent = on(TestFunctions.rosenbrock(10).seed(1).build()).build();
    Searcher separate = on(TestFunctions.rastrigin(10).seed(1).build()).build();
    bent.run(200);
    separate.run(200);
    assertThat(bent.status().number("crossover_rate")).isGreaterThan(0.7);
    assertThat(separate.status().number("crossover_rate")).isLessThan(0.3);
  }

  @Test
  void withACrossoverRateOfZeroATrialChangesOneVariableOfItsParent() {
    Searcher de =
        DifferentialEvolution.on(TestFunctions.sphere(6).seed(1).build())
            .crossoverRate(0)
            .scaleFactor(0.75)
            .build();
    de.run(2);
    assertThat(de.status().number("scale_factor")).isEqualTo(0.75);
    double[][] parents = de.population().toDoubleArray();
    double[][] trials = de.ask().toDoubleArray();
    assertThat(IntStream.range(0, parents.length))
        .allMatch(
            row ->
                IntStream.range(0, 6).filter(i -> parents[row][i] != trials[row][i]).count() == 1);
  }

  @Test
  void refusesAPermutation() {
    Problem tours =
        Problem.minimize(Fitness.plain(x -> x[0])).solutionLength(4).permutation().build();
    assertThatThrownBy(() -> on(tours)).hasMessageContaining("use GeneticAlgorithm");
  }

  @Test
  void withNoPopsizeItStartsAgainLargerAndKeepsItsBest(@TempDir Path folder) {
    Problem problem =
        Problem.minimize(Fitness.plain(x -> 1 + TestFunctions.rastrigin(x)))
            .solutionLength(2)
            .bounds(-5, 5)
            .seed(1)
            .build();
    Searcher growing = DifferentialEvolution.on(problem).build();
    List<Integer> sizes = new ArrayList<>();
    for (int step = 0; step < 700; step++) {
      growing.step();
      sizes.add(growing.population().size());
      assertThat(growing.population().get(0).eval()).isEqualTo(growing.best().eval());
      if (step == 199) {
        growing.save(folder.resolve("run"));
      }
    }
    assertThat(sizes).isSorted();
    assertThat(sizes.stream().distinct()).containsExactly(16, 32, 64, 100);
    Searcher resumed = DifferentialEvolution.on(problem).build();
    resumed.restore(folder.resolve("run"));
    resumed.run(500);
    assertThat(resumed.population().toDoubleArray())
        .isDeepEqualTo(growing.population().toDoubleArray());
    Searcher fixed = DifferentialEvolution.on(problem).popsize(16).build();
    fixed.run(400);
    assertThat(fixed.status().number("evaluations")).isEqualTo(16 * 400);
  }

  /** The tension spring, whose lightest known design weighs 0.012665232788. */
  @Test
  void fourHundredStepsAlongConstraintsReachTheOptimumWithNoOptionSet() {
    List<Fitness> loads =
        List.of(
            Fitness.plain(x -> 71785 * Math.pow(x[0], 4) / (Math.pow(x[1], 3) * x[2])),
            Fitness.plain(
                x ->
                    (4 * x[1] - x[0]) * x[1] / (12566 * (x[1] - x[0]) * Math.pow(x[0], 3))
                        + 1 / (5108 * x[0] * x[0])),
            Fitness.plain(x -> x[1] * x[1] * x[2] / (140.45 * x[0])),
            Fitness.plain(x -> (x[0] + x[1]) / 1.5));
    for (int seed = 1; seed <= 7; seed++) {
      ProblemBuilder spring =
          Problem.minimize(Fitness.plain(x -> (x[2] + 2) * x[1] * x[0] * x[0]))
              .bounds(new double[] {0.05, 0.25, 2}, new double[] {2, 1.3, 15})
              .seed(seed);
      loads.forEach(load -> spring.constraint("load " + loads.indexOf(load), load, "<=", 1));
      Searcher de = DifferentialEvolution.on(spring.build()).build();
      de.run(400);
      assertThat(de.best().eval()).isCloseTo(0.012665232788, withinPercentage(0.1));
    }
  }
}
