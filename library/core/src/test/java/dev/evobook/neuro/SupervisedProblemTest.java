package dev.evobook.neuro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Blocks;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.convolutional.Conv1d;
import ai.djl.training.loss.Loss;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.memory.Engines;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.gradient.GradientDescent;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Route;
import dev.evobook.testing.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class SupervisedProblemTest {
  private static final double[][] CORNERS = {{0, 0}, {0, 1}, {1, 0}, {1, 1}};
  private static final double[][] XOR = {{0}, {1}, {1}, {0}};

  /** y = 3x - 1 on 0 to 1. */
  private static SupervisedProblem.Builder line(NetworkFactory factory, int samples) {
    double[][] x =
        IntStream.range(0, samples)
            .mapToObj(i -> new double[] {(double) i / samples})
            .toArray(double[][]::new);
    return SupervisedProblem.of(
            factory,
            x,
            Arrays.stream(x).map(row -> new double[] {3 * row[0] - 1}).toArray(double[][]::new))
        .seed(1);
  }

  @Test
  void theDefaultLossIsTheMeanSquaredError() {
    SupervisedProblem problem = SupervisedProblem.of(NetworkFactory.mlp(), CORNERS, XOR).build();
    SolutionBatch batch = problem.batchOf(new double[] {1, 2, 0.5});
    problem.evaluate(batch);
    assertThat(batch.eval(0, 0)).isEqualTo((0.25 + 2.25 + 0.25 + 12.25) / 4);
  }

  @ParameterizedTest
  @CsvSource({"TUNED, FLOAT64", "PLAIN_ARRAYS, FLOAT32"})
  void minibatchesFindALine(Route route, DataType type) {
    Searcher snes =
        Snes.on(
                route.during(
                    () -> line(NetworkFactory.mlp(), 100).minibatch(10).dataType(type).build()))
            .popsize(16)
            .build();
    snes.run(150);
    assertThat(Shapes.flatten(snes.center())).containsExactly(new double[] {3, -1}, within(1e-2));
  }

  @Test
  void gradientsReachTheSolution() {
    Searcher descent =
        GradientDescent.on(line(NetworkFactory.mlp(), 100).minibatch(20).build())
            .stepSize(0.5)
            .build();
    descent.run(150);
    assertThat(Shapes.flatten(descent.center()))
        .containsExactly(new double[] {3, -1}, within(1e-2));
  }

  @Test
  void classLabelsGiveOneOutputForEachClass() {
    SupervisedProblem problem =
        SupervisedProblem.of(NetworkFactory.mlp(4), CORNERS, XOR)
            .loss(Loss.softmaxCrossEntropyLoss())
            .seed(1)
            .build();
    Searcher snes = Snes.on(problem).build();
    snes.run(100);
    Network network = problem.network(snes.best());
    for (int i = 0; i < 4; i++) {
      assertThat(ActionSpace.discrete(2).action(network.forward(CORNERS[i])))
          .containsExactly(XOR[i]);
    }
  }

  @Test
  void aConvolutionRunsOnACopyOfDataWhoseManagerIsClosed() {
    SupervisedProblem problem;
    try (NDManager manager = Engines.engine().newBaseManager()) {
      NetworkFactory factory =
          () ->
              new SequentialBlock()
                  .addSingleton(x -> x.muli(2))
                  .add(Conv1d.builder().setKernelShape(new Shape(2)).setFilters(1).build())
                  .add(Blocks.batchFlattenBlock());
      problem =
          SupervisedProblem.of(
                  factory, manager.arange(6f).reshape(2, 1, 3), manager.create(new int[] {1, 0}))
              .loss(Loss.softmaxCrossEntropyLoss())
              .build();
    }
    SolutionBatch batch = problem.batchOf(new double[] {1, 0, 0}, new double[] {1, 0, 0});
    problem.evaluate(batch);
    // The two logits of each sample differ by 2.
    double expected = (Math.log1p(Math.exp(-2)) + Math.log1p(Math.exp(2))) / 2;
    assertThat(batch.evals().toDoubleArray())
        .containsExactly(new double[] {expected, expected}, within(1e-12));
  }

  @Test
  void aStepSharesOneMinibatchOfDistinctSamples() {
    List<Set<Double>> seen = new ArrayList<>();
    Loss spy =
        new Loss("spy") {
          @Override
          public NDArray evaluate(NDList labels, NDList predictions) {
            seen.add(
                Arrays.stream(labels.head().toDoubleArray()).boxed().collect(Collectors.toSet()));
            return predictions.head().sum();
          }
        };
    SupervisedProblem problem =
        line(NetworkFactory.mlp(), 30).loss(spy).minibatch(12).build().withSeed(2);
    seen.clear();
    Snes.on(problem).popsize(4).build().run(20);
    assertThat(seen).hasSize(80).allMatch(samples -> samples.size() == 12);
    assertThat(Set.copyOf(seen)).hasSize(20);
    assertThat(seen.stream().flatMap(Set::stream).distinct()).hasSize(30);
    problem.evaluate(problem.generateBatch(1));
    assertThat(seen.get(80)).hasSize(30);
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT64", "FLOAT32"})
  void workersAndACheckpointChangeNoBit(DataType type, @TempDir Path folder) {
    IntFunction<Searcher> make =
        workers ->
            Snes.on(
                    line(NetworkFactory.mlp(32, 32), 3000)
                        .minibatch(2000)
                        .dataType(type)
                        .workers(workers)
                        .build())
                .popsize(6)
                .build();
    Searcher unbroken = make.apply(1);
    unbroken.run(2);
    unbroken.save(folder.resolve("run"));
    unbroken.run(3);
    Searcher resumed = make.apply(3);
    resumed.restore(folder.resolve("run"));
    resumed.run(3);
    assertThat(Trace.of(resumed)).isEqualTo(Trace.of(unbroken));
  }

  @Test
  void badDataIsRefusedAtOnce() {
    NetworkFactory linear = NetworkFactory.mlp();
    assertThatThrownBy(() -> SupervisedProblem.of(linear, CORNERS, new double[3][1]))
        .hasMessageContaining("4 rows and the targets 3");
    assertThatThrownBy(() -> SupervisedProblem.of(linear, new double[][] {{1, 2}, {3}}, XOR))
        .hasMessageContaining("Row 1 of the inputs has 1 value");
    assertThatThrownBy(
            () -> SupervisedProblem.of(linear, CORNERS, new double[][] {{0}, {Double.NaN}}))
        .hasMessageContaining("Row 1 of the targets must be finite");
    assertThatThrownBy(() -> SupervisedProblem.of(() -> Nets.linear(3), CORNERS, XOR).build())
        .hasMessageContaining("does not fit the data and the loss");
    assertThatThrownBy(() -> line(linear, 5).loss(Loss.softmaxCrossEntropyLoss()).build())
        .hasMessageContaining("class labels");
  }
}
