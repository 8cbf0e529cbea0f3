package dev.evobook.search.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Ranking;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherContract;
import dev.evobook.search.StopWhen;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class CmaSurrogateTest extends SearcherContract {
  @Override
  protected CmaEs.Builder on(Problem problem) {
    return CmaEs.on(problem).surrogate(true);
  }

  private static double evaluationsTo(double target, CmaEs.Builder options) {
    Searcher searcher = options.build();
    searcher.runUntil(StopWhen.target(target).or(StopWhen.evaluations(5_000)));
    assertThat(searcher.best().isFeasible()).isTrue();
    assertThat(searcher.best().eval()).isLessThanOrEqualTo(target);
    return searcher.status().number("evaluations");
  }

  @Test
  void solvesAQuadraticSoonAfterItHasSeenAsManySolutionsAsThatHasTerms() {
    Problem tilted =
        Problem.minimize(
                Fitness.plain(x -> TestFunctions.sphere(x) + 1e4 * Math.pow(x[0] + x[1] - x[4], 2)))
            .solutionLength(5)
            .initialBounds(-5, 5)
            .seed(1)
            .build();
    // There are 21 terms.
    assertThat(evaluationsTo(1e-8, on(tilted))).isLessThan(100);
  }

  @Test
  void savesMostEvaluationsInABentValley() {
    Problem valley = TestFunctions.rosenbrock(3).seed(1).build();
    assertThat(evaluationsTo(1e-8, on(valley)))
        .isLessThan(evaluationsTo(1e-8, CmaEs.on(valley)) / 2);
  }

  @Test
  void modelsTheConstraintsToo() {
    // The point of the plane that is nearest to the origin is (1, 1, 1).
    Problem cut =
        TestFunctions.sphere(3)
            .constraint("plane", Fitness.plain(x -> x[0] + x[1] + x[2]), ">=", 3)
            .seed(1)
            .build();
    assertThat(evaluationsTo(3 + 1e-6, on(cut)))
        .isLessThan(evaluationsTo(3 + 1e-6, CmaEs.on(cut)) / 2);
  }

  @Test
  void refusesARankerAndMoreVariablesThanItCanFit() {
    assertThatThrownBy(on(TestFunctions.sphere(2).build()).ranker(Ranking.RAW)::build)
        .hasMessageContaining("ranker");
    assertThatThrownBy(on(TestFunctions.sphere(201).build())::build)
        .hasMessageContaining("at most 200");
  }
}
