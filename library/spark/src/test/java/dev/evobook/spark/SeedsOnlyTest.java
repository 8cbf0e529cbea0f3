package dev.evobook.spark;

import static dev.evobook.spark.Runs.assertSameRun;
import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.Device;
import ai.djl.ndarray.types.DataType;
import ai.djl.training.loss.Loss;
import dev.evobook.internal.Facades;
import dev.evobook.internal.call.Job;
import dev.evobook.internal.call.Placement;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.neuro.NetworkFactory;
import dev.evobook.neuro.SupervisedProblem;
import dev.evobook.problem.Evaluator;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Cem;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Pgpe;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.distribution.Xnes;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
class SeedsOnlyTest {
  private static JavaSparkContext context;
  private static SparkEvaluator values;
  private static SparkEvaluator seeds;

  @BeforeAll
  static void start() {
    SparkEvaluator.on("local[2]").close();
    context =
        new JavaSparkContext(
            Settings.of(new SparkConf().set("spark.serializer", Meter.class.getName())).toConf());
    values = SparkEvaluator.on(context).subBatches(4);
    seeds = values.seedsOnly();
  }

  @AfterAll
  static void stop() {
    context.close();
  }

  private static ProblemBuilder sphere(int length) {
    return Problem.minimize(Fitness.plain(Runs::sphere)).solutionLength(length).seed(1);
  }

  private static long bytesOfAStep(Searcher searcher) {
    searcher.step();
    long before = Meter.BYTES.get();
    searcher.step();
    return Meter.BYTES.get() - before;
  }

  private static long bytesOfAStep(Evaluator spark, int popsize, int length) {
    return bytesOfAStep(
        Snes.on(sphere(length).bounds(-1, 1).evaluator(spark).build()).popsize(popsize).build());
  }

  @Test
  void trafficGrowsWithPopulationPlusLengthAndNotTheirProduct() {
    assertThat(bytesOfAStep(values, 1000, 1000)).isGreaterThan(8L * 1000 * 1000);
    // A seed and a fitness for each solution; a center, a scale and two bounds for each variable.
    long growth = bytesOfAStep(seeds, 1000, 1000) - bytesOfAStep(seeds, 10, 10);
    assertThat(growth).isBetween(16L * 990, 2 * (16L + 32) * 1000);
  }

  @Test
  void samplesAreSentOnceEvenIfAVariableChanges() {
    int samples = 100_000;
    double[] weight = {1};
    Loss weighted = NeuroTest.weighted(weight);
    SupervisedProblem problem =
        NeuroTest.parabola(NetworkFactory.mlp(), samples)
            .loss(weighted)
            .minibatch(samples / 2)
            .evaluator(seeds)
            .build();
    Searcher searcher = Snes.on(problem).popsize(4).build();
    long start = Meter.BYTES.get();
    searcher.step();
    long first = Meter.BYTES.get();
    weight[0] = 0;
    problem.evaluate(problem.generateBatch(1));
    searcher.step();
    assertThat(searcher.status().number("mean_eval")).isZero();
    assertThat(first - start).isGreaterThan(2L * Double.BYTES * samples);
    assertThat(Meter.BYTES.get() - first).isLessThan(samples);
  }

  static Stream<Function<Problem, Searcher>> searchers() {
    return Stream.of(
        p -> Snes.on(p).popsize(402).build(),
        p -> Pgpe.on(p).popsize(402).build(),
        p -> Cem.on(p).popsize(402).build(),
        p -> Xnes.on(p).popsize(402).build(),
        p -> CmaEs.on(p).popsize(402).build());
  }

  @ParameterizedTest
  @MethodSource("searchers")
  void distributionSearchersSendNoValuesAndGiveTheLocalRun(Function<Problem, Searcher> searcher) {
    for (Supplier<ProblemBuilder> problem :
        List.<Supplier<ProblemBuilder>>of(
            () -> sphere(30), () -> sphere(30).bounds(0.1, 0.7).dataType(DataType.FLOAT32))) {
      assertSameRun(problem.get(), seeds, searcher);
      assertThat(bytesOfAStep(searcher.apply(problem.get().evaluator(seeds).build())))
          .isLessThan(
              bytesOfAStep(searcher.apply(problem.get().evaluator(values).build())) - 402 * 30 * 2);
    }
  }

  @Test
  void anEditedBatchTravelsAsValues() {
    assertSameRun(
        sphere(3),
        seeds,
        problem -> {
          problem
              .beforeEvalHook()
              .add(batch -> batch.slice(1, 2).setValues(new double[][] {{0.25, 0, 0}}));
          return Snes.on(problem).build();
        });
  }

  @Test
  void anExecutorThatDrawsOtherBitsGetsValues() {
    HostMatrix rows =
        HostMatrix.wrap(2, 1, new double[] {2, 3})
            .drawnBy((from, to) -> HostMatrix.allocate(to - from, 1, DataType.FLOAT64));
    Job job =
        new Job(
            new Job.Task("The function", UserFunction.ofPlain(x -> x), 1, false, null),
            rows,
            new long[2]);
    Facades.open(seeds).apply(new Placement(Device.cpu(), null, () -> 0)).score(job);
    assertThat(job.results()).containsExactly(2, 3);
  }
}
