package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import dev.evobook.function.TestFunctions;
import dev.evobook.internal.memory.Engines;
import dev.evobook.logging.VectorLogger;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.population.Nsga2;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.Snapshot;
import dev.evobook.status.Status;
import dev.evobook.testing.Printed;
import dev.evobook.testing.Route;
import dev.evobook.testing.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LoopTest {
  private final Problem problem =
      Problem.minimize(Fitness.plain(x -> x[0] * x[0] + x[1] * x[1]))
          .solutionLength(2)
          .seed(1)
          .build();
  private final Snes snes = Snes.on(problem).centerInit(3, 4).stdevInit(1).popsize(4).build();

  @Test
  void aStepRunsItsPartsInOrder() {
    List<String> seen = new ArrayList<>();
    snes.attach(
        new VectorLogger<>("log", 1, s -> seen.add("logger with history " + s.history().size())));
    snes.afterStepHook()
        .add(
            s -> {
              seen.add(
                  "after step "
                      + s.status().number("iter")
                      + " with history "
                      + s.history().size());
            });
    snes.postIteration(
        (s, z) -> {
          seen.add("post iteration");
          return z;
        });
    problem
        .afterEvalHook()
        .add(
            batch -> {
              seen.add("after eval");
            });
    problem.beforeEvalHook().add(batch -> seen.add("before eval"));
    snes.beforeStepHook().add(s -> seen.add("before step"));
    snes.step();
    assertThat(seen)
        .containsExactly(
            "before step",
            "before eval",
            "after eval",
            "post iteration",
            "after step 1.0 with history 0",
            "logger with history 1");
  }

  @Test
  void theStatusStartsEmptyAndThenDescribesTheEvals() {
    Status first = snes.status();
    SolutionBatch batch = snes.ask();
    batch.setEvals(new double[] {4, 1, Double.NaN, 10});
    snes.tell(batch);
    snes.ask().setEvals(new double[] {2, 3, 8, 7});
    snes.step();
    assertThat(first.scalars())
        .containsEntry("iter", 0.0)
        .containsEntry("evaluations", 0.0)
        .containsEntry("best_eval", Double.NaN)
        .containsEntry("mean_eval", Double.NaN);
    assertThat(snes.status().scalars())
        .isEqualTo(
            Map.of(
                "iter",
                2.0,
                "evaluations",
                8.0,
                "mean_eval",
                5.0,
                "median_eval",
                5.0,
                "pop_best_eval",
                2.0,
                "best_eval",
                1.0,
                "worst_eval",
                10.0));
    assertThat(snes.history().column("median_eval")).containsExactly(4, 5);
    assertThat(snes.best().toDoubleArray()).isEqualTo(batch.get(1).toDoubleArray());
  }

  @Test
  void theStatusCenterIsWhereThePopulationCameFrom() {
    snes.step();
    double[] updated = snes.center().toDoubleArray();
    assertThat(snes.status().vector("center")).containsExactly(3, 4).isNotEqualTo(updated);
    snes.step();
    assertThat(snes.status().array("center").toDoubleArray()).isEqualTo(updated);
  }

  @Test
  void hookOutputsJoinTheStatusAndHistory() {
    problem.afterEvalHook().add(batch -> Map.of("50% & up", batch.values().max().mul(0).add(7)));
    snes.afterStepHook()
        .add(
            s ->
                s.status().number("iter") == 2
                    ? Map.of("once", 1, "pair", s.center(), "word", "hi")
                    : null);
    snes.run(2);
    assertThat(snes.status().get("word")).isEqualTo("hi");
    assertThat(snes.status().shape("pair")).containsExactly(2);
    snes.step();
    assertThat(snes.history().hookKeys()).containsExactly("50% & up", "once");
    assertThat(snes.history().column("50% & up")).containsExactly(7, 7, 7);
    assertThat(snes.history().column("once")).containsExactly(Double.NaN, 1, Double.NaN);
    assertThatThrownBy(() -> snes.status().number("best"))
        .hasMessageContaining("best_eval")
        .hasMessageContaining("50% & up");
  }

  @Test
  void aHookCannotOverwriteABuiltInKeyAndANamedOneIsReplaced() {
    snes.afterStepHook().add("mine", s -> Map.of("iter", -1));
    assertThatThrownBy(snes::step).hasMessageContaining("\"iter\", which is built in");
    snes.afterStepHook().add("mine", s -> Map.of("other", -1));
    snes.step();
    assertThat(snes.history().column("iter")).containsExactly(1, 2);
    assertThat(snes.afterStepHook().remove("mine")).isTrue();
    assertThat(snes.afterStepHook().size()).isZero();
  }

  @Test
  void postIterationHooksChainAndAFailureLeavesTheBatchPending() {
    snes.postIteration((s, z) -> z.mul(0).add(1));
    snes.postIteration((s, z) -> z.mul(5));
    PostIteration broken = snes.postIteration((s, z) -> z.get("0:1"));
    SolutionBatch asked = snes.ask();
    assertThatThrownBy(snes::step).hasMessageContaining("shape (2)");
    assertThat(snes.ask()).isSameAs(asked);
    assertThat(snes.center().toDoubleArray()).containsExactly(3, 4);
    snes.detach(broken);
    snes.step();
    assertThat(snes.center().toDoubleArray()).containsExactly(5, 5);
  }

  @Test
  void aPostIterationHookThatOnlyLooksChangesNothingInFloat32() {
    Problem single =
        Problem.minimize(Fitness.plain(x -> x[0] * x[0]))
            .solutionLength(2)
            .dataType(DataType.FLOAT32)
            .seed(1)
            .build();
    Snes alone = Snes.on(single).build();
    Snes watched = Snes.on(single).build();
    watched.postIteration((s, z) -> z);
    alone.run(20);
    watched.run(20);
    assertThat(Trace.of(watched)).isEqualTo(Trace.of(alone));
  }

  @Test
  void conditionsAreCheckedBeforeEveryStepAndTheOneThatFiredIsReported() {
    assertThatThrownBy(snes::run).hasMessageContaining("never end");
    snes.runUntil(s -> true);
    assertThat(snes.history().size()).isZero();
    snes.stopWhen(StopWhen.evaluations(1000));
    snes.stopWhen(new StopWhen("enough", s -> s.status().number("iter") >= 5));
    VectorLogger<Double> counter =
        snes.attach(new VectorLogger<>("i", 1, s -> s.status().number("iter")));
    assertThat(Printed.by(() -> snes.run(2))).isEmpty();
    assertThat(snes.stopReason()).isNull();
    assertThat(Printed.by(() -> snes.run(50))).isEqualTo("SNES stopped at step 5: enough.\n");
    assertThat(snes.stopReason()).isEqualTo("enough");
    assertThat(counter.data()).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0);
  }

  @Test
  void anObjectRunsAccordingToItsTraits() {
    class Both implements StoppingCondition, PostIteration {
      int seen;

      @Override
      public NDArray apply(Searcher searcher, NDArray z) {
        seen++;
        return z;
      }

      @Override
      public boolean shouldStop(Searcher searcher) {
        return seen == 3;
      }
    }
    snes.attach(new Object());
    snes.attach(new Both());
    snes.run();
    assertThat(snes.history().size()).isEqualTo(3);
    assertThat(snes.stopReason()).isEqualTo("Both");
  }

  @Test
  void tellRefusesWhatWasNotAskedOrNotEvaluated() {
    SolutionBatch foreign = problem.generateBatch(4);
    problem.evaluate(foreign);
    assertThatThrownBy(() -> snes.tell(foreign)).hasMessageContaining("ask() first");
    SolutionBatch asked = snes.ask();
    assertThatThrownBy(() -> snes.tell(foreign))
        .hasMessageContaining("not the batch that ask gave");
    assertThatThrownBy(() -> snes.tell(asked)).hasMessageContaining("are not evaluated");
    problem.evaluate(asked.slice(0, 3));
    assertThat(Printed.by(() -> snes.tell(asked))).contains("still waits for 1 result");
    assertThat(snes.history().size()).isZero();
    snes.beforeStepHook().add(Searcher::step);
    snes.step();
    assertThatThrownBy(snes::step).hasMessageContaining("middle of a step");
  }

  @Test
  void tenInterruptsAtRandomMomentsEndInTheSameStateAsNone() throws InterruptedException {
    Thread runner = Thread.currentThread();
    Random random = new Random(1);
    Snes unbroken = Snes.on(problem).centerInit(3, 4).stdevInit(1).popsize(4).build();
    for (int time = 0; time < 10; time++) {
      int goal = snes.history().size() + 1;
      long delay = random.nextInt(1_000_000);
      Thread interrupter =
          new Thread(
              () -> {
                while (snes.history().size() < goal) {
                  Thread.onSpinWait();
                }
                LockSupport.parkNanos(delay);
                runner.interrupt();
              });
      interrupter.start();
      Printed.by(() -> snes.runUntil(s -> false));
      assertThat(Thread.interrupted()).isTrue();
      interrupter.join();
    }
    StopWhen end = StopWhen.steps(snes.history().size() + 5L);
    snes.runUntil(end);
    unbroken.runUntil(end);
    assertThat(Trace.of(snes)).isEqualTo(Trace.of(unbroken));
  }

  @Test
  void snapshotsStayWithinTheirBudgetAndSpanTheRun() {
    Problem wide =
        Problem.minimize(Fitness.plain(x -> x[0] * x[0])).solutionLength(150).seed(1).build();
    Snes searcher = Snes.on(wide).popsize(60).snapshotBudget(400_000).build();
    searcher.run(300);
    List<Snapshot> snapshots = searcher.history().snapshots();
    assertThat(snapshots.stream().mapToLong(s -> 8L * (s.values().length * 101L + 300)).sum())
        .isBetween(150_000L, 400_000L);
    assertThat(snapshots).map(Snapshot::step).startsWith(1L).endsWith(300L).isSorted();
    for (Snapshot snapshot : snapshots) {
      assertThat(Arrays.stream(snapshot.evals()).mapToDouble(e -> e[0]).min())
          .hasValue(searcher.history().column("pop_best_eval")[(int) snapshot.step() - 1]);
      assertThat(snapshot.vector("center")).hasSize(150);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBatchOutlivesTheManagerOfTheArraysThatWereSetInIt(Route route) {
    Searcher searcher = Snes.on(route.build(TestFunctions.sphere(1).seed(1))).popsize(4).build();
    SolutionBatch batch = searcher.ask();
    try (NDManager own = Engines.engine().newBaseManager(Device.cpu())) {
      batch.setValues(own.create(new double[][] {{1}, {2}, {3}, {4}}));
      batch.setEvals(own.create(new double[] {8, 6, 5, 7}));
    }
    searcher.tell(batch);
    assertThat(searcher.best().toDoubleArray()).containsExactly(3);
  }

  @Test
  void orNamesTheConditionThatFired() {
    snes.runUntil(StopWhen.target(-1).or(StopWhen.evaluations(100)));
    assertThat(snes.stopReason()).isEqualTo("reached 100 evaluations");
  }

  @Test
  void aTargetIsHeldInTheProblemsDataType() {
    Searcher single =
        Snes.on(
                Problem.minimize(Fitness.plain(x -> 0.1))
                    .solutionLength(1)
                    .dataType(DataType.FLOAT32)
                    .build())
            .build();
    single.runUntil(StopWhen.target(0.1).or(StopWhen.steps(5)));
    assertThat(single.history().size()).isEqualTo(1);
  }

  @Test
  void whoeverAsksAndTellsSeesThatTheAlgorithmHasConverged() {
    Searcher running = CmaEs.on(TestFunctions.sphere(2).seed(1).build()).build();
    running.run();
    Searcher byHand = CmaEs.on(running.problem()).build();
    while (byHand.stopReason() == null && byHand.history().size() < 1000) {
      SolutionBatch asked = byHand.ask();
      byHand.problem().evaluate(asked);
      byHand.tell(asked);
    }
    assertThat(byHand.stopReason()).isEqualTo(running.stopReason());
    assertThat(byHand.history().size()).isEqualTo(running.history().size());
  }

  @Test
  void theBestOfOneObjectiveIsNotDominated() {
    Searcher nsga = Nsga2.on(TestFunctions.zdt1(3).seed(1).build()).build();
    nsga.run(60);
    Solution best = nsga.best(0);
    nsga.evaluations()
        .forEach(
            other ->
                assertThat(other.eval(0) <= best.eval(0) && other.eval(1) < best.eval(1))
                    .isFalse());
  }
}
