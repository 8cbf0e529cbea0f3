package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.checkpoint.CheckpointFile;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.Devices;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Jvm;
import dev.evobook.testing.Printed;
import dev.evobook.testing.Route;
import dev.evobook.testing.Trace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What every searcher must do, on the tuned CPU code and on the plain arrays that CUDA uses. An
 * algorithm's test extends this. Run it with -Devobook.writeFixtures=true to add a new searcher's
 * checkpoint fixture; an existing fixture is never rewritten.
 */
public abstract class SearcherContract extends TruthContract {
  @ParameterizedTest
  @EnumSource
  @Tag("gpu")
  void convergesInBothDataTypes(Route route) {
    for (DataType type : List.of(DataType.FLOAT64, DataType.FLOAT32)) {
      Searcher searcher = on(route.build(bowlProblem(3).dataType(type))).build();
      assertReaches(searcher, 0);
      assertThat(searcher.population().values().getDataType()).isEqualTo(type);
    }
  }

  @Test
  @Tag("gpu")
  void convergesOnAGpu() {
    assumeTrue(Devices.gpuCount() > 0, "needs a GPU");
    Searcher first = on(bowlProblem(3).device("cuda").build()).build();
    Searcher second = on(bowlProblem(3).device("cuda").build()).build();
    assertReaches(first, 0);
    assertReaches(second, 0);
    assertThat(first.population().values().getDevice().isGpu()).isTrue();
    assertThat(Trace.of(second)).isEqualTo(Trace.of(first));
  }

  @ParameterizedTest
  @EnumSource
  @Tag("gpu")
  void maximizingMirrorsMinimizing(Route route) {
    Searcher down = usual(route);
    Searcher up =
        on(route.build(
                problem(Sense.MAX, bowl(OPTIMUM, -1))
                    .solutionLength(3)
                    .initialBounds(-3, 3)
                    .seed(SEED)))
            .build();
    down.run(15);
    up.run(15);
    assertThat(up.population().toDoubleArray()).isDeepEqualTo(down.population().toDoubleArray());
    assertThat(up.best(0).eval(0)).isEqualTo(-down.best(0).eval(0));
  }

  @ParameterizedTest
  @EnumSource
  @Tag("gpu")
  void takesOneVariableWithAndWithoutBounds(Route route) {
    assertReaches(on(route.build(bowlProblem(1))).build(), 0);
    assertReaches(on(route.build(bowlProblem(1).bounds(-3, 3))).build(), 0);
  }

  @ParameterizedTest
  @EnumSource
  @Tag("gpu")
  void staysInsideHardBoundsAndFindsAnOptimumOnThem(Route route) {
    double[] lower = {-2, -2, 0.7};
    double[] upper = {2, 0.1, 2};
    Problem problem =
        route.build(problem(Sense.MIN, bowl(OPTIMUM, 1)).bounds(lower, upper).seed(SEED));
    Consumer<double[]> inside =
        x -> IntStream.range(0, 3).forEach(i -> assertThat(x[i]).isBetween(lower[i], upper[i]));
    problem.beforeEvalHook().add(batch -> Arrays.stream(batch.toDoubleArray()).forEach(inside));
    Searcher searcher = on(problem).build();
    searcher
        .afterStepHook()
        .add(
            s -> {
              if (s.status().has("center")) {
                inside.accept(s.status().vector("center"));
              }
            });
    assertReaches(searcher, 0.4 * 0.4 + 0.2 * 0.2);
  }

  @ParameterizedTest
  @EnumSource
  @Tag("gpu")
  void survivesNanAndInfiniteFitnesses(Route route) {
    Problem problem = route.build(bowlProblem(3));
    AtomicInteger batches = new AtomicInteger();
    int objectives = problem.senses().size();
    problem
        .afterEvalHook()
        .add(
            batch -> {
              int number = batches.incrementAndGet();
              for (int row = 0; row < batch.size(); row++) {
                boolean spoilt = number == 1 || number == 4 || (row + number) % 9 == 0;
                if (spoilt) {
                  double bad =
                      (row + number) % 2 == 0 || number == 1
                          ? Double.NaN
                          : Double.POSITIVE_INFINITY;
                  batch
                      .get(row)
                      .setEvals(DoubleStream.generate(() -> bad).limit(objectives).toArray());
                }
              }
            });
    Searcher searcher = on(problem).build();
    assertReaches(searcher, 0);
    assertThat(Arrays.stream(searcher.population().toDoubleArray()).flatMapToDouble(Arrays::stream))
        .allMatch(Double::isFinite);
  }

  @ParameterizedTest
  @EnumSource
  @Tag("gpu")
  void ranksFeasibleFirstAndReportsTheRawFitness(Route route) {
    Searcher searcher =
        on(route.build(bowlProblem(3).constraint("away", bowl(OPTIMUM, 1), ">=", 1))).build();
    searcher.runUntil(
        StopWhen.evaluations(budget())
            .or(s -> s.history().size() > 0 && s.best(0).isFeasible() && s.best(0).eval(0) < 1.05));
    assertThat(searcher.best(0).isFeasible()).isTrue();
    assertThat(searcher.best(0).eval(0)).isBetween(1.0, 1.05);
  }

  @ParameterizedTest
  @EnumSource
  @Tag("gpu")
  void aSeedGivesOneRunWhateverTheWorkersAndObservers(Route route) {
    Searcher alone = usual(route);
    alone.run(15);
    Problem watched = route.build(bowlProblem(3).workers(3));
    watched.beforeEvalHook().add(batch -> batch.accessValues(true).sum());
    Searcher observed = on(watched).build();
    Searcher neighbour = on(watched).seed(SEED + 1).build();
    observed
        .beforeStepHook()
        .add(
            s -> {
              neighbour.step();
              watched.generateBatch(2);
            });
    observed
        .afterStepHook()
        .add(
            s -> {
              s.population().accessValues().muli(0);
              s.status().keys().forEach(key -> s.status().array(key).muli(0));
            });
    observed.run(15);
    assertThat(Trace.of(observed)).isEqualTo(Trace.of(alone));
    assertThat(Trace.of(neighbour)).isNotEqualTo(Trace.of(alone));
  }

  @ParameterizedTest
  @EnumSource
  @Tag("gpu")
  void askAndTellEqualStep(Route route) {
    Searcher byHand = usual(route);
    if (!asksAndTells()) {
      assertThatThrownBy(byHand::ask).hasMessageContaining("no ask and tell");
      return;
    }
    Searcher stepped = usual(route);
    for (int step = 0; step < 15; step++) {
      stepped.step();
      SolutionBatch asked = byHand.ask();
      SolutionBatch shuffled = asked.select(new Rng(step).permutation(asked.size())).copy();
      byHand.problem().evaluate(step % 2 == 0 ? asked : shuffled);
      byHand.tell(step % 2 == 0 ? asked : shuffled);
    }
    assertThat(Trace.of(byHand)).isEqualTo(Trace.of(stepped));
  }

  @ParameterizedTest
  @EnumSource
  @Tag("gpu")
  void goesOnUnchangedAfterExceptionsAndInterrupts(Route route) {
    Searcher unbroken = usual(route);
    unbroken.run(15);
    Searcher troubled = usual(route);
    AtomicInteger calls = new AtomicInteger();
    troubled
        .problem()
        .beforeEvalHook()
        .add(
            batch -> {
              switch (calls.incrementAndGet() % 5) {
                case 2 -> throw new IllegalStateException("power cut");
                case 4 -> Thread.currentThread().interrupt();
                default -> {}
              }
            });
    Printed.by(
        () -> {
          while (troubled.history().size() < 15) {
            Throwable thrown = catchThrowable(() -> troubled.runUntil(StopWhen.steps(15)));
            Thread.interrupted();
            if (thrown != null) {
              assertThat(thrown).hasMessage("power cut");
            }
          }
        });
    assertThat(calls.get()).isGreaterThan(20);
    assertThat(Trace.of(troubled)).isEqualTo(Trace.of(unbroken));
  }

  @Test
  @Tag("slow")
  void fiftyStepsASaveAndFiftyMoreInANewJvmEqualAHundred(@TempDir Path folder) throws Exception {
    Map<Route, Map<String, String>> unbroken = new HashMap<>();
    for (Route route : Route.values()) {
      Searcher searcher = usual(route);
      IntStream.range(0, 50).forEach(step -> searcher.step());
      if (asksAndTells() && route == Route.TUNED) {
        searcher.problem().evaluate(searcher.ask().slice(0, 1));
      }
      searcher.save(folder.resolve(route.name()));
      IntStream.range(0, 50).forEach(step -> searcher.step());
      unbroken.put(route, Trace.of(searcher));
    }
    Jvm.run(
        Jvm.command(
            List.of("-XX:TieredStopAtLevel=1"),
            SearcherContract.class,
            getClass().getName(),
            folder.toString()));
    for (Route route : Route.values()) {
      Searcher resumed = usual(route);
      resumed.restore(folder.resolve(route.name()));
      assertThat(Trace.of(resumed)).as(route.name()).isEqualTo(unbroken.get(route));
    }
  }

  /** The new JVM of the test above. */
  public static void main(String[] arguments) throws Exception {
    var constructor = Class.forName(arguments[0]).getDeclaredConstructor();
    constructor.setAccessible(true);
    SearcherContract contract = (SearcherContract) constructor.newInstance();
    for (Route route : Route.values()) {
      Searcher searcher = contract.on(route.build(contract.bowlProblem(3))).seed(SEED + 1).build();
      Path file = Path.of(arguments[1], route.name());
      searcher.restore(file);
      IntStream.range(0, 50).forEach(step -> searcher.step());
      searcher.save(file);
    }
  }

  /** A searcher that came after a format has no fixture of it. */
  @Test
  void opensItsCheckpointOfEachFormatWhole(@TempDir Path folder) {
    String name = getClass().getSimpleName().replace("Test", "") + ".evobook";
    Path first = Path.of("src/test/resources/checkpoints/format-1", name);
    if (Files.exists(first)) {
      assertOpensWhole(first, folder);
    }
    Path fixture = Path.of("src/test/resources/checkpoints/format-2", name);
    if (Boolean.getBoolean("evobook.writeFixtures") && !Files.exists(fixture)) {
      Searcher searcher = on(bowlProblem(2).build()).snapshotBudget(20_000).build();
      searcher.run(3);
      searcher.save(fixture);
    }
    assertThat(assertOpensWhole(fixture, folder).evaluationsNote()).doesNotContain("missing");
  }

  private Searcher assertOpensWhole(Path fixture, Path folder) {
    Searcher restored = on(bowlProblem(2).build()).build();
    restored.restore(fixture);
    assertThat(restored.history().column("iter")).containsExactly(1, 2, 3);
    restored.save(folder.resolve("again"));
    assertThat(contents(folder.resolve("again"))).containsAllEntriesOf(contents(fixture));
    assertReaches(restored, 0);
    return restored;
  }

  private static Map<String, String> contents(Path file) {
    Map<String, String> contents = new HashMap<>();
    CheckpointFile.read(file, entries -> entries)
        .forEach(
            (name, value) ->
                contents.put(
                    name,
                    Arrays.deepToString(
                        new Object[] {
                          value instanceof Matrix matrix ? matrix.toHost().toRows() : value
                        })));
    return contents;
  }
}
