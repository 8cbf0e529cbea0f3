package dev.evobook.spark.internal;

import ai.djl.Device;
import ai.djl.ndarray.NDManager;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.memory.Arena;
import dev.evobook.internal.memory.Devices;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What values need when they arrive on an executor.
 *
 * @param relocate gives this task's device for one of the driver's
 * @param data the parcel's matrices
 */
public record Surroundings(Arena arena, UnaryOperator<Device> relocate, List<?> data) {
  HostMatrix matrix(int index) {
    return (HostMatrix) data.get(index);
  }

  NDManager managerOn(String device) {
    return arena.managerOn(relocate.apply(Devices.parse(device)));
  }
}
