package dev.evobook.variable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.solution.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class VariableTest {
  private static ProblemBuilder over(Variable... variables) {
    return Problem.minimize(Fitness.plain(x -> x[0])).variables(variables).seed(1);
  }

  private static double[] drawn(Variable variable) {
    return over(variable).build().generateBatch(6000).values().toDoubleArray();
  }

  @Test
  void aLogVariableGivesEachDecadeTheSameShare() {
    double[] values = drawn(Variable.log("rate", 1e-6, 1));
    for (int decade = -6; decade < 0; decade++) {
      int wanted = decade;
      assertThat(Arrays.stream(values).filter(x -> Math.floor(Math.log10(x)) == wanted).count())
          .isBetween(880L, 1120L); // four deviations of the binomial
    }
  }

  @Test
  void stepsAreTheDecimalsThatOneWouldType() {
    assertThat(Arrays.stream(drawn(Variable.stepped("coat", 0.1, 0.75, 0.1))).distinct().sorted())
        .containsExactly(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7);
  }

  @Test
  void sharesAreUniformOnTheSimplex() {
    double[][] rows =
        over(Variable.shares("a", "b", "c")).build().generateBatch(6000).toDoubleArray();
    Arrays.stream(rows)
        .forEach(row -> assertThat(Arrays.stream(row).sum()).isCloseTo(1, within(1e-12)));
    for (int share = 0; share < 3; share++) {
      int column = share;
      // One share of three is above a half with probability (1 - 1/2)^2.
      assertThat(Arrays.stream(rows).filter(row -> row[column] > 0.5).count())
          .isBetween(1365L, 1635L);
    }
  }

  @Test
  void aDistributionSearcherFindsALogValueAndAMixtureOnItsEdge() {
    Problem problem =
        Problem.minimize(
                Fitness.plain(
                    x -> Math.pow(Math.log10(x[0]) + 7, 2) + Math.pow(x[1] - 0.3, 2) + x[3]))
            .variables(Variable.log("rate", 1e-9, 1), Variable.shares("a", "b", "c"))
            .seed(1)
            .build();
    Searcher cma = CmaEs.on(problem).budget(4000).build();
    cma.run();
    assertThat(cma.best().value("rate")).isCloseTo(1e-7, withinPercentage(0.1));
    assertThat(cma.best().value("b")).isCloseTo(0.7, within(1e-3));
    assertThat(cma.status().vector("center")[0]).isCloseTo(1e-7, withinPercentage(1));
  }

  @Test
  void startingValuesAreWhereASearchBegins() {
    Variable rate = Variable.log("rate", 1e-6, 1).start(1e-5);
    assertThat(CmaEs.on(over(rate).build()).build().center().getDouble(0))
        .isCloseTo(1e-5, withinPercentage(1e-9));
    Solution first =
        DifferentialEvolution.on(
                over(rate, Variable.choice("metal", "tin", "zinc").start("zinc")).build())
            .build()
            .ask()
            .get(0);
    assertThat(first.value("rate")).isCloseTo(1e-5, withinPercentage(1e-9));
    assertThat(first.choice("metal")).isEqualTo("zinc");
  }

  @Test
  void mistakesAreNamed() {
    Map.<String, ThrowingCallable>of(
            "\"rate\"", () -> Variable.log("rate", 0, 1),
            "\"ribs\"", () -> Variable.integer("ribs", 0.2, 0.8),
            "\"coat\"", () -> Variable.stepped("coat", 0, 1, 2),
            "tin", () -> Variable.choice("metal", "tin", "tin"),
            "gold", () -> Variable.choice("metal", "tin").start("gold"),
            "\"width\"", () -> Variable.real("width", 0, 1).start(2),
            "twice", () -> over(Variable.real("a", 0, 1), Variable.shares("a", "b")),
            "leave out bounds", () -> over(Variable.real("a", 0, 1)).bounds(0, 2).build())
        .forEach((cause, mistake) -> assertThatThrownBy(mistake).hasMessageContaining(cause));
  }

  @Test
  void bitsStayBitsAndAVastBoundIsAnOpenSide() {
    Supplier<ProblemBuilder> eight =
        () -> Problem.minimize(Fitness.plain(x -> 0)).solutionLength(8).seed(1);
    for (ProblemBuilder bits :
        List.of(eight.get().binary().bounds(0, 9), eight.get().bounds(0, 9).binary())) {
      assertThat(bits.build().generateBatch(9).values().toDoubleArray()).containsOnly(0, 1);
    }
    Searcher cma =
        CmaEs.on(
                Problem.minimize(Fitness.plain(x -> Math.abs(x[0] - 3) + Math.abs(x[1] - 3)))
                    .solutionLength(2)
                    .bounds(0, Double.MAX_VALUE)
                    .seed(1)
                    .build())
            .build();
    cma.run();
    assertThat(cma.best().eval()).isLessThan(1e-8);
  }

  @Test
  void aFirstVariableCalledX0HidesNoNameUnitOrChoice() {
    Variable x0 = Variable.real("x0", 0, 9);
    assertThat(described(x0, Variable.real("x1", 0, 9))).startsWith("Solution [2, 1]");
    assertThat(described(x0, Variable.real("width", 0, 9))).contains("x0 = 2, width = 1");
    assertThat(described(x0, Variable.real("x1", 0, 9).unit("mm"))).contains("x1 = 1 mm");
    assertThat(described(x0, Variable.choice("x1", "oak", "ash"))).contains("x1 = ash");
  }

  private static String described(Variable... variables) {
    var batch =
        Problem.minimize(Fitness.plain(x -> x[0])).variables(variables).build().generateBatch(1);
    batch.get(0).setValues(new double[] {2, 1});
    return batch.get(0).toString();
  }
}
