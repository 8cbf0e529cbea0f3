package dev.evobook.search.custom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.ndarray.NDArray;
import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Ranking;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Trace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StrategyTest {
  @TempDir Path folder;

  private static Problem sphere() {
    return TestFunctions.sphere(2).seed(1).build();
  }

  private static Searcher on(Problem problem, Function<Problem, Strategy> strategy) {
    return CustomSearcher.on(problem, "Mine", strategy).build();
  }

  /** It lists no state. */
  private record Fixed(List<double[]> rows) implements Strategy {
    @Override
    public double[][] propose(RandomGenerator random) {
      return rows.toArray(double[][]::new);
    }

    @Override
    public void learn(SolutionBatch evaluated, RandomGenerator random) {}
  }

  private static Searcher proposing(Problem problem, double[]... rows) {
    return on(problem, p -> new Fixed(List.of(rows)));
  }

  @Test
  void oneThatListsNoStateRefusesToSaveAndSaysWhy() {
    Searcher searcher = proposing(sphere(), new double[] {3, 4});
    searcher.run(2);
    assertThat(searcher.best().eval()).isEqualTo(25);
    assertThatThrownBy(() -> searcher.save(folder.resolve("x")))
        .hasMessageContaining("does not list its state")
        .hasMessageContaining("checkpoint(Strategy.Fields");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aBadProposalIsNamed() {
    assertThatThrownBy(proposing(sphere())::step).hasMessageContaining("proposed no solution");
    assertThatThrownBy(proposing(sphere(), new double[3])::step)
        .hasMessageContaining("needs 2 values a row");
    assertThatThrownBy(proposing(sphere(), new double[] {0, Double.NaN})::step)
        .hasMessageContaining("Row 0 of the proposal of Mine must be finite");
    Problem orders =
        Problem.minimize(Fitness.plain(x -> 0)).solutionLength(2).permutation().build();
    assertThatThrownBy(proposing(orders, new double[] {1, 1})::step)
        .hasMessageContaining("has 1 twice");
  }

  @Test
  void proposalsAreRoundedAndMovedInside() {
    Searcher searcher =
        proposing(TestFunctions.sphere(2).bounds(-6, 6).integers().build(), new double[] {1.4, 99});
    searcher.step();
    assertThat(searcher.best().toDoubleArray()).containsExactly(1, 6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"propose", "learn", "status", "moveCenter"})
  void anExceptionLeavesTheSearcherAsItWas(String where) {
    AtomicBoolean armed = new AtomicBoolean();
    Function<Problem, Strategy> faulty =
        p ->
            new Comma(p) {
              private void trip(String method) {
                if (method.equals(where) && armed.getAndSet(false)) {
                  center[0] = 1e9;
                  step = -1;
                  throw new IllegalStateException("my bug");
                }
              }

              @Override
              public double[][] propose(RandomGenerator random) {
                double[][] rows = super.propose(random);
                trip("propose");
                return rows;
              }

              @Override
              public void learn(SolutionBatch evaluated, RandomGenerator random) {
                random.nextLong();
                super.learn(evaluated, random);
                trip("learn");
              }

              @Override
              public Map<String, ?> status() {
                trip("status");
                return super.status();
              }

              @Override
              public void moveCenter(double[] moved) {
                super.moveCenter(moved);
                trip("moveCenter");
              }
            };
    Searcher unbroken = on(sphere(), faulty);
    Searcher troubled = on(sphere(), faulty);
    for (Searcher searcher : List.of(unbroken, troubled)) {
      searcher.postIteration((s, z) -> z.mul(0.5));
      searcher.run(3);
    }
    armed.set(true);
    assertThatThrownBy(troubled::step).hasMessage("my bug");
    assertThat(Trace.of(troubled)).isEqualTo(Trace.of(unbroken));
    unbroken.run(3);
    troubled.run(3);
    assertThat(Trace.of(troubled)).isEqualTo(Trace.of(unbroken));
  }

  @Test
  void aStatusKeyCannotHideABuiltInOne() {
    assertThatThrownBy(
            () ->
                on(
                    sphere(),
                    p ->
                        new Comma(p) {
                          @Override
                          public Map<String, ?> status() {
                            return Map.of("best_eval", 0);
                          }
                        }))
        .hasMessageContaining("\"best_eval\", which is built in");
  }

  private static final class Everything extends Comma {
    int count;
    long big;
    boolean flag;
    String text;
    int[] indices;
    double[][] table;
    NDArray mask;
    SolutionBatch kept;

    Everything(Problem problem) {
      super(problem);
    }

    @Override
    public void checkpoint(Fields fields) {
      count = fields.integer("count", count);
      big = fields.integer("big", big);
      flag = fields.flag("flag", flag);
      text = fields.text("text", text);
      indices = fields.integers("indices", indices);
      table = fields.table("table", table);
      mask = fields.array("mask", mask);
      kept = fields.batch("kept", kept);
    }
  }

  @Test
  void everyKindOfFieldComesBackAndOtherFieldsAreRefused() {
    Problem problem = sphere();
    Everything saved = new Everything(problem);
    saved.count = 3;
    saved.big = Long.MAX_VALUE;
    saved.flag = true;
    saved.text = "phase two";
    saved.indices = new int[] {2, 1};
    saved.table = new double[][] {{1}, null, {2, Double.NaN}};
    saved.mask = problem.manager().create(new boolean[][] {{true}, {false}});
    saved.kept = problem.batchOf(new double[] {3, 4}, new double[] {1, 1});
    problem.evaluate(saved.kept.get(0));
    Path file = folder.resolve("all");
    on(problem, p -> saved).save(file);

    Everything restored = new Everything(problem);
    on(problem, p -> restored).restore(file);
    assertThat(restored)
        .usingRecursiveComparison()
        .comparingOnlyFields("count", "big", "flag", "text", "indices")
        .isEqualTo(saved);
    assertThat(Arrays.deepToString(restored.table)).isEqualTo("[[1.0], null, [2.0, NaN]]");
    assertThat(restored.mask.toBooleanArray()).containsExactly(true, false);
    assertThat(restored.mask.getShape().getShape()).containsExactly(2, 1);
    assertThat(restored.kept.eval(0, 0)).isEqualTo(25);
    assertThat(restored.kept.isEvaluated(1)).isFalse();
    assertThatThrownBy(() -> on(problem, Comma::new).restore(file)).hasMessageContaining("center");
  }

  @Test
  void survivorsGiveAFrontOfSeveralObjectives() {
    Problem two =
        Problem.of(
                List.of(Sense.MIN, Sense.MIN),
                Fitness.plainVector(x -> new double[] {x[0] * x[0], (x[0] - 2) * (x[0] - 2)}))
            .solutionLength(1)
            .seed(1)
            .build();
    Searcher searcher =
        on(
            two,
            p ->
                new Strategy() {
                  private SolutionBatch kept = p.generateBatch(0);

                  @Override
                  public double[][] propose(RandomGenerator random) {
                    return random
                        .doubles(10, -5, 5)
                        .mapToObj(v -> new double[] {v})
                        .toArray(double[][]::new);
                  }

                  @Override
                  public void learn(SolutionBatch evaluated, RandomGenerator random) {
                    kept = kept.concat(evaluated).sorted().slice(0, 15);
                  }

                  @Override
                  public SolutionBatch population() {
                    return kept;
                  }
                });
    searcher.run(100);
    assertThat(searcher.status().number("front_size")).isEqualTo(15);
    assertThat(searcher.population()).allMatch(s -> s.value(0) > -0.05 && s.value(0) < 2.05);
  }

  @Test
  void aBatchSortsAndRanksByDirectionFeasibilityAndNan() {
    Problem problem =
        Problem.maximize(Fitness.plain(x -> Math.sqrt(x[0])))
            .solutionLength(1)
            .constraint("small", Fitness.plain(x -> x[0]), "<=", 10)
            .build();
    SolutionBatch batch =
        problem.batchOf(new double[] {-1}, new double[] {1}, new double[] {16}, new double[] {9});
    problem.evaluate(batch);
    assertThat(batch.sorted().toDoubleArray()).isDeepEqualTo(new double[][] {{9}, {1}, {16}, {-1}});
    assertThat(batch.ranks(Ranking.LINEAR)).containsExactly(0, 2.0 / 3, 1.0 / 3, 1);
    assertThat(batch.select(1, 3).ranks((fitnesses, sense) -> fitnesses)).containsExactly(1, 3);
    batch.sorted().get(0).setValues(4);
    assertThat(batch.value(3, 0)).isEqualTo(4);
  }

  @Test
  void paretoRanksCountTheFronts() {
    Problem two =
        Problem.of(List.of(Sense.MIN, Sense.MAX), Fitness.plainVector(x -> x))
            .solutionLength(2)
            .build();
    SolutionBatch batch =
        two.batchOf(new double[][] {{2, 1}, {1, 1}, {2, 2}, {3, 3}, {3, 0}, {Double.NaN, 0}});
    two.evaluate(batch);
    assertThat(batch.paretoRanks()).containsExactly(1, 0, 0, 0, 2, 3);
    assertThat(batch.sorted().value(2, 0)).as("the crowded middle of the front").isEqualTo(2);
    assertThat(batch.slice(0, 0).sorted().size()).isZero();
  }

  private static List<String> broken(Function<Problem, Strategy> strategy) {
    return CustomSearcher.check(strategy).checks().stream()
        .filter(check -> !check.holds())
        .map(StrategyReport.Check::name)
        .toList();
  }

  @Test
  void theChecksPassASoundStrategyAndFindEachFault() {
    assertThat(broken(Comma::new)).isEmpty();
    assertThat(
            broken(
                p ->
                    new Comma(p) {
                      @Override
                      public void checkpoint(Fields fields) {
                        center = fields.numbers("center", center);
                      }
                    }))
        .containsExactly("resumes from a checkpoint");
    RandomGenerator shared = new java.util.Random(1);
    assertThat(
            broken(
                p ->
                    new Comma(p) {
                      @Override
                      public double[][] propose(RandomGenerator random) {
                        return super.propose(shared);
                      }
                    }))
        .contains("repeats with a seed")
        .doesNotContain("minimizes");
    assertThat(
            broken(
                p ->
                    new Comma(p) {
                      @Override
                      public void learn(SolutionBatch evaluated, RandomGenerator random) {
                        evaluated.setViolations(new double[SIZE][p.constraintNames().size()]);
                        super.learn(evaluated, random);
                      }
                    }))
        .containsExactly("puts feasible solutions first");
  }
}
