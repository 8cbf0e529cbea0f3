package dev.evobook.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.nn.core.Linear;
import dev.evobook.constraint.Constraints;
import dev.evobook.internal.memory.Devices;
import dev.evobook.neuro.Network;
import dev.evobook.neuro.NetworkFactory;
import dev.evobook.neuro.SupervisedProblem;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Copies between devices leave nothing behind, and arrays on the wrong one are explained. */
@Tag("slow")
@Tag("gpu")
class GpuTest {
  private static final int REPEATS = 40;
  private static final Fitness BOWL = x -> x.square().sum();

  @BeforeEach
  void requireGpu() {
    assumeTrue(Devices.gpuCount() > 0, "needs a GPU");
  }

  static Stream<Arguments> crossings() {
    Fitness reading = x -> x.sum().mul(x.toDoubleArray()[0]);
    Fitness moving = x -> x.toDevice(Device.gpu(), false).square().sum();
    return Stream.of(
        Arguments.of("all on the GPU", BOWL, "cuda"),
        Arguments.of("the function on the GPU", BOWL.onCuda(), "cpu"),
        Arguments.of("the function on the CPU", BOWL.onDevice("cpu"), "cuda"),
        Arguments.of("a plain function", Fitness.plain(x -> x[0] * x[0]), "cuda"),
        Arguments.of("a function that reads numbers", reading, "cuda"),
        Arguments.of("a function that moves its argument", moving, "cpu"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("crossings")
  void stepsLeaveNothing(String unused, Fitness fitness, String device) throws JMException {
    // The record keeps each step's solutions on their device, within its own budget.
    Searcher search =
        Snes.on(small(fitness).device(device).build()).popsize(4).recordBudget(0).build();
    assertLeavesNothing(search::step);
  }

  @Test
  void aConstraintOnArraysOfTwoDevicesLeavesNothing() throws JMException {
    try (NDManager cpu = NDManager.newBaseManager(Device.cpu());
        NDManager gpu = NDManager.newBaseManager(Device.gpu())) {
      NDArray limits = cpu.create(new double[] {1, 2});
      NDArray values = gpu.create(new double[] {3, 1});
      assertLeavesNothing(() -> Constraints.violation(values, "<=", limits));
      assertThat(Constraints.violation(values, "<=", limits).toDoubleArray()).containsExactly(2, 0);
    }
  }

  @Test
  void runningAndSavingANetworkLeaveNothing(@TempDir Path folder) throws JMException {
    NetworkFactory linear = () -> Linear.builder().setUnits(1).build();
    double[][] samples = {{0}, {1}};
    var fit = SupervisedProblem.of(linear, samples, samples).device("cuda").seed(1).build();
    Network network = fit.network(fit.generateBatch(1).get(0));
    try (NDManager cpu = NDManager.newBaseManager(Device.cpu())) {
      NDArray inputs = cpu.create(samples);
      assertLeavesNothing(() -> network.forward(inputs));
    }
    assertLeavesNothing(() -> network.save(folder.resolve("line")));
  }

  @Test
  void anArrayOnAnotherDeviceGetsOneLineOfAdvice() {
    try (NDManager gpu = NDManager.newBaseManager(Device.gpu())) {
      NDArray target = gpu.create(new double[] {1, 2});
      Searcher search = Snes.on(small(x -> x.sub(target).square().sum()).build()).build();
      assertThatThrownBy(search::step)
          .hasMessageContainingAll("different devices", "x.getManager()", "toDevice")
          .message()
          .hasLineCount(1);
    }
  }

  private static ProblemBuilder small(Fitness fitness) {
    return Problem.minimize(fitness).solutionLength(2).seed(1);
  }

  private static void assertLeavesNothing(Runnable action) throws JMException {
    action.run();
    action.run();
    long before = managersAndArrays();
    for (int i = 0; i < REPEATS; i++) {
      action.run();
    }
    long allowed = before + REPEATS / 2;
    // DJL's models have finalizers, so what they hold goes only in a later collection.
    for (int tries = 0; tries < 30 && managersAndArrays() >= allowed; tries++) {
      LockSupport.parkNanos(100_000_000);
    }
    assertThat(managersAndArrays()).isLessThan(allowed);
  }

  /** Counted on the heap itself, after a full collection. */
  private static long managersAndArrays() throws JMException {
    Object histogram =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "gcClassHistogram",
                new Object[] {new String[0]},
                new String[] {String[].class.getName()});
    return Pattern.compile("(?m)(\\d+) +\\d+ +\\S+\\.(PtNDManager|PtNDArrayEx)$")
        .matcher((String) histogram)
        .results()
        .mapToLong(line -> Long.parseLong(line.group(1)))
        .reduce(Long::sum)
        .orElseThrow();
  }
}
