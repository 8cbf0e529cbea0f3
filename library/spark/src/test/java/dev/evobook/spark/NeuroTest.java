package dev.evobook.spark;

import static dev.evobook.spark.Runs.assertSameRun;
import static dev.evobook.spark.Runs.trace;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.BatchNorm;
import ai.djl.training.loss.Loss;
import dev.evobook.decorator.PassInfo;
import dev.evobook.neuro.ActionSpace;
import dev.evobook.neuro.CartPole;
import dev.evobook.neuro.Environment;
import dev.evobook.neuro.Network;
import dev.evobook.neuro.NetworkFactory;
import dev.evobook.neuro.NeuroProblem;
import dev.evobook.neuro.Pendulum;
import dev.evobook.neuro.PolicyProblem;
import dev.evobook.neuro.SupervisedProblem;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.OnFailure;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Neuroevolution on an embedded Spark, whose executors work on copies as a cluster's do. */
@Tag("slow")
class NeuroTest {
  private final SparkEvaluator spark = SparkEvaluator.on("local[2]").subBatches(3);

  /** Pays the number of times that this very object has been started. */
  static final class Counting implements Environment {
    @Nullable Thread thread;
    private int starts;

    @Override
    public Shape observationShape() {
      return new Shape(1);
    }

    @Override
    public ActionSpace actionSpace() {
      return ActionSpace.discrete(2);
    }

    @Override
    public int maxSteps() {
      return 1;
    }

    @Override
    public Episodes start(List<RandomGenerator> streams) {
      double reward = ++starts;
      return new Episodes() {
        @Override
        public double[][] observe() {
          return streams.stream().map(s -> new double[] {s.nextDouble()}).toArray(double[][]::new);
        }

        @Override
        public double[] step(double[][] actions) {
          return Arrays.stream(actions).mapToDouble(action -> reward).toArray();
        }
      };
    }
  }

  static SupervisedProblem.Builder parabola(NetworkFactory factory, int samples) {
    double[][] x =
        IntStream.range(0, samples)
            .mapToObj(i -> new double[] {(double) i / samples})
            .toArray(double[][]::new);
    return SupervisedProblem.of(
        factory,
        x,
        Arrays.stream(x).map(row -> new double[] {row[0] * row[0]}).toArray(double[][]::new));
  }

  static NeuroProblem.Builder noisyScore() {
    return NeuroProblem.minimize(
        () -> linear(2),
        new Shape(3),
        network ->
            network
                .forward(network.manager().ones(new Shape(1, 3)))
                .square()
                .sum()
                .add(Fitness.random().nextDouble()));
  }

  static Loss weighted(double[] weight) {
    return new Loss("weighted") {
      @Override
      public NDArray evaluate(NDList labels, NDList predictions) {
        return labels.head().sub(predictions.head()).abs().mul(weight[0]);
      }
    };
  }

  private static Block linear(int units) {
    return Linear.builder().setUnits(units).build();
  }

  /** The first layer is random, so an executor cannot make it again. */
  @PassInfo
  private static Block reservoir() {
    Block frozen = linear(5);
    frozen.freezeParameters(true);
    return new SequentialBlock()
        .add(frozen)
        .add(BatchNorm.builder().build())
        .add(linear(NetworkFactory.info().actLength()));
  }

  private static PolicyProblem.Builder pendulum() {
    return PolicyProblem.of(new Pendulum(), NetworkFactory.mlp(3)).episodes(2).seed(1);
  }

  private static Searcher snes(Problem problem) {
    return Snes.on(problem).popsize(6).build();
  }

  @Test
  void policiesOfAnyFormGiveTheLocalRun() {
    assertSameRun(pendulum().normalizeObservations(false), spark);
    assertSameRun(
        PolicyProblem.of(
            new CartPole(),
            NetworkFactory.passInfo(
                info ->
                    new SequentialBlock()
                        .add(linear(3))
                        .addSingleton(x -> x.softmax(1))
                        .add(linear(info.actLength())))),
        spark.seedsOnly());
  }

  @Test
  void lossesGiveTheLocalRun() {
    assertSameRun(parabola(NetworkFactory.mlp(2), 20).loss(weighted(new double[] {3})), spark);
    assertSameRun(
        SupervisedProblem.of(
                NetworkFactory.mlp(2),
                new double[][] {{0}, {1}, {2}},
                new double[][] {{0}, {2}, {1}})
            .loss(Loss.softmaxCrossEntropyLoss())
            .dataType(DataType.FLOAT32)
            .minibatch(2),
        spark);
  }

  @Test
  void frozenParametersKeepTheDriversValues() {
    SupervisedProblem problem = parabola(NeuroTest::reservoir, 2).evaluator(spark).build();
    SolutionBatch batch = problem.generateBatch(1);
    problem.evaluate(batch);
    Network here = problem.network(batch.get(0));
    double expected =
        (Math.pow(here.forward(0.0)[0], 2) + Math.pow(here.forward(0.5)[0] - 0.25, 2)) / 2;
    assertThat(batch.eval(0, 0)).isCloseTo(expected, within(1e-12));
  }

  @Test
  void otherBatchesCopiesAndCheckpointsSeeTheSameStatistics(@TempDir Path folder) {
    List<Object> runs = new ArrayList<>();
    for (PolicyProblem.Builder builder : List.of(pendulum(), pendulum().evaluator(spark))) {
      PolicyProblem problem = builder.build().withSeed(2);
      Searcher first = snes(problem);
      first.run(2);
      SolutionBatch other = problem.generateBatch(2);
      problem.evaluate(other);
      first.save(folder.resolve("run" + runs.size()));
      Searcher resumed = snes(pendulum().build());
      resumed.restore(folder.resolve("run" + runs.size()));
      runs.add(List.of(other.eval(0, 0), other.eval(1, 0), trace(resumed)));
    }
    assertThat(runs.get(1)).isEqualTo(runs.get(0));
  }

  @Test
  void anEnvironmentArrivesOnce() {
    PolicyProblem problem = PolicyProblem.of(new Counting()).evaluator(spark.subBatches(1)).build();
    Searcher searcher = snes(problem);
    searcher.run(2);
    problem.evaluate(problem.generateBatch(1));
    searcher.step();
    assertThat(searcher.history().column("mean_eval")).containsExactly(1, 2, 4);
  }

  @Test
  void anyFunctionMayUseAProblemAndItsNetworks() {
    PolicyProblem trained = pendulum().build();
    Searcher searcher = snes(trained);
    searcher.run(2);
    Network teacher = trained.network(searcher.center());
    assertSameRun(
        Problem.maximize(
                x ->
                    x.getManager()
                        .create(trained.meanReturn(x, 1, 7) + teacher.forward(1, 0, 2)[0]))
            .solutionLength(trained.solutionLength()),
        spark,
        NeuroTest::snes);
  }

  @Test
  void aFactoryThatHasChangedIsNamedUnderAnyFailurePolicy() {
    float[] slope = {0.1f};
    Problem problem =
        parabola(
                () -> new SequentialBlock().add(linear(1)).add(Activation.leakyReluBlock(slope[0])),
                5)
            .with(builder -> builder.onFailure(OnFailure.SCORE_WORST))
            .evaluator(spark)
            .build();
    Searcher searcher = snes(problem);
    slope[0] = 0.2f;
    assertThatThrownBy(searcher::step).hasMessageContaining("factory now builds another");
    slope[0] = 0.1f;
    searcher.step();
    assertThat(searcher.status().number("mean_eval")).isFinite();
  }

  @Test
  void whatCannotTravelIsNamed() {
    Counting stuck = new Counting();
    stuck.thread = Thread.currentThread();
    assertThatThrownBy(snes(PolicyProblem.of(stuck).evaluator(spark).build())::step)
        .hasMessageContainingAll("`environment`", "Counting", "`thread`", "class Thread");
  }
}
