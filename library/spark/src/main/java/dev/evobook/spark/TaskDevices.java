package dev.evobook.spark;

import ai.djl.Device;
import dev.evobook.internal.call.Placement;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.memory.Devices;
import dev.evobook.internal.support.Text;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntSupplier;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.jspecify.annotations.Nullable;

/** A problem's devices by name, to be found again among those that Spark gives a task. */
record TaskDevices(String home, @Nullable String aux) implements Serializable {
  static TaskDevices of(Placement placement) {
    Device aux = placement.aux();
    return new TaskDevices(Devices.name(placement.home()), aux == null ? null : Devices.name(aux));
  }

  Slot in(TaskContext context) {
    ResourceInformation gpus = context.resourcesJMap().get("gpu");
    return in(
        gpus == null ? List.of() : List.of(gpus.addresses()),
        context.partitionId(),
        Devices::gpuCount);
  }

  Slot in(List<String> addresses, int task, IntSupplier gpuCount) {
    List<Device> assigned =
        addresses.stream().map(address -> Devices.parse("cuda:" + address)).toList();
    Device auxDevice = aux == null ? null : Devices.parse(aux);
    return new Slot(new Placement(Devices.parse(home), auxDevice, gpuCount), assigned, task);
  }

  /** One task's view: where Spark has assigned it GPUs, cuda:0 is the first of those. */
  record Slot(Placement placement, List<Device> assigned, int task) {
    Device deviceFor(UserFunction callee) {
      String wanted = callee.device();
      if (wanted == null) {
        return relocate(placement.home());
      } else if (!wanted.equals(UserFunction.AUX)) {
        return relocate(Devices.parse(wanted));
      }
      return relocate(
          placement.aux() == null && !assigned.isEmpty()
              ? Device.gpu(0)
              : placement.auxDevice(task));
    }

    Device relocate(Device device) {
      if (!device.isGpu() || assigned.isEmpty()) {
        return Devices.requirePresent(device, placement.gpuCount());
      }
      if (device.getDeviceId() >= assigned.size()) {
        throw new IllegalArgumentException(
            "There is no device "
                + Devices.name(device)
                + " here: Spark gave the task "
                + Text.count(assigned.size(), "GPU")
                + ". Raise spark.task.resource.gpu.amount, or use onAuxDevice().");
      }
      return Devices.requirePresent(assigned.get(device.getDeviceId()), placement.gpuCount());
    }
  }
}
