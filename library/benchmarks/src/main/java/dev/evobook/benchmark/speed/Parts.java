package dev.evobook.benchmark.speed;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The primitives that a step is made of, at the workloads' sizes. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class Parts {
  private final Backend host = Backend.host();
  private final Matrix ones = host.filled(1, 100, 1);
  private final Matrix population = host.sample(1, 1000, ones, ones, false, DataType.FLOAT32);
  private final Matrix fitnesses = host.gaussian(2, 1000, 1);
  private final Matrix costs = host.uniform(3, 10_000, 2);
  private final Matrix covariance = population.transpose().matmul(population);
  private final Matrix noise = host.gaussian(4, 24, 1000);
  private final Matrix transform = host.gaussian(5, 1000, 1000);

  @Benchmark
  public Matrix sample1000x100() {
    return host.sample(1, 1000, ones, ones, false, DataType.FLOAT32);
  }

  @Benchmark
  public Matrix.Moments moments1000x100() {
    return population.moments(ones, ones, fitnesses, false);
  }

  @Benchmark
  public Matrix sort1000() {
    return fitnesses.order();
  }

  @Benchmark
  public Matrix paretoSort10000() {
    return host.fronts(costs);
  }

  @Benchmark
  public Matrix.Eigen eigen100() {
    return covariance.eigen();
  }

  @Benchmark
  public Matrix product24x1000x1000() {
    return noise.matmul(transform);
  }
}
