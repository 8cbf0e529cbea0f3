package dev.evobook.search.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class SimulatedAnnealingTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return SimulatedAnnealing.on(problem);
  }

  /** The shortest tour of a square grid with an even side has one unit for each city. */
  private static Problem grid(double unit) {
    return Problem.minimize(
            Fitness.plain(
                tour ->
                    unit
                        * IntStream.range(0, 36)
                            .mapToDouble(
                                i -> {
                                  int from = (int) tour[i];
                                  int to = (int) tour[(i + 1) % 36];
                                  return Math.hypot(
                                      from % 6 - to % 6,
                                      Math.floorDiv(from, 6) - Math.floorDiv(to, 6));
                                })
                            .sum()))
        .solutionLength(36)
        .permutation()
        .seed(1)
        .build();
  }

  @Test
  void findsAShortTourInAnyUnits() {
    for (double unit : new double[] {1e-9, 1e9}) {
      Searcher searcher = SimulatedAnnealing.on(grid(unit)).budget(20_000).build();
      searcher.run();
      assertThat(searcher.best().eval() / unit).isBetween(35.999, 36 * 1.03);
      double[] temperatures = searcher.history().column("temperature");
      assertThat(Arrays.stream(temperatures).max().orElseThrow() / unit).isBetween(0.01, 10.0);
      assertThat(temperatures[temperatures.length - 2]).isZero();
    }
  }

  @Test
  void packsAKnapsackAsWellAsTryingAllPackings() {
    SplittableRandom random = new SplittableRandom(1);
    double[] weights = random.doubles(14, 1, 10).toArray();
    double[] worths = random.doubles(14, 1, 10).toArray();
    double most =
        IntStream.range(0, 1 << 14)
            .mapToObj(bits -> IntStream.range(0, 14).mapToDouble(i -> (bits >> i) & 1).toArray())
            .filter(x -> dot(weights, x) <= 30)
            .mapToDouble(x -> dot(worths, x))
            .max()
            .orElseThrow();
    Problem problem =
        Problem.maximize(Fitness.plain(x -> dot(worths, x)))
            .solutionLength(14)
            .binary()
            .constraint("weight", Fitness.plain(x -> dot(weights, x)), "<=", 30)
            .seed(1)
            .build();
    Searcher searcher = SimulatedAnnealing.on(problem).budget(3_000).build();
    searcher.run();
    assertThat(searcher.best().eval()).isEqualTo(most);
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }
}
