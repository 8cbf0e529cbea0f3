package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.journal.Journal;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.OnFailure;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Printed;
import dev.evobook.testing.Route;
import dev.evobook.testing.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every searcher must do so that its answers are true, and no finished work is lost. */
abstract class TruthContract extends ContractBase {
  private static final int FEW = 70;

  /** The bowl around the optimum, which first shows each solution to the watcher. */
  private Fitness watched(Consumer<double[]> watcher) {
    return RandomProblem.bowl(
        new double[] {OPTIMUM, OPTIMUM, OPTIMUM},
        new double[] {1, 1, 1},
        1,
        !asksAndTells(),
        watcher);
  }

  private ProblemBuilder boxed(Consumer<double[]> watcher) {
    return problem(Sense.MIN, watched(watcher)).solutionLength(3).bounds(-3, 3).seed(SEED);
  }

  private static void quietlyRun(Searcher searcher) {
    Printed.by(searcher::run);
  }

  @Test
  void onRandomProblemsItEvaluatesOnlyValidSolutionsCountsThemAndReportsTheBest() {
    int taken = 0;
    for (int seed = 0; seed < randomProblems(); seed++) {
      RandomProblem drawn = new RandomProblem(seed, !asksAndTells());
      Problem problem = drawn.build(this::problem);
      Searcher searcher;
      try {
        searcher = on(problem).budget(drawn.budget).build();
      } catch (IllegalArgumentException refusal) {
        assertThat(drawn.mayBeRefused()).as(drawn + ": " + refusal.getMessage()).isTrue();
        continue;
      }
      assertThatCode(() -> quietlyRun(searcher)).as(drawn.toString()).doesNotThrowAnyException();
      drawn.assertTrueOf(searcher);
      taken++;
    }
    assertThat(taken).isGreaterThan(randomProblems() / 5);
  }

  /** With and without the shift, the scales and the factor, it is the same problem. */
  @Test
  void solvesAShiftedAndScaledSphere() {
    if (takesItsScaleFromTheProblem()) {
      assertSolves(1e6, 1, 1, 100, 1);
      assertSolves(0, 1e15, 1e-9, 1e-7, 1e-9);
      assertSolves(-3e12, 1e-15, 1e10, 1e12, 1e10);
    } else {
      assertSolves(2, 1, 1, 1, 1);
    }
  }

  private void assertSolves(double shift, double factor, double... scales) {
    double[] optimum = Arrays.stream(scales).map(own -> shift + OPTIMUM * own).toArray();
    Searcher searcher =
        on(problem(Sense.MIN, RandomProblem.bowl(optimum, scales, factor, !asksAndTells(), x -> {}))
                .bounds(
                    Arrays.stream(scales).map(own -> shift - 3 * own).toArray(),
                    Arrays.stream(scales).map(own -> shift + 3 * own).toArray())
                .seed(SEED)
                .build())
            .budget(budget())
            .build();
    double target = factor * precision();
    searcher.runUntil(s -> s.history().size() > 0 && s.best(0).eval(0) <= target);
    assertThat(searcher.best(0).eval(0)).isLessThanOrEqualTo(target);
  }

  @ParameterizedTest
  @EnumSource
  @Tag("gpu")
  void aBudgetIsExactAndTheRecordHoldsEveryCallInOrder(Route route) {
    List<double[]> calls = new ArrayList<>();
    Searcher searcher = on(route.build(boxed(calls::add))).budget(FEW + 1).build();
    quietlyRun(searcher);
    boolean converged =
        !searcher.stopReason().contains("budget") && searcher.best(0).eval(0) < precision();
    assertThat(calls.size()).isBetween(converged ? 1 : FEW + 1, FEW + 1);
    assertThat(searcher.status().number("evaluations")).isEqualTo(calls.size());
    SolutionBatch record = searcher.evaluations();
    assertThat(record.toDoubleArray()).isDeepEqualTo(calls.toArray(double[][]::new));
    assertThat(record.step(0)).isEqualTo(1);
    assertThat(record.step(calls.size() - 1)).isEqualTo(searcher.history().size());
  }

  @Test
  void editsAreMovedInsideBeforeTheyAreEvaluated() {
    List<double[]> calls = new ArrayList<>();
    Problem problem =
        problem(Sense.MIN, watched(calls::add)).solutionLength(3).bounds(1, 3).seed(SEED).build();
    problem.beforeEvalHook().add(batch -> batch.get(0).setValues(OPTIMUM, OPTIMUM, OPTIMUM));
    Searcher searcher = on(problem).build();
    Printed.by(() -> searcher.run(3));
    assertThat(calls.stream().flatMapToDouble(Arrays::stream)).allMatch(x -> x >= 1 && x <= 3);
    assertThat(searcher.best(0).toDoubleArray()).containsExactly(1, 1, 1);
  }

  @Test
  void aValueToldFromOutsideTheBoundsIsNeverTheBest() {
    if (!asksAndTells()) {
      assertThatThrownBy(usual(Route.TUNED)::ask).hasMessageContaining("no ask and tell");
      return;
    }
    Searcher searcher = on(boxed(x -> {}).build()).build();
    searcher.step();
    SolutionBatch asked = searcher.ask();
    searcher.problem().evaluate(asked);
    asked.get(0).setValues(9, 9, 9);
    asked.get(0).setEvals(DoubleStream.generate(() -> -1).limit(asked.senses().size()).toArray());
    Printed.by(() -> searcher.tell(asked));
    assertThat(searcher.best(0).eval(0)).isNotNegative();
  }

  @Test
  void findsTheFeasibleRegionWhenTheFunctionFailsOutsideIt() {
    Consumer<double[]> undefinedOutside =
        x -> {
          if (Arrays.stream(x).map(v -> (v - OPTIMUM) * (v - OPTIMUM)).sum() > 0.1) {
            throw new ArithmeticException("undefined");
          }
        };
    Searcher searcher =
        on(boxed(undefinedOutside)
                .constraint("near", bowl(OPTIMUM, 1), "<=", 0.1)
                .onFailure(OnFailure.SCORE_WORST)
                .build())
            .budget(budget())
            .build();
    Printed.by(() -> searcher.runUntil(s -> s.history().size() > 0 && s.best(0).isFeasible()));
    assertThat(searcher.best(0).eval(0)).isLessThanOrEqualTo(0.1);
  }

  @Test
  void anExceptionLosesNoFinishedEvaluationAndIsFollowedByAnAutosave(@TempDir Path folder) {
    AtomicInteger calls = new AtomicInteger();
    Consumer<double[]> failingOnce =
        x -> {
          if (calls.incrementAndGet() == 6) {
            throw new IllegalStateException("licence server down");
          }
        };
    Searcher unbroken = on(boxed(x -> {}).build()).budget(FEW).build();
    quietlyRun(unbroken);
    Searcher broken = on(boxed(failingOnce).build()).budget(FEW).build();
    broken.attach(Autosave.every(1000, folder.resolve("saved")));
    assertThatThrownBy(broken::run).hasMessageContaining("licence server down");
    Searcher resumed = on(boxed(failingOnce).build()).build();
    resumed.restore(folder.resolve("saved"));
    quietlyRun(resumed);
    assertThat(Trace.of(resumed)).isEqualTo(Trace.of(unbroken));
    assertThat(calls.get()).isEqualTo(unbroken.evaluations().size() + 1);
  }

  @Test
  void aJournalGivesTheSameRunAgainForAtMostOneCall(@TempDir Path folder) {
    AtomicInteger calls = new AtomicInteger();
    Supplier<Searcher> cell =
        () -> {
          Problem problem =
              problem(Sense.MIN, watched(x -> calls.incrementAndGet()))
                  .solutionLength(3)
                  .bounds(-3, 3)
                  .journal(folder.resolve("journal"))
                  .build();
          Searcher searcher = on(problem).budget(FEW).build();
          quietlyRun(searcher);
          return searcher;
        };
    Searcher first = cell.get();
    int paid = calls.getAndSet(0);
    assertThat(Trace.of(cell.get())).isEqualTo(Trace.of(first));
    // A journal does not hold gradients.
    assertThat(calls.get()).isEqualTo(asksAndTells() ? 1 : paid + 1);
    assertThat(Journal.read(folder.resolve("journal")).size()).isEqualTo(paid);
  }

  @Test
  void aRestoreIntoAChangedProblemIsRefusedOrTrueOfIt(@TempDir Path folder) {
    Path file = folder.resolve("saved");
    Supplier<ProblemBuilder> usual = () -> boxed(x -> {}).variables("x0", "b", "c");
    Searcher saved =
        on(usual.get().constraint("far", bowl(OPTIMUM, 1), ">=", 0.1).build()).budget(FEW).build();
    quietlyRun(saved);
    saved.save(file);
    BiFunction<ProblemBuilder, Double, Searcher> receiver =
        (builder, limit) ->
            on(builder.constraint("far", bowl(OPTIMUM, 1), ">=", limit).build()).build();
    assertThatThrownBy(() -> receiver.apply(usual.get().bounds(2.9, 3), 0.1).restore(file))
        .hasMessageContaining("bounds");
    assertThatThrownBy(() -> receiver.apply(usual.get(), 9.0).restore(file))
        .hasMessageContaining("\"far\" is >= 0.1 there, and >= 9 here");
    assertThatThrownBy(
            () -> receiver.apply(usual.get().variables("x0", "c", "b"), 0.1).restore(file))
        .hasMessageContaining("another order");
    Searcher wider = receiver.apply(usual.get().bounds(-9, 9).variables("x0", "b", "z"), 0.1);
    Printed.by(() -> wider.restore(file));
    assertThat(wider.best(0).value("z")).isEqualTo(saved.best(0).value("c"));
    assertThat(wider.evaluations().toDoubleArray())
        .isDeepEqualTo(saved.evaluations().toDoubleArray());
  }
}
