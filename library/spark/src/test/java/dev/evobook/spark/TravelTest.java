package dev.evobook.spark;

import static dev.evobook.spark.Runs.evalOf;
import static dev.evobook.spark.Runs.problemOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import dev.evobook.constraint.Penalty;
import dev.evobook.decorator.Vectorized;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import java.io.Serializable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An embedded Spark loads the classes anew and works on copies, just as a cluster does. */
@Tag("slow")
class TravelTest {
  private final SparkEvaluator spark = SparkEvaluator.on("local[2]");

  enum Unit {
    METRE,
    MILE
  }

  @SuppressWarnings("ArrayRecordComponent")
  record Sample(String name, double[] values, Unit unit, Optional<Integer> weight) {}

  static final class Node {
    final int id;
    final Set<Node> neighbours = new HashSet<>();

    Node(int id) {
      this.id = id;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Node node && node.id == id;
    }

    @Override
    public int hashCode() {
      return id;
    }
  }

  static final class Statics implements Serializable {
    static final double[] FILLED_LATER = new double[1];
    static final ThreadLocal<Double> OF_THE_EXECUTOR = ThreadLocal.withInitial(() -> 100.0);
    static double rate;
    static Thread thread = Thread.currentThread();

    double total() {
      return FILLED_LATER[0] + OF_THE_EXECUTOR.get() + rate;
    }
  }

  static final class Counted implements Fitness.Plain {
    static transient int arrivals;

    private Object readResolve() {
      arrivals++;
      return this;
    }

    @Override
    public double evaluate(double[] x) {
      return arrivals;
    }
  }

  static final class Target extends Problem {
    private final NDArray goal;

    Target(ProblemBuilder builder) {
      super(builder);
      goal = manager().create(new double[] {1, 2, 3});
    }

    @Vectorized
    @Override
    protected NDArray fitness(NDArray x) {
      return x.sub(goal)
          .add(manager().create(upperBounds()))
          .square()
          .sum(new int[] {1})
          .div(solutionLength());
    }
  }

  private double onSpark(Fitness fitness) {
    return evalOf(problemOf(fitness, spark));
  }

  @Test
  void recordsAndCollectionsNeedNotBeSerializable() {
    Map<String, Sample> samples =
        new HashMap<>(
            Map.of("abc", new Sample("ab", new double[] {10}, Unit.MILE, Optional.of(300))));
    Set<String> keys = samples.keySet();
    assertThat(
            onSpark(
                Fitness.plain(
                    x -> {
                      Sample sample = samples.get(keys.iterator().next());
                      return sample.name().length()
                          + sample.values()[0]
                          + sample.weight().orElseThrow()
                          + 4000 * sample.unit().compareTo(Unit.METRE);
                    })))
        .isEqualTo(4312);
  }

  @Test
  void objectsKeepTheirCyclesAndTheirPlaceInHashTables() {
    Node first = new Node(5);
    Node second = new Node(6);
    first.neighbours.add(second);
    second.neighbours.add(first);
    assertThat(
            onSpark(
                Fitness.plain(
                    x ->
                        first.neighbours.contains(new Node(6))
                                && second.neighbours.contains(new Node(5))
                            ? first.neighbours.iterator().next().id
                            : 0)))
        .isEqualTo(6);
  }

  @Test
  void arraysKeepTheirShapeAndType() {
    NDManager manager = Problem.minimize(x -> x).solutionLength(1).build().manager();
    NDList arrays =
        new NDList(
            manager.create(new long[][] {{1, 2}, {3, 4}}).transpose(),
            manager.create(0.5),
            manager.create(new boolean[] {true}));
    Penalty penalty = Penalty.withSign("+").linear(10);
    Problem problem =
        problemOf(
            Fitness.plain(
                x ->
                    arrays.get(0).getLong(0, 1)
                        + arrays.get(1).getDouble()
                        + (arrays.get(2).getBoolean(0) ? 100 : 0)
                        + penalty.of(x[0], "<=", 0)),
            spark);
    assertThat(evalOf(problem)).isEqualTo(113.5);
    assertThat(evalOf(problem)).isEqualTo(113.5);
    arrays.get(1).close();
    assertThatThrownBy(() -> evalOf(problem)).hasMessageContaining("freed");
  }

  @Test
  void staticFieldsTravelAndFollowTheDriver() {
    Statics statics = new Statics();
    Problem problem = problemOf(Fitness.plain(x -> statics.total()), spark);
    Statics.FILLED_LATER[0] = 20;
    Statics.rate = 3;
    assertThat(evalOf(problem)).isEqualTo(123);
    Statics.rate = 4;
    assertThat(evalOf(problem)).isEqualTo(124);
  }

  @Test
  void theStaticFieldsOfTheFunctionsJarTravel(@TempDir Path folder) throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("App.java"),
            """
        public class App implements dev.evobook.problem.Fitness.Plain {
          public static double rate;
          public double evaluate(double[] x) { return rate * x[0]; }
        }""");
    Path jar = folder.resolve("app.jar");
    ToolProvider.findFirst("javac")
        .orElseThrow()
        .run(
            System.out,
            System.err,
            "-proc:none",
            "-cp",
            System.getProperty("java.class.path"),
            source.toString());
    ToolProvider.findFirst("jar")
        .orElseThrow()
        .run(System.out, System.err, "cf", jar.toString(), "-C", folder.toString(), "App.class");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
      Class<?> app = loader.loadClass("App");
      app.getField("rate").set(null, 7.0);
      assertThat(onSpark(Fitness.plain((Fitness.Plain) app.getConstructor().newInstance())))
          .isEqualTo(7);
    }
    spark.close(); // the context knows the jar, which is about to be deleted
  }

  @Test
  void aFunctionArrivesOnce() {
    Searcher searcher = Snes.on(problemOf(Fitness.plain(new Counted()), spark)).build();
    searcher.run(4);
    assertThat(searcher.history().column("mean_eval")).containsExactly(1, 1, 1, 1);
  }

  @Test
  void aSubclassOfProblemGivesTheLocalRun() {
    ProblemBuilder builder =
        Problem.builder(Sense.MIN).variables("a", "b", "c").bounds(-4, 4).seed(1);
    List<String> local = Runs.trace(Snes.on(new Target(builder)).build());
    assertThat(Runs.trace(Snes.on(new Target(builder.evaluator(spark))).build())).isEqualTo(local);
  }

  @Test
  void whatCannotTravelIsNamed() {
    DoubleUnaryOperator twice = x -> 2 * x;
    assertThatThrownBy(() -> onSpark(Fitness.plain(x -> Statics.thread.getPriority())))
        .hasMessageContainingAll("Statics.thread`", "class Thread");
    assertThatThrownBy(() -> onSpark(Fitness.plain(x -> twice.applyAsDouble(x[0]))))
        .hasMessageContaining("a lambda whose interface");
    assertThatThrownBy(() -> onSpark(Fitness.plain(x -> spark.hashCode())))
        .hasMessageContainingAll("field `spark`", "SparkEvaluator");
  }
}
