package dev.evobook.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import dev.evobook.decorator.OnAuxDevice;
import dev.evobook.decorator.OnCuda;
import dev.evobook.decorator.OnDevice;
import dev.evobook.decorator.Vectorized;
import dev.evobook.internal.call.Placement;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.memory.Devices;
import dev.evobook.ranking.Sense;
import dev.evobook.solution.SolutionBatch;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class DecoratorTest {
  @OnDevice("cpu")
  static final class Annotated implements Fitness {
    private static final long serialVersionUID = 1;

    @Override
    @Vectorized
    public NDArray evaluate(NDArray x) {
      return rowSums(x);
    }
  }

  @OnAuxDevice
  static final class Subclass extends Problem {
    double factor = 2;

    Subclass() {
      super(Problem.builder(Sense.MAX).solutionLength(2));
    }

    @Override
    @Vectorized
    protected NDArray fitness(NDArray x) {
      return rowSums(x).mul(factor);
    }
  }

  @Vectorized
  static NDArray rowSums(NDArray x) {
    return x.sum(new int[] {1});
  }

  @OnCuda(7)
  static NDArray onTheEighthGpu(NDArray x) {
    return x.sum();
  }

  private static double[] evals(Problem problem) {
    SolutionBatch batch = problem.batchOf(new double[][] {{1, 2}, {3, 4}});
    problem.evaluate(batch);
    return batch.evals().toDoubleArray();
  }

  @Test
  void annotationsWorkOnClassesMethodsAndMethodReferences() {
    assertThat(new Annotated().device()).contains(Device.cpu());
    assertThat(evals(Problem.minimize(new Annotated()).solutionLength(2).build()))
        .containsExactly(3, 7);
    assertThat(evals(Problem.minimize(DecoratorTest::rowSums).solutionLength(2).build()))
        .containsExactly(3, 7);
    assertThat(Fitness.of(DecoratorTest::onTheEighthGpu).device()).contains(Device.gpu(7));
  }

  @Test
  void aSubclassBringsItsMethodAndACopyCallsItsOwn() {
    Subclass problem = new Subclass();
    Problem copy = problem.withSeed(1);
    problem.factor = 10;
    assertThat(evals(problem)).containsExactly(30, 70);
    assertThat(evals(copy)).containsExactly(6, 14);
    Problem plain =
        new Problem(Problem.builder(Sense.MIN).solutionLength(2)) {
          @Override
          protected double fitness(double[] x) {
            return x[0] * x[1];
          }
        };
    assertThat(evals(plain)).containsExactly(2, 12);
  }

  @Test
  void wrappersCombineInAnyOrderAndTheDeviceCanBeChanged() {
    Fitness sum = x -> x.sum(new int[] {1});
    for (Fitness decorated :
        List.of(
            Fitness.vectorized(sum.onCuda(1)),
            Fitness.vectorized(sum).onDevice("cuda:1"),
            Fitness.vectorized(sum.onAuxDevice()).onCuda(1))) {
      assertThat(decorated.isVectorized()).isTrue();
      assertThat(decorated.device()).contains(Device.gpu(1));
      assertThat(evals(Problem.minimize(decorated.onDevice("cpu")).solutionLength(2).build()))
          .containsExactly(3, 7);
    }
  }

  @Test
  void aMissingDeviceGetsOneLineThatListsThoseFound() {
    assertThatThrownBy(Problem.minimize(DecoratorTest::onTheEighthGpu).solutionLength(1)::build)
        .hasMessageMatching("There is no device cuda:7 here. Devices found: cpu.*");
    assertThatThrownBy(() -> Problem.builder(Sense.MIN).device("tpu"))
        .hasMessageContaining("\"cuda:0\"");
  }

  @Test
  void workersShareOutTheGpusOnTheAuxiliaryDevice() {
    Fitness function = x -> x;
    UserFunction aux = UserFunction.of(function.onAuxDevice());
    Placement twoGpus = new Placement(Device.cpu(), null, () -> 2);
    assertThat(IntStream.range(0, 3).mapToObj(worker -> twoGpus.deviceFor(aux, worker)))
        .containsExactly(Device.gpu(0), Device.gpu(1), Device.gpu(0));
    assertThat(twoGpus.deviceFor(UserFunction.of(function.onCuda(1)), 0)).isEqualTo(Device.gpu(1));
    assertThat(twoGpus.deviceFor(UserFunction.of(function), 1)).isEqualTo(Device.cpu());
    assertThat(new Placement(Device.cpu(), Device.gpu(1), () -> 2).deviceFor(aux, 0))
        .isEqualTo(Device.gpu(1));
    assertThat(new Placement(Device.cpu(), null, () -> 0).deviceFor(aux, 1))
        .isEqualTo(Device.cpu());
    assertThatThrownBy(() -> twoGpus.deviceFor(UserFunction.of(function.onCuda(2)), 0))
        .hasMessageEndingWith("cpu, cuda:0, cuda:1.");
  }

  @Test
  @Tag("gpu")
  void solutionsGoToTheGpuAndEvalsComeBack() {
    assumeTrue(Devices.gpuCount() > 0, "needs a GPU");
    Problem problem =
        Problem.minimize(
                Fitness.vectorized(x -> rowSums(x).mul(x.getDevice().isGpu() ? 1 : 0)).onCuda())
            .solutionLength(2)
            .build();
    assertThat(evals(problem)).containsExactly(3, 7);
  }
}
