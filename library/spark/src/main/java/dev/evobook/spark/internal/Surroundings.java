package dev.evobook.spark.internal;

import ai.djl.Device;
import ai.djl.ndarray.NDManager;
import dev.evobook.internal.memory.Arena;
import dev.evobook.internal.memory.Devices;
import java.util.function.UnaryOperator;

/**
 * What values need when they arrive on an executor.
 *
 * @param relocate gives this task's device for one of the driver's
 */
public record Surroundings(Arena arena, UnaryOperator<Device> relocate) {
  NDManager managerOn(String device) {
    return arena.managerOn(relocate.apply(Devices.parse(device)));
  }
}
