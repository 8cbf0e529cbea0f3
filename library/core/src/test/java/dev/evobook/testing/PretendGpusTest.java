package dev.evobook.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;
import dev.evobook.study.Study;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * What needs a JVM that has not used a GPU yet. The kernel's tests use the agent that it leaves.
 */
@Tag("slow")
public class PretendGpusTest {
  @Test
  void aFreshJvmKeepsTheRulesOfCuda() throws Exception {
    Path agent = PretendGpus.writeAgent(Path.of("target", "agent", "pretend-gpus.jar"));
    assertThat(Jvm.run(Jvm.command(List.of("-javaagent:" + agent), PretendGpusTest.class)))
        .contains("2 of 2 runs");
  }

  public static void main(String[] unused) {
    tensorsKeepToTheirDevices();
    twoRunsMakeTheFirstCallOfLinearAlgebra();
  }

  private static void tensorsKeepToTheirDevices() {
    try (NDManager manager = NDManager.newBaseManager()) {
      NDArray first = manager.create(new double[] {1, 2});
      NDArray host = first.toDevice(Device.cpu(), false);
      assertThat(first.square().getDevice()).isEqualTo(Device.gpu(0));
      assertThatThrownBy(() -> first.add(host)).hasMessageContaining("cuda:0 and cpu");
      assertThatThrownBy(() -> first.add(first.toDevice(Device.gpu(1), false)))
          .hasMessageContaining("cuda:1 and cuda:0");
      host.muli(2);
      assertThat(first.add(host.sum()).toDoubleArray()).containsExactly(7, 8);
    }
  }

  private static void twoRunsMakeTheFirstCallOfLinearAlgebra() {
    Fitness inverse = x -> x.reshape(2, 2).inverse().square().sum();
    Study.on(Problem.minimize(inverse.onCuda()).solutionLength(4).build())
        .add("SNES", p -> Snes.on(p).popsize(4).build())
        .runs(2)
        .threads(2)
        .maxEvaluations(4)
        .run();
  }
}
