package dev.evobook.internal.call;

import ai.djl.Device;
import dev.evobook.internal.memory.Devices;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides on which device each worker evaluates.
 *
 * @param aux the auxiliary device, if the user chose one
 */
public record Placement(Device home, @Nullable Device aux, IntSupplier gpuCount) {
  public Device deviceFor(UserFunction callee, int worker) {
    String wanted = callee.device();
    if (wanted == null) {
      return home;
    }
    return wanted.equals(UserFunction.AUX)
        ? auxDevice(worker)
        : Devices.requirePresent(Devices.parse(wanted), gpuCount);
  }

  public Device auxDevice(int worker) {
    if (aux != null) {
      return aux;
    }
    int gpus = gpuCount.getAsInt();
    return gpus == 0 ? Device.cpu() : Device.gpu(worker % gpus);
  }
}
