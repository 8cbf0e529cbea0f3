package dev.evobook.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.Device;
import dev.evobook.internal.call.UserFunction;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TaskDevicesTest {
  private static final UserFunction ANYWHERE = UserFunction.ofPlain(x -> x);
  private static final UserFunction ON_AUX = ANYWHERE.on(UserFunction.AUX);
  private static final TaskDevices CPU = new TaskDevices("cpu", null);

  @Test
  void aTaskUsesTheGpusThatSparkAssigned() {
    TaskDevices.Slot slot = CPU.in(List.of("3", "1"), 0, () -> 4);
    assertThat(slot.deviceFor(ANYWHERE)).isEqualTo(Device.cpu());
    assertThat(slot.deviceFor(ON_AUX)).isEqualTo(Device.gpu(3));
    assertThat(slot.deviceFor(ANYWHERE.on("cuda:0"))).isEqualTo(Device.gpu(3));
    assertThat(slot.deviceFor(ANYWHERE.on("cuda:1"))).isEqualTo(Device.gpu(1));
    assertThatThrownBy(() -> slot.deviceFor(ANYWHERE.on("cuda:2")))
        .hasMessageContaining("Spark gave the task 2 GPUs");
  }

  @Test
  void theProblemsOwnChoicesHold() {
    TaskDevices.Slot slot = new TaskDevices("cuda:0", "cpu").in(List.of("2"), 0, () -> 4);
    assertThat(slot.deviceFor(ANYWHERE)).isEqualTo(Device.gpu(2));
    assertThat(slot.deviceFor(ON_AUX)).isEqualTo(Device.cpu());
  }

  @Test
  void withNoAssignmentTasksTakeTheMachinesGpusInTurn() {
    assertThat(
            IntStream.range(0, 3)
                .mapToObj(task -> CPU.in(List.of(), task, () -> 2).deviceFor(ON_AUX)))
        .containsExactly(Device.gpu(0), Device.gpu(1), Device.gpu(0));
    assertThat(CPU.in(List.of(), 1, () -> 0).deviceFor(ON_AUX)).isEqualTo(Device.cpu());
  }
}
