package dev.evobook.search.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.types.DataType;
import ai.djl.training.GradientCollector;
import dev.evobook.internal.memory.Engines;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import dev.evobook.testing.Route;
import dev.evobook.testing.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class GradientDescentTest extends SearcherContract {
  @Override
  protected boolean takesItsScaleFromTheProblem() {
    return false;
  }

  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return GradientDescent.on(problem);
  }

  @Override
  protected Fitness bowl(double optimum, double sign) {
    return x -> x.sub(optimum).square().sum().mul(sign);
  }

  @Override
  protected boolean asksAndTells() {
    return false;
  }

  private static ProblemBuilder sphere(int length) {
    return Problem.minimize(x -> x.square().sum())
        .solutionLength(length)
        .initialBounds(-1, 1)
        .seed(1);
  }

  @Test
  void aStepSubtractsTheGradientAndCallsTheFunctionOnceBetweenTheHooks() {
    List<String> calls = new ArrayList<>();
    List<Fitness> forms =
        List.of(
            x -> x.square().sum(),
            Fitness.vectorized(x -> x.square().sum(new int[] {1})),
            x -> x.muli(2).square().sum().div(4));
    for (Fitness form : forms) {
      calls.clear();
      Fitness counted =
          x -> {
            calls.add("f");
            return form.evaluate(x);
          };
      Problem problem =
          Problem.minimize(form.isVectorized() ? Fitness.vectorized(counted) : counted)
              .solutionLength(2)
              .build();
      problem.beforeEvalHook().add(batch -> calls.add("before"));
      problem
          .afterEvalHook()
          .add(
              batch -> {
                calls.add("after");
                return Map.of("seen", batch.eval(0, 0));
              });
      GradientDescent descent =
          GradientDescent.on(problem).centerInit(3, -4).stepSize(0.25).build();
      descent.step();
      assertThat(calls).containsExactly("before", "f", "after");
      assertThat(descent.status().vector("center")).containsExactly(3, -4);
      assertThat(descent.center().toDoubleArray()).containsExactly(1.5, -2);
      assertThat(descent.status().scalars())
          .containsEntry("seen", 25.0)
          .containsEntry("gradient_norm", 10.0)
          .containsEntry("evaluations", 1.0);
    }
  }

  @Test
  void aPostIterationHookProjectsAndAConditionStops() {
    GradientDescent descent = GradientDescent.on(sphere(10).build()).stepSize(0.1).build();
    assertThatThrownBy(descent::run).hasMessageContaining("never end");
    descent.postIteration((s, z) -> z.clip(0.25, 1));
    descent.stopWhen(s -> s.status().number("iter") >= 50);
    descent.run();
    assertThat(descent.history().size()).isEqualTo(50);
    assertThat(descent.center().toDoubleArray()).containsOnly(0.25);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1, 1e8})
  void theAdaptiveStepFollowsAChangingCurvatureAtAnyScaleOfTheFitness(double scale) {
    // The curvature of exp(x) - x is 22,000 at the start, and 1 at the optimum, 0.
    Problem problem =
        Problem.minimize(x -> x.exp().sub(x).sum().mul(scale)).solutionLength(2).build();
    GradientDescent descent = GradientDescent.on(problem).centerInit(10, -3).build();
    descent.run(120);
    assertThat(descent.center().toDoubleArray()).containsExactly(new double[] {0, 0}, within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(
      value = DataType.class,
      names = {"FLOAT32", "FLOAT64"})
  void findsTheOptimumOnACurvedConstraintFromInside(DataType type) {
    Problem problem =
        Problem.maximize(x -> x.sum())
            .solutionLength(2)
            .dataType(type)
            .constraint("disc", x -> x.square().sum(), "<=", 2)
            .seed(1)
            .build();
    GradientDescent descent = GradientDescent.on(problem).build();
    descent.run(150);
    assertThat(descent.best().isFeasible()).isTrue();
    assertThat(descent.best().eval()).isCloseTo(2, within(type == DataType.FLOAT32 ? 1e-5 : 1e-8));
  }

  @ParameterizedTest
  @EnumSource
  void meetsAnEqualityAnInequalityAndABoundAtOnce(Route route) {
    // With x0 <= 0.1 and x1 >= 0.6 binding, the sum leaves 0.15 for each of the others.
    Problem problem =
        route.build(
            sphere(4)
                .bounds(new double[] {-1, -1, -1, -1}, new double[] {0.1, 1, 1, 1})
                .initialBounds(-1, 0)
                .constraint("sum", x -> x.sum(), "==", 1)
                .constraint("second", x -> x.get(1), ">=", 0.6));
    GradientDescent descent = GradientDescent.on(problem).build();
    descent.run(100);
    assertThat(descent.best().isFeasible()).isTrue();
    assertThat(descent.center().toDoubleArray())
        .containsExactly(new double[] {0.1, 0.6, 0.15, 0.15}, within(1e-8));
  }

  @Test
  void backsOutOfARegionWhereTheFunctionIsUndefined() {
    Problem problem = Problem.minimize(x -> x.sub(x.log()).sum()).solutionLength(1).build();
    GradientDescent descent = GradientDescent.on(problem).centerInit(50).build();
    descent.run(150);
    assertThat(Arrays.stream(descent.history().column("pop_best_eval")))
        .anyMatch(value -> value.isNaN());
    assertThat(descent.center().getDouble(0)).isCloseTo(1, within(1e-6));
  }

  @Test
  void aStepThatIsTooLargeNeverMakesTheIterateNan() {
    GradientDescent descent =
        GradientDescent.on(sphere(2).dataType(DataType.FLOAT32).build()).stepSize(1e6).build();
    descent.run(100);
    assertThat(Arrays.stream(descent.status().vector("center"))).allMatch(Double::isFinite);
  }

  @Test
  void refusesWhatAutogradCannotSeeInto() {
    Fitness plain = Fitness.plain(x -> x[0]);
    assertThatThrownBy(() -> GradientDescent.on(Problem.minimize(plain).solutionLength(1).build()))
        .hasMessageContainingAll("plain function", "NDArrays", "CmaEs");
    assertThatThrownBy(
            () -> GradientDescent.on(sphere(1).constraint("gap", plain, "<=", 1).build()))
        .hasMessageContaining("\"gap\" is a plain function");
    Fitness detached = x -> x.getManager().create(x.toDoubleArray()).sum();
    assertThatThrownBy(
            GradientDescent.on(Problem.minimize(detached).solutionLength(1).build()).build()::step)
        .hasMessageContaining("fitness function has no gradient");
    assertThatThrownBy(
            GradientDescent.on(sphere(1).constraint("gap", detached, "<=", 1).build()).build()
                ::step)
        .hasMessageContaining("\"gap\" has no gradient");
    assertThatThrownBy(
            GradientDescent.on(Problem.minimize(x -> x).solutionLength(2).build()).build()::step)
        .hasMessageContaining("must return 1 number");
    assertThatThrownBy(() -> GradientDescent.on(sphere(1).build()).stepSize(0))
        .hasMessageContaining("stepSize");
  }

  @Test
  void goesOnOnceTheUsersOwnCollectorIsClosed() {
    GradientDescent descent =
        GradientDescent.on(sphere(1).build()).centerInit(1).stepSize(0.25).build();
    GradientCollector own = Engines.engine().newGradientCollector();
    try {
      assertThatThrownBy(descent::step).hasMessageContaining("Another GradientCollector is open");
    } finally {
      own.close();
    }
    descent.step();
    assertThat(descent.center().toDoubleArray()).containsExactly(0.5);
  }

  @Test
  void parallelRunsGiveWhatOneRunAloneGives() throws Exception {
    Callable<Map<String, String>> run =
        () -> {
          GradientDescent descent = GradientDescent.on(sphere(5).build()).stepSize(0.01).build();
          descent.run(100);
          return Trace.of(descent);
        };
    Map<String, String> alone = run.call();
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      for (Future<Map<String, String>> result : threads.invokeAll(Collections.nCopies(4, run))) {
        assertThat(result.get()).isEqualTo(alone);
      }
    } finally {
      threads.shutdown();
    }
  }

  @ParameterizedTest
  @EnumSource
  void leavesNoArraysBehind(Route route) {
    Problem problem = route.build(sphere(10_000).constraint("sum", x -> x.sum(), ">=", 1));
    GradientDescent descent = GradientDescent.on(problem).snapshotBudget(0).recordBudget(0).build();
    descent.attach(Halpern.toward(0));
    descent.run(5);
    Reclaimer.collect();
    long held = Reclaimer.heldBytes();
    int arrays = problem.manager().getManagedArrays().size();
    descent.run(100);
    Reclaimer.collect();
    assertThat(problem.manager().getManagedArrays()).hasSize(arrays);
    assertThat(Reclaimer.heldBytes() - held).isLessThan(5 * 10_000L * Double.BYTES);
    assertThat(descent.history().size()).isEqualTo(105);
  }
}
