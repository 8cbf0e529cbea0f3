package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.function.TestFunctions;
import dev.evobook.indicator.Indicators;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.problem.Problem;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.search.population.GeneticAlgorithm;
import dev.evobook.search.population.Nsga2;
import dev.evobook.search.population.Nsga3;
import dev.evobook.search.population.PopulationBuilder;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Jvm;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Work that would take too long or too much memory is refused, or ends when it is interrupted. */
@Tag("slow")
class LongLoopsTest {
  /** Points that do not dominate each other, which is the worst case of every loop here. */
  private static double[][] front(int count, int objectives) {
    Rng rng = new Rng(1);
    double[][] points = new double[count][objectives];
    for (double[] point : points) {
      Arrays.setAll(point, i -> rng.nextDouble());
      double sum = Arrays.stream(point).sum();
      Arrays.setAll(point, i -> point[i] / sum);
    }
    return points;
  }

  private static void assertHeedsAnInterrupt(Runnable work) {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(work::run).isInstanceOf(Interrupts.Interrupted.class);
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void indicatorsAndParetoSortsHeedAnInterrupt() {
    double[][] points = front(2_000, 10);
    assertHeedsAnInterrupt(() -> Indicators.hypervolume(points, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5));
    assertHeedsAnInterrupt(() -> Indicators.igd(points, points));
    Matrix costs =
        Backend.host()
            .of(2_000, 10, Arrays.stream(points).flatMapToDouble(Arrays::stream).toArray());
    assertHeedsAnInterrupt(() -> Backend.host().fronts(costs));
  }

  @ParameterizedTest
  @EnumSource(names = {"NSGA2", "NSGA3"})
  void anInterruptedSortLeavesTheStepToBeMadeAgain(Searchers kind) {
    Supplier<Searcher> fresh =
        () ->
            ((PopulationBuilder<?>) kind.on(TestFunctions.dtlz2(8, 4).seed(1).build()))
                .popsize(600)
                .build();
    Searcher unbroken = fresh.get();
    unbroken.run(3);
    Searcher broken = fresh.get();
    broken.run(2);
    SolutionBatch asked = broken.ask();
    broken.problem().evaluate(asked);
    assertHeedsAnInterrupt(() -> broken.tell(asked));
    broken.tell(asked);
    assertThat(broken.population().toDoubleArray())
        .isDeepEqualTo(unbroken.population().toDoubleArray());
  }

  @Test
  void nsga3RefusesMoreDirectionsThanItCanCompare() {
    assertThatThrownBy(() -> Nsga3.on(TestFunctions.dtlz2(24, 15).build()).divisions(8).build())
        .hasMessageContainingAll("319,770 directions", "fewer divisions");
  }

  @Test
  void aPopulationThatOutgrowsTheHeapIsRefusedAtOnce() throws Exception {
    String printed =
        Jvm.run(Jvm.command(List.of("-Xmx512m", "-XX:TieredStopAtLevel=1"), LongLoopsTest.class));
    assertThat(printed.lines().filter(line -> line.startsWith("1,500,000")))
        .hasSize(6)
        .allMatch(line -> line.contains("-Xmx"));
  }

  /** The small JVM of the test above. */
  public static void main(String[] arguments) {
    for (int length : new int[] {2, 10}) {
      Problem one = TestFunctions.sphere(length).build();
      for (PopulationBuilder<?> builder :
          List.of(
              DifferentialEvolution.on(one),
              GeneticAlgorithm.on(one),
              Nsga2.on(TestFunctions.zdt1(length).build()))) {
        try {
          builder.popsize(1_500_000).build();
        } catch (IllegalArgumentException refusal) {
          System.out.println(refusal.getMessage());
        }
      }
    }
  }
}
