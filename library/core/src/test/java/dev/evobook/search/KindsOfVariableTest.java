package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.evobook.operator.Mutation;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.diversity.MapElites;
import dev.evobook.search.gradient.GradientDescent;
import dev.evobook.search.population.GeneticAlgorithm;
import dev.evobook.search.population.PopulationBuilder;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Printed;
import dev.evobook.testing.Route;
import dev.evobook.variable.Variable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Algorithms search a plain box, and users see and give their own units. */
@Tag("slow")
class KindsOfVariableTest {
  private static final Variable[] SCALED = {
    Variable.real("fixed", 7, 7), Variable.log("rate", 1e-9, 10), Variable.shares("a", "b", "c")
  };
  private static final Variable[] MIXED = {
    Variable.real("fixed", 7, 7),
    Variable.log("rate", 1e-9, 10),
    Variable.stepped("coat", 0.1, 2, 0.05),
    Variable.integer("ribs", 0, 12),
    Variable.choice("metal", "tin", "lead", "zinc", "iron", "gold")
  };

  private static double square(double value) {
    return value * value;
  }

  private static double scaledLoss(Solution s) {
    assertThat(s.value("fixed")).isEqualTo(7);
    assertThat(s.value("a") + s.value("b") + s.value("c")).isCloseTo(1, within(1e-12));
    return square(Math.log10(s.value("rate")) + 6)
        + square(s.value("a") - 0.2)
        + square(s.value("b") - 0.7);
  }

  private static double mixedLoss(Solution s) {
    return square(Math.log10(s.value("rate")) + 6)
        + square(20 * s.value("coat") - 13)
        + square(s.integer("ribs") - 4)
        + (s.choice("metal").equals("lead") ? 0 : 1);
  }

  @ParameterizedTest
  @EnumSource
  void solvesLogVariablesAndSharesBesideAFixedOne(Searchers kind) {
    for (Route route : Route.values()) {
      Searcher searcher =
          kind.solve(kind.on(route.build(kind.minimize(KindsOfVariableTest::scaledLoss, SCALED))));
      assertThat(searcher.best(0).eval(0)).isLessThan(kind.precision());
      searcher.population().forEach(s -> assertThat(scaledLoss(s)).isEqualTo(s.output("loss")));
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "CMA",
        "CMA_SURROGATE",
        "DE",
        "GA",
        "COSYNE",
        "MAP_ELITES",
        "NSGA2",
        "NSGA3",
        "AUTO"
      })
  void solvesEveryKindAtOnce(Searchers kind) {
    for (Route route : Route.values()) {
      Searcher searcher =
          kind.solve(kind.on(route.build(kind.minimize(KindsOfVariableTest::mixedLoss, MIXED))));
      assertThat(searcher.best(0).eval(0)).isLessThan(kind.precision());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DE", "GA", "MAP_ELITES", "NSGA2"})
  void aChoiceMovesToAFarOptionAsOftenAsToANearOne(Searchers kind) {
    Variable metal = Variable.choice("metal", "a", "b", "c", "d", "e", "f", "g", "h", "i");
    Problem problem = kind.minimize(s -> 0, metal, Variable.real("x", 0, 1)).noisy().build();
    double[][] parents =
        IntStream.range(0, 4_000)
            .mapToObj(i -> new double[] {i % 2 * 2, i / 4e3})
            .toArray(double[][]::new);
    SearcherBuilder<?> builder = kind.on(problem);
    if (builder instanceof PopulationBuilder<?> population) {
      population.popsize(4_000).initialPopulation(parents);
    } else {
      ((MapElites.Builder) builder).feature("x", 100).popsize(4_000).initialPopulation(parents);
    }
    Searcher searcher = builder.build();
    searcher.step();
    int[] counts = new int[9];
    searcher.ask().forEach(s -> counts[(int) s.value("metal")]++);
    double mean = (4_000 - counts[0] - counts[2]) / 7.0;
    assertThat(mean).isGreaterThan(20);
    for (int option : new int[] {1, 3, 4, 5, 6, 7, 8}) {
      assertThat((double) counts[option]).isCloseTo(mean, within(4 * Math.sqrt(mean)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void beginsAtTheStartingValues(Searchers kind) {
    Searcher searcher =
        kind.on(
                kind.minimize(
                        s -> s.value("x"),
                        Variable.log("rate", 1e-9, 10).start(1e-3),
                        Variable.real("x", 0, 1))
                    .build())
            .build();
    double rate =
        searcher.status().has("center")
            ? searcher.status().vector("center")[0]
            : searcher.ask().get(0).value("rate");
    assertThat(rate).isCloseTo(1e-3, withinPercentage(1e-9));
  }

  @ParameterizedTest
  @EnumSource
  void startsFromKnownSolutionsWithoutPayingForThem(Searchers kind) {
    List<String> calls = new ArrayList<>();
    ProblemBuilder recorded =
        kind.minimize(
            s -> {
              calls.add(Arrays.toString(s.toDoubleArray()));
              return scaledLoss(s);
            },
            SCALED);
    for (int count : new int[] {3, 200}) {
      Problem problem = recorded.build();
      calls.clear();
      SolutionBatch known = problem.generateBatch(count);
      problem.evaluate(known);
      Searcher searcher = kind.on(problem).startFrom(known).build();
      Solution best = known.sorted().get(0);
      if (searcher.status().has("center")) {
        assertThat(searcher.status().vector("center"))
            .containsExactly(best.toDoubleArray(), within(1e-9));
      }
      searcher.run(2);
      assertThat(calls)
          .doesNotHaveDuplicates()
          .hasSize(count + (int) searcher.status().number("evaluations"));
      if (!searcher.status().has("center")) {
        assertThat(searcher.population().sorted().get(0).output("loss"))
            .isLessThanOrEqualTo(best.eval(0));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void convergesThoughRowsAreGivenUpAndRejected(Searchers kind) {
    Problem problem =
        kind.minimize(KindsOfVariableTest::scaledLoss, SCALED)
            .require("slow", s -> s.value("rate") < 1e-2)
            .build();
    Searcher searcher = kind.on(problem).build();
    Printed.by(
        () -> {
          for (int step = 0;
              step < 3_000 && (step < 3 || !(searcher.best(0).eval(0) < kind.precision()));
              step++) {
            SolutionBatch asked = searcher.ask();
            int told = step % 3 == 0 ? step % 4 * asked.size() / 4 : asked.size();
            problem.evaluate(asked.slice(0, told));
            if (told < asked.size()) {
              searcher.giveUp();
            } else {
              searcher.tell(asked);
            }
          }
        });
    assertThat(searcher.best(0).eval(0)).isLessThan(kind.precision());
  }

  @ParameterizedTest
  @EnumSource
  void goesOnAfterAStepThatTheBudgetCutShort(Searchers kind, @TempDir Path folder) {
    Problem problem = kind.minimize(KindsOfVariableTest::scaledLoss, SCALED).build();
    for (int budget : new int[] {3, 103}) {
      Searcher cut = kind.on(problem).budget(budget).build();
      cut.run();
      cut.population().forEach(s -> assertThat(s.eval(0)).isEqualTo(scaledLoss(s)));
      cut.save(folder.resolve("cut"));
      Searcher resumed = kind.on(problem).budget(20_000).build();
      resumed.restore(folder.resolve("cut"));
      resumed.runUntil(s -> s.best(0).eval(0) < kind.precision());
      assertThat(resumed.best(0).eval(0)).isLessThan(kind.precision());
    }
  }

  @Test
  void takesTheCenterAndItsDeviationsInUsersUnits() {
    Problem problem = Searchers.SNES.minimize(KindsOfVariableTest::scaledLoss, SCALED).build();
    Searcher searcher =
        Snes.on(problem)
            .centerInit(7, 1e-3, 0.2, 0.3, 0.5)
            .stdevInit(1, 1e-4, 0.1, 0.2, 0.3)
            .build();
    assertThat(searcher.status().vector("center"))
        .containsExactly(new double[] {7, 1e-3, 0.2, 0.3, 0.5}, within(1e-15));
    assertThat(searcher.status().vector("stdev"))
        .containsExactly(new double[] {0, 1e-4, 0.1, 0.2, 0.3}, within(1e-15));
    assertThat(Printed.by(() -> CmaEs.on(problem).centerInit(7, 50, 0.2, 0.3, 0.5)))
        .contains("rate = 50", "to 10");
  }

  @Test
  void operatorsSeeAndMoveInUsersUnits() {
    Problem problem = Searchers.GA.minimize(KindsOfVariableTest::mixedLoss, MIXED).noisy().build();
    double[] parent = {7, 1, 1, 4, 1};
    Function<Mutation, SolutionBatch> children =
        mutation -> {
          Searcher searcher =
              GeneticAlgorithm.on(problem)
                  .popsize(500)
                  .initialPopulation(Collections.nCopies(500, parent).toArray(double[][]::new))
                  .mutation(mutation)
                  .build();
          searcher.step();
          return searcher.ask();
        };
    SolutionBatch own =
        children.apply(
            Mutation.of(
                (x, random) -> {
                  assertThat(x).containsExactly(parent, within(1e-12));
                  x[1] = 1e-5;
                  x[2] = 0.25;
                }));
    assertThat(own.get(0).toDoubleArray())
        .containsExactly(new double[] {7, 1e-5, 0.25, 4, 1}, within(1e-15));
    double[][] noisy = children.apply(Mutation.gaussian(0.2).probability(1)).toDoubleArray();
    for (int variable : new int[] {1, 2}) {
      double variance =
          Arrays.stream(noisy).mapToDouble(x -> square(x[variable] - 1)).sum() / noisy.length;
      assertThat(Math.sqrt(variance)).isCloseTo(0.2, withinPercentage(12));
    }
    assertThatThrownBy(
            () -> GeneticAlgorithm.on(problem).initialPopulation(new double[] {7, 1, 0.33, 4, 1}))
        .hasMessageContaining("coat = 0.33")
        .hasMessageContaining("step of 0.05");
  }

  @Test
  void anOutputIsAFeatureAtNoFurtherCall() {
    AtomicInteger calls = new AtomicInteger();
    Problem problem =
        Problem.simulate(
                s -> {
                  calls.incrementAndGet();
                  return Map.of("loss", mixedLoss(s), "mass", s.integer("ribs") + 0.5);
                })
            .variables(MIXED)
            .minimize("loss")
            .seed(1)
            .build();
    MapElites searcher =
        MapElites.on(problem)
            .feature("mass", 0, 13, 13)
            .feature("rate", 10)
            .feature("metal", 20)
            .build();
    searcher.run(80);
    assertThat(searcher.status().number("evaluations")).isEqualTo(calls.get());
    assertThat(searcher.status().shape("archive_evals")).containsExactly(13, 10, 5);
    assertThat(searcher.status().number("coverage")).isGreaterThan(0.9);
    Solution elite = searcher.eliteAt(4.5, 2e-6, 1).orElseThrow();
    assertThat(elite.output("mass")).isEqualTo(4.5);
    assertThat(elite.value("rate")).isBetween(1e-6, 1e-5);
    assertThat(elite.choice("metal")).isEqualTo("lead");
    assertThatThrownBy(() -> MapElites.on(problem).feature("mas", 0, 13, 13).build().step())
        .hasMessageContaining("\"mas\"")
        .hasMessageContaining("mass");
  }

  @Test
  void gradientDescentKeepsSharesAndStartsFromAKnownSolution() {
    Problem problem =
        Problem.minimize(
                x ->
                    x.sub(x.getManager().create(new double[] {0, 2, 0.4, 0.9, 0.3})).square().sum())
            .variables(SCALED)
            .require("slow", s -> s.value("rate") < 5)
            .seed(1)
            .build();
    SolutionBatch known = problem.generateBatch(5);
    problem.evaluate(known);
    Searcher searcher = GradientDescent.on(problem).startFrom(known).build();
    searcher.run(100);
    // The nearest shares are the targets less a third of their surplus.
    assertThat(searcher.best().toDoubleArray())
        .containsExactly(new double[] {7, 2, 0.2, 0.7, 0.1}, within(1e-6));
  }
}
