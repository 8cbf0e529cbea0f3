package dev.evobook.memory;

import static dev.evobook.memory.Memory.keep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.memory.Engines;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Jvm;
import dev.evobook.testing.Route;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class MemoryRuleTest {
  private final Problem problem =
      Problem.minimize(x -> x.square().sum()).solutionLength(3).seed(1).build();
  private final Snes snes = Snes.on(problem).build();

  @Test
  void arraysOfACallbackAreFreedUnlessKeptOrReturned() {
    NDArray captured = problem.manager().create(new double[] {1, 2, 3});
    NDArray[] made = new NDArray[4];
    snes.afterStepHook()
        .add(
            s -> {
              made[0] = captured.mul(2);
              made[1] = keep(problem.manager().create(new double[] {4, 5, 6}).get("1:"));
              made[2] = captured.mul(3);
              made[3] = s.status().array("iter");
              return Map.of("returned", made[2], "captured", captured);
            });
    snes.step();
    snes.afterStepHook().clear();
    snes.run(20);
    Reclaimer.collect();
    assertThat(made[0].isReleased()).isTrue();
    assertThat(made[1].toDoubleArray()).containsExactly(5, 6);
    assertThat(made[2].toDoubleArray()).containsExactly(3, 6, 9);
    assertThat(made[3].getDouble()).isEqualTo(1);
    assertThat(problem.manager().getManagedArrays()).hasSize(1);
  }

  @Test
  void aFreedArrayGivesAMessageThatNamesKeep() {
    NDArray[] stale = new NDArray[2];
    Problem stashing =
        Problem.minimize(
                x -> {
                  stale[0] = x;
                  stale[1] = x.mul(2);
                  return x.sum();
                })
            .solutionLength(3)
            .build();
    SolutionBatch batch = stashing.generateBatch(1);
    stashing.evaluate(batch);
    assertThatThrownBy(stale[0]::sum).hasMessageContaining("keep(array)");
    assertThatThrownBy(() -> batch.get(0).setValues(stale[1])).hasMessageContaining("keep(array)");
    snes.beforeStepHook().add(s -> stale[1].sum());
    assertThatThrownBy(snes::step).hasMessageContaining("keep(array)");
  }

  @Test
  void whatIsKeptOfALargeArgumentIsNotChangedByLaterCalls() {
    List<NDArray> kept = new ArrayList<>();
    Fitness firstColumn =
        Fitness.vectorized(
            x -> {
              kept.add(keep(x.get(0)));
              return x.muli(2).get(":, 0");
            });
    Problem wide = Problem.minimize(firstColumn).solutionLength(1000).seed(1).build();
    List<SolutionBatch> batches =
        List.of(wide.generateBatch(100), wide.generateBatch(100), wide.generateBatch(90));
    batches.forEach(wide::evaluate);
    for (int i = 0; i < batches.size(); i++) {
      assertThat(kept.get(i).toDoubleArray()).isEqualTo(batches.get(i).get(0).toDoubleArray());
      assertThat(batches.get(i).eval(89, 0)).isEqualTo(2 * batches.get(i).value(89, 0));
    }
  }

  @Test
  void keepReachesAnArrayOfAnOuterScope() {
    NDArray[] outer = new NDArray[1];
    Memory.scope(
        () -> {
          outer[0] = problem.manager().create(7.0);
          Memory.scope(() -> keep(outer[0]));
        });
    assertThat(outer[0].getDouble()).isEqualTo(7);
  }

  @Test
  void aViewOutlivesItsDroppedParentAndClosingSparesHandedOutArrays() {
    NDArray view = problem.batchOf(new double[] {1, 2, 3}).values().get(0);
    NDArray handedOut = problem.batchOf(new double[] {4, 5, 6}).accessValues();
    Reclaimer.collect();
    assertThat(view.toDoubleArray()).containsExactly(1, 2, 3);
    problem.close();
    assertThat(view.isReleased()).isTrue();
    assertThat(handedOut.mul(2).toDoubleArray()).containsExactly(8, 10, 12);
  }

  @ParameterizedTest
  @EnumSource
  void droppedBatchesSearchersAndKeptArraysAreReclaimed(Route route) {
    Reclaimer.collect();
    long before = Reclaimer.heldBytes();
    Problem wide =
        route.build(
            Problem.minimize(Fitness.vectorized(x -> x.sum(new int[] {1}))).solutionLength(1000));
    for (int cell = 0; cell < 40; cell++) {
      Snes searcher = Snes.on(wide).popsize(250).build();
      searcher
          .afterStepHook()
          .add(
              s -> {
                keep(s.population().accessValues().mul(2));
              });
      searcher.run(2);
      // Unreclaimed, these would come to 320 MB and more.
      assertThat(Reclaimer.heldBytes() - before).isLessThan(100L << 20);
    }
    assertThat(wide.manager().getManagedArrays()).isEmpty();
  }

  @Test
  void reclaimingNeverFreesAnArrayThatAnotherThreadIsComputingWith() throws Exception {
    SolutionBatch batch =
        problem.batchOf(
            IntStream.range(0, 30_000)
                .mapToObj(i -> new double[] {1, 1, 1})
                .toArray(double[][]::new));
    AtomicBoolean done = new AtomicBoolean();
    var sums =
        CompletableFuture.supplyAsync(
            () -> {
              Set<Double> seen = new HashSet<>();
              do {
                Memory.scope(() -> seen.add(batch.values().add(batch.values()).sum().getDouble()));
              } while (!done.get());
              return seen;
            });
    IntStream.range(0, 25).forEach(i -> Reclaimer.collect());
    done.set(true);
    assertThat(sums.get()).containsExactly(180_000.0);
  }

  /** The process of the next test. */
  public static void main(String[] arguments) {
    Problem.minimize(Fitness.plain(x -> 0)).solutionLength(1).build();
    System.out.print(System.getProperty("OPT_OUT_TRACKING") + " " + Engines.isStarted());
  }

  @Test
  void telemetryIsOffBeforeTheEngineStarts() throws Exception {
    ProcessBuilder command = Jvm.command(List.of(), MemoryRuleTest.class);
    command.environment().remove("OPT_OUT_TRACKING");
    assertThat(Jvm.run(command)).endsWith("true false");
  }
}
