package dev.evobook.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.call.TimeLimit;
import dev.evobook.ranking.Sense;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Printed;
import dev.evobook.testing.Trace;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MisbehavingFitnessTest {
  private static final double[][] POINTS = {{0}, {1}, {2}, {3}, {4}};

  private static SolutionBatch evaluated(ProblemBuilder builder) {
    Problem problem = builder.solutionLength(1).build();
    SolutionBatch batch = problem.batchOf(POINTS);
    problem.evaluate(batch);
    return batch;
  }

  private static double failAtTwo(double x) throws IOException {
    if (x == 2) {
      throw new IOException("solver diverged");
    }
    return x;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anExceptionMidPopulationNamesTheSolutionAndStepAndTheRunGoesOn(int workers) {
    Set<Double> poisoned = ConcurrentHashMap.newKeySet();
    Problem problem =
        Problem.minimize(Fitness.plain(x -> poisoned.contains(x[0]) ? failAtTwo(2) : x[0] * x[0]))
            .solutionLength(1)
            .workers(workers)
            .seed(1)
            .build();
    Snes unbroken = Snes.on(problem).popsize(40).build();
    unbroken.run(6);
    Snes snes = Snes.on(problem).popsize(40).build();
    snes.run(2);
    poisoned.addAll(List.of(snes.ask().value(17, 0), snes.ask().value(31, 0)));
    assertThatThrownBy(() -> snes.run(4))
        .hasMessageStartingWith("solver diverged (at solution 17 of step 3")
        .hasRootCauseInstanceOf(IOException.class);
    poisoned.clear();
    snes.run(4);
    assertThat(Trace.of(snes)).isEqualTo(Trace.of(unbroken));
  }

  @Test
  void wrongResultsSayHowToFixThem() {
    assertThatThrownBy(() -> evaluated(Problem.minimize(x -> x.concat(x))))
        .hasMessageContaining("shape (2)")
        .hasMessageContaining("x.sum()");
    assertThatThrownBy(() -> evaluated(Problem.minimize(Fitness.vectorized(NDArray::sum))))
        .hasMessageContaining("must return shape (5), but returned a scalar");
    assertThatThrownBy(() -> evaluated(Problem.minimize(x -> null)))
        .hasMessageContaining("returned null (at solution 0");
    assertThatThrownBy(() -> evaluated(Problem.minimize(x -> x.getManager().create("good"))))
        .hasMessageContaining("real numbers");
    assertThatThrownBy(
            () -> evaluated(Problem.of(List.of(Sense.MIN, Sense.MIN), Fitness.plain(x -> 1))))
        .hasMessageContaining("Fitness.plainVector");
  }

  @Test
  void thePolicyScoresOnlyTheFailuresAsWorstInEveryForm() {
    Fitness vectorized =
        Fitness.vectorized(
            x -> {
              for (double value : x.toDoubleArray()) {
                failAtTwo(value);
              }
              return x;
            });
    for (Fitness form :
        List.of(
            Fitness.plain(x -> failAtTwo(x[0])), x -> x.getDouble(0) == 2 ? null : x, vectorized)) {
      String printed =
          Printed.by(
              () ->
                  assertThat(
                          evaluated(Problem.minimize(form).onFailure(OnFailure.SCORE_WORST))
                              .evals()
                              .toDoubleArray())
                      .containsExactly(0, 1, Double.NaN, 3, 4));
      assertThat(printed).containsOnlyOnce("solution 2");
    }
  }

  @Test
  void failuresAreCountedInTheStatus() {
    AtomicInteger calls = new AtomicInteger();
    Problem problem =
        Problem.minimize(Fitness.plain(x -> failAtTwo(calls.incrementAndGet() % 5)))
            .solutionLength(1)
            .onFailure(OnFailure.SCORE_WORST)
            .build();
    Snes snes = Snes.on(problem).popsize(10).build();
    Printed.by(() -> snes.run(3));
    assertThat(snes.history().column("failures")).containsExactly(2, 4, 6);
    assertThat(snes.status().number("mean_eval")).isEqualTo(2);
  }

  @Test
  void theTimeLimitInterruptsAnEvaluation() throws InterruptedException {
    CountDownLatch interrupted = new CountDownLatch(1);
    Fitness hangs =
        Fitness.plain(
            x -> {
              try {
                Thread.sleep(x[0] == 3 ? 600_000 : 0);
              } catch (InterruptedException e) {
                interrupted.countDown();
                throw e;
              }
              return x[0];
            });
    assertThatThrownBy(() -> evaluated(Problem.minimize(hangs).timeLimit(Duration.ofSeconds(1))))
        .hasMessageContaining("time limit of 1 s")
        .hasMessageContaining("solution 3");
    assertThat(interrupted.await(1, TimeUnit.MINUTES)).isTrue();
    assertThat(Thread.currentThread().isInterrupted()).isFalse();
  }

  @Test
  void threadsThatIgnoreTheInterruptAreReportedAndDoNotPileUp() throws InterruptedException {
    Semaphore gate = new Semaphore(0);
    AtomicInteger started = new AtomicInteger();
    Fitness deaf =
        Fitness.plain(
            x -> {
              started.incrementAndGet();
              gate.acquireUninterruptibly();
              return 0;
            });
    Snes snes =
        Snes.on(
                Problem.minimize(deaf)
                    .solutionLength(1)
                    .timeLimit(Duration.ofMillis(10))
                    .onFailure(OnFailure.SCORE_WORST)
                    .build())
            .popsize(5)
            .build();
    try {
      assertThat(Printed.by(snes::step)).contains("ignored the interrupt");
      assertThat(snes.status().number("stuck_threads")).isEqualTo(5);
      assertThatThrownBy(() -> snes.run(100))
          .hasMessageContaining("8 evaluations ignored the interrupt");
      assertThat(started.get()).isLessThanOrEqualTo(8);
    } finally {
      gate.release(1000);
      while (TimeLimit.stuckThreads() > 0) {
        Thread.sleep(5);
      }
    }
  }
}
