package dev.evobook.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.ProblemBuilder;
import java.util.Arrays;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Each finding on a problem where it is true, and on one where it is not. */
@Tag("slow")
class VerdictsTest {
  private static ProblemBuilder bowl(double optimum) {
    return Cases.cube(2, x -> 1 + Cases.square(x[0] - optimum) + 4 * Cases.square(x[1] - 0.5));
  }

  private static String of(ProblemBuilder problem, int budget) {
    return Analysis.of(Cases.searched(problem, budget)).toString();
  }

  private static String ofUniform(ProblemBuilder problem) {
    return Analysis.of(Cases.uniform(problem, 70)).toString();
  }

  @Test
  void theBestLiesOnABound() {
    assertThat(of(bowl(1.3), 400))
        .contains(
            "x0 lies on its upper bound of 1, which could be widened: at 0.95, the fitness would be worse by 0.03")
        .doesNotContain("x1 lies on");
    assertThat(of(bowl(0.995), 400)).doesNotContain("could be widened");
    ProblemBuilder faint = Cases.cube(2, x -> 1 + Cases.square(x[0] - 0.5) + 1e-3 * x[1]);
    assertThat(of(faint, 500)).contains("x1 does not matter").doesNotContain("could be widened");
  }

  @Test
  void aConstraintIsActive() {
    Fitness first = Fitness.plain(x -> x[0]);
    assertThat(of(bowl(0.5).constraint("size", first, "<=", 0.3), 400))
        .containsPattern(
            "size <= 0.3 is active: the best solution has 0.(3|29).* better evaluations");
    assertThat(of(bowl(0.5).constraint("size", first, "<=", 0.505), 500))
        .doesNotContain("is active")
        .contains("room to spare in size");
    assertThat(of(bowl(0.5).require("small", s -> s.value(0) < 0.3), 400))
        .contains("\"small\" is active");
    assertThat(of(bowl(0.5).require("small", s -> s.value(0) < 0.6), 200))
        .doesNotContain("is active");
  }

  @Test
  void aVariableDoesNotMatter() {
    assertThat(of(bowl(0.5).solutionLength(3), 200)).contains("- x2 does not matter");
    assertThat(of(bowl(0.5), 200)).doesNotContain("not matter");
    // The best lies on the limit, where a ripple of the constraint's model must not count.
    ProblemBuilder limited =
        bowl(0.5)
            .solutionLength(3)
            .constraint("size", Fitness.plain(x -> Math.sin(3 * x[0]) + x[1]), "<=", 1.2);
    assertThat(of(limited, 900)).contains("size <= 1.2 is active", "- x2 does not matter");
    // Its share of the variance is tiny, but it can double the best fitness.
    assertThat(of(Cases.cube(2, x -> 1 + 1000 * Cases.square(x[0] - 0.5) + x[1]), 300))
        .doesNotContain("not matter");
  }

  @Test
  void eachVariableMayMoveSoFar() {
    Analysis analysis =
        Analysis.of(
            Cases.searched(
                bowl(0.5).constraint("size", Fitness.plain(x -> x[1]), "<=", 0.52), 400));
    assertThat(analysis.leeway("x0")).containsExactly(new double[] {0.4, 0.6}, within(0.002));
    assertThat(analysis.leeway("x1")).containsExactly(new double[] {0.45, 0.52}, within(0.002));
    assertThat(analysis.toString())
        .containsPattern("For 1% of the fitness.*x1 from 0.4.* to 0.52 \\(the limit of size\\)");
    Analysis rough =
        Analysis.of(Cases.uniform(Cases.cube(2, x -> 1 + Fitness.random().nextDouble()), 50));
    assertThat(rough.leeway("x0")[0]).isNaN();
    assertThat(rough.toString()).doesNotContain("may move this far");
  }

  @Test
  void theSearchImprovesOrHasStalled() {
    ProblemBuilder valley =
        Cases.cube(6, x -> 1000 + Arrays.stream(x).map(v -> Cases.square(v - 0.3)).sum());
    assertThat(of(valley, 150)).doesNotContain("stalled");
    assertThat(of(valley, 400)).contains("still improving").doesNotContain("stalled");
    assertThat(of(bowl(0.5), 900)).contains("has stalled").doesNotContain("still improving");
    assertThat(of(Cases.cube(1, x -> Cases.square(x[0] - 0.3)), 900))
        .contains("converged")
        .doesNotContain("still improving");
    assertThat(ofUniform(bowl(0.5))).doesNotContain("stalled", "still improving");
  }

  @Test
  void failuresGather() {
    ProblemBuilder corner = Cases.cube(3, x -> x[0] > 0.5 && x[1] < 0.6 ? Double.NaN : x[2]);
    assertThat(ofUniform(corner))
        .containsPattern("Failures gather where .*x0 is above 0.[45]")
        .containsPattern("x1 is below 0.[56]")
        .contains("and 0 of the other");
    assertThat(
            ofUniform(Cases.cube(3, x -> Fitness.random().nextDouble() < 0.3 ? Double.NaN : x[2])))
        .contains("in no one region")
        .doesNotContain("gather");
    assertThat(ofUniform(Cases.cube(2, x -> Double.NaN))).contains("Every evaluation failed");
  }

  @Test
  void nothingIsFeasible() {
    Fitness first = Fitness.plain(x -> x[0]);
    Supplier<ProblemBuilder> easy =
        () -> bowl(0.5).constraint("easy", Fitness.plain(x -> x[1]), "<=", 0.8);
    assertThat(ofUniform(easy.get().constraint("hard", first, ">=", 2)))
        .contains("Nothing is feasible: hard >= 2 is to blame")
        .doesNotContain("easy");
    assertThat(
            ofUniform(
                easy.get()
                    .constraint("low", first, "<=", 0.3)
                    .constraint("high", first, ">=", 0.6)))
        .contains("low <= 0.3 and high >= 0.6 are to blame")
        .doesNotContain("easy");
    assertThat(ofUniform(easy.get())).doesNotContain("Nothing is feasible");
  }
}
