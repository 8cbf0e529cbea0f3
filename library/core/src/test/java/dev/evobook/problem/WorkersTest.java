package dev.evobook.problem;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.pytorch.jni.JniUtils;
import dev.evobook.internal.memory.Engines;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Printed;
import dev.evobook.testing.Trace;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkersTest {
  private static Map<String, String> run(Fitness fitness, int workers) {
    Snes snes =
        Snes.on(Problem.minimize(fitness).solutionLength(3).workers(workers).seed(1).build())
            .popsize(23)
            .build();
    snes.run(10);
    return Trace.of(snes);
  }

  @Test
  void noiseBelongsToTheSolutionInEveryFormAndOnAnyWorkers() {
    Fitness plain = Fitness.plain(x -> x[0] * x[0] + Fitness.random().nextGaussian());
    Fitness arrays = x -> x.get(0).square().add(Fitness.random().nextGaussian());
    Fitness vectorized =
        Fitness.vectorized(
            x ->
                x.get(":, 0")
                    .square()
                    .add(
                        x.getManager()
                            .create(
                                IntStream.range(0, (int) x.size(0))
                                    .mapToDouble(row -> Fitness.random(row).nextGaussian())
                                    .toArray())));
    Map<String, String> expected = run(plain, 1);
    for (Fitness form : List.of(plain, arrays, vectorized)) {
      assertThat(run(form, 1)).isEqualTo(expected);
      assertThat(run(form, 4)).isEqualTo(expected);
    }
    assertThat(run(Fitness.plain(x -> x[0] * x[0]), 1)).isNotEqualTo(expected);
  }

  @Test
  void evaluatingABatchAgainGivesFreshNoise() {
    Problem problem =
        Problem.minimize(Fitness.plain(x -> Fitness.random().nextDouble()))
            .solutionLength(1)
            .seed(1)
            .build();
    SolutionBatch batch = problem.generateBatch(2);
    Set<Double> seen = new HashSet<>();
    for (int time = 0; time < 2; time++) {
      problem.evaluate(batch);
      batch.forEach(solution -> seen.add(solution.eval()));
    }
    assertThat(seen).hasSize(4);
  }

  @Test
  void aSlowSolutionDoesNotHoldUpTheOthers() {
    CountDownLatch others = new CountDownLatch(11);
    Fitness uneven =
        Fitness.plain(
            x -> {
              if (x[0] > 0) {
                others.countDown();
              }
              return x[0] > 0 || others.await(1, TimeUnit.MINUTES) ? 1 : 0;
            });
    Problem problem = Problem.minimize(uneven).solutionLength(1).workers(2).build();
    SolutionBatch batch =
        problem.batchOf(
            IntStream.range(0, 12).mapToObj(i -> new double[] {i}).toArray(double[][]::new));
    problem.evaluate(batch);
    assertThat(batch.eval(0, 0)).isEqualTo(1);
  }

  @Test
  void workersDivideTheEnginesThreadsAndGiveThemBack() {
    Engines.engine();
    int before = JniUtils.getNumThreads();
    JniUtils.setNumThreads(4);
    try {
      Problem problem =
          Problem.minimize(x -> x.getManager().create(JniUtils.getNumThreads()))
              .solutionLength(1)
              .workers(2)
              .build();
      SolutionBatch batch = problem.generateBatch(10);
      problem.evaluate(batch);
      assertThat(batch.evals().toDoubleArray()).containsOnly(2);
      assertThat(JniUtils.getNumThreads()).isEqualTo(4);
    } finally {
      JniUtils.setNumThreads(before);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anInterruptReachesASleepingFunctionAndFinishedWorkIsKept(int workers) {
    Thread caller = Thread.currentThread();
    AtomicInteger calls = new AtomicInteger();
    Fitness slowOnce =
        Fitness.plain(
            x -> {
              if (calls.incrementAndGet() == 15) {
                caller.interrupt();
                Thread.sleep(600_000);
              }
              return x[0] * x[0];
            });
    Snes snes =
        Snes.on(Problem.minimize(slowOnce).solutionLength(3).workers(workers).seed(1).build())
            .popsize(23)
            .build();
    Printed.by(() -> snes.run(10));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(snes.stopReason()).isEqualTo("interrupted");
    snes.run(10);
    assertThat(calls.get()).isEqualTo(231);
    assertThat(Trace.of(snes)).isEqualTo(run(Fitness.plain(x -> x[0] * x[0]), 1));
  }
}
