package dev.evobook.neuro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import ai.djl.nn.LambdaBlock;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Pgpe;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Route;
import dev.evobook.testing.Trace;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class PolicyProblemTest {
  private static PolicyProblem.Builder pendulum() {
    return PolicyProblem.of(new Pendulum(), NetworkFactory.mlp(6)).episodes(2).seed(1);
  }

  private static Searcher searched(Problem problem, int steps) {
    Searcher pgpe = Pgpe.on(problem).popsize(10).build();
    pgpe.run(steps);
    return pgpe;
  }

  @ParameterizedTest
  @CsvSource({"FLOAT64", "FLOAT32"})
  void pgpeLearnsToBalance(DataType type) {
    PolicyProblem problem = PolicyProblem.of(new CartPole()).dataType(type).seed(1).build();
    Searcher pgpe = Pgpe.on(problem).build();
    assertThat(problem.meanReturn(pgpe.center(), 100, 1)).isLessThan(100);
    pgpe.runUntil(s -> s.status().number("iter") >= 100 || s.status().number("mean_eval") > 450);
    // Gymnasium's threshold for a solved task.
    assertThat(problem.meanReturn(pgpe.center(), 100, 1)).isGreaterThan(475);
  }

  @Test
  void theArrayRouteOfCudaPlaysTheSameEpisodes() {
    PolicyProblem tuned = pendulum().build();
    PolicyProblem arrays = Route.PLAIN_ARRAYS.during(() -> pendulum().build());
    NDArray values = tuned.makeGaussian(tuned.solutionLength()).mul(0.1);
    assertThat(arrays.meanReturn(values, 3, 1))
        .isCloseTo(tuned.meanReturn(values, 3, 1), within(1e-6));
  }

  @Test
  void theFitnessIsTheMeanReturnUpToEachEpisodesEnd() {
    PolicyProblem problem = PolicyProblem.of(new Ramp(), NetworkFactory.mlp()).episodes(3).build();
    SolutionBatch batch =
        problem.batchOf(
            new double[] {0, 0, 0, 0.5}, new double[] {0, 0, 0, -0.5}, new double[] {0, 0, 0, 9});
    problem.evaluate(batch);
    assertThat(batch.evals().toDoubleArray()).containsExactly(2.5, -0.5, 10);
  }

  @Test
  void observationsAreStandardizedByWhatEarlierStepsSaw() {
    PolicyProblem problem = PolicyProblem.of(new Ramp(), NetworkFactory.mlp()).build();
    Searcher pgpe = Pgpe.on(problem).centerInit(0, 0, 0, 1).stdevInit(1e-9).build();
    pgpe.run(4);
    // The steps 0 to 4 have mean 2 and variance 2. The constant is only centered.
    double[] expected = {Math.sqrt(2), 3, Math.sqrt(2)};
    double[] seen = new Ramp().observation(4);
    seen[1] += 3;
    for (int i = 0; i < 3; i++) {
      double[] picker = new double[4];
      picker[i] = 1;
      Network network = problem.network(problem.batchOf(picker).get(0));
      assertThat(network.forward(seen)[0]).isCloseTo(expected[i], within(1e-4));
      assertThat(Nets.forward(network.toBlock(), problem.manager(), DataType.FLOAT64, seen)[0])
          .isCloseTo(expected[i], within(1e-4));
    }
  }

  @Test
  void theSolutionsOfAStepPlayTheSameEpisodesAndTheNextStepOthers() {
    Searcher pgpe = Pgpe.on(pendulum().build()).centerInit(0).stdevInit(1e-12).build();
    pgpe.run(2);
    assertThat(pgpe.status().number("pop_best_eval"))
        .isCloseTo(pgpe.status().number("mean_eval"), within(1e-3));
    double[] means = pgpe.history().column("mean_eval");
    assertThat(Math.abs(means[0] - means[1])).isGreaterThan(1);
  }

  @ParameterizedTest
  @CsvSource({"FLOAT64, true", "FLOAT32, true", "FLOAT32, false"})
  void workersChangeNoBit(DataType type, boolean mlp) {
    NetworkFactory factory =
        mlp
            ? NetworkFactory.mlp(24, 24)
            : () -> Nets.around(LambdaBlock.singleton(x -> x.softmax(1)), 1);
    IntFunction<Searcher> run =
        workers ->
            searched(
                PolicyProblem.of(new Pendulum(), factory)
                    .dataType(type)
                    .workers(workers)
                    .seed(1)
                    .build(),
                mlp ? 4 : 2);
    assertThat(Trace.of(run.apply(3))).isEqualTo(Trace.of(run.apply(1)));
  }

  @Test
  void observersSlicesAndRepeatsChangeNoBit() {
    PolicyProblem problem = pendulum().build();
    Searcher pgpe = searched(problem, 0);
    for (int step = 0; step < 4; step++) {
      SolutionBatch batch = pgpe.ask();
      problem.evaluate(batch.slice(3, 10));
      problem.evaluate(problem.batchOf(new double[problem.solutionLength()]));
      problem.meanReturn(pgpe.center(), 2, step);
      problem.evaluate(batch.slice(0, 5));
      pgpe.tell(batch);
    }
    assertThat(Trace.of(pgpe)).isEqualTo(Trace.of(searched(pendulum().build(), 4)));
  }

  @Test
  void aCheckpointHoldsTheStatistics(@TempDir Path folder) {
    Path file = folder.resolve("run.evobook");
    searched(pendulum().build(), 3).save(file);
    Searcher resumed = searched(pendulum().seed(99).workers(2).build(), 1);
    resumed.restore(file);
    resumed.run(3);
    assertThat(Trace.of(resumed)).isEqualTo(Trace.of(searched(pendulum().build(), 6)));
    assertThatThrownBy(
            () -> searched(pendulum().normalizeObservations(false).build(), 0).restore(file))
        .hasMessageContaining("3 normalized observations, and this one no normalization");
  }

  @Test
  void aCopyForAStudyIsFreshAndIndependent() {
    PolicyProblem used = pendulum().build();
    Searcher first = searched(used, 2);
    assertThat(Trace.of(searched(used.withSeed(5), 3)))
        .isEqualTo(Trace.of(searched(pendulum().seed(5).build(), 3)));
    first.run(2);
    assertThat(Trace.of(first)).isEqualTo(Trace.of(searched(pendulum().build(), 4)));
  }

  @Test
  void aReplayShowsWhatTheNetworkDoes() {
    PolicyProblem problem = pendulum().build();
    NDArray center = searched(problem, 3).center();
    Replay replay = problem.replay(center, 4);
    assertThat(replay.totalReward())
        .isEqualTo(problem.meanReturn(center, 1, 4))
        .isNotEqualTo(problem.meanReturn(center, 1, 5));
    Network network = problem.network(center);
    double[][] actions = replay.actions();
    assertThat(actions).hasDimensions(200, 1);
    for (int step = 0; step < 200; step += 20) {
      assertThat(new Pendulum().actionSpace().action(network.forward(replay.observations()[step])))
          .containsExactly(actions[step], within(1e-12));
    }
  }

  @Test
  void aDivergedSimulationDoesNotSpoilTheStatistics() {
    AtomicBoolean diverging = new AtomicBoolean(true);
    Environment flaky =
        new Ramp() {
          @Override
          double[] observation(int step) {
            return diverging.get() ? new double[] {Double.NaN, 0, 0} : super.observation(step);
          }
        };
    Searcher pgpe = searched(PolicyProblem.of(flaky).seed(1).build(), 1);
    diverging.set(false);
    pgpe.run(2);
    assertThat(pgpe.status().number("mean_eval")).isFinite();
  }

  @Test
  void misfitsAreNamed() {
    assertThatThrownBy(() -> PolicyProblem.of(new CartPole(), () -> Nets.linear(3)).build())
        .hasMessageContainingAll("does not fit the environment", "need 2 outputs, but got 3");
    assertThatThrownBy(() -> pendulum().episodes(0))
        .hasMessageContaining("episodes must be at least 1");
    assertThatThrownBy(() -> pendulum().device("cuda:99").build())
        .hasMessageContaining("Devices found");
    PolicyProblem problem = pendulum().build();
    assertThatThrownBy(() -> problem.network(problem.makeGaussian(2, 31)))
        .hasMessageContaining("has 31 parameters");
    Environment narrow =
        new Ramp() {
          @Override
          double[] observation(int step) {
            return new double[2];
          }
        };
    assertThatThrownBy(() -> searched(PolicyProblem.of(narrow).build(), 1))
        .hasMessageContaining("3 values, but observe gave a row of 2");
    Environment stingy =
        new Ramp() {
          @Override
          double[] rewards(double[][] actions) {
            return new double[1];
          }
        };
    assertThatThrownBy(() -> searched(PolicyProblem.of(stingy).build(), 1))
        .hasMessageContaining("a reward for each of the 40 episodes");
  }
}
