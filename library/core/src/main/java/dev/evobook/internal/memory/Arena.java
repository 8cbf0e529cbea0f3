package dev.evobook.internal.memory;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;

/** The managers behind a problem's arrays, made on first need. */
public final class Arena {
  private final Device device;
  private final Map<Device, NDManager> managers = new HashMap<>();
  private final AtomicReference<NDArray> spare = new AtomicReference<>();

  public Arena(Device device) {
    Engines.optOutOfTelemetry();
    this.device = device;
  }

  public Device device() {
    return device;
  }

  /** Holds an adopted tensor between uses; whoever takes it out has it alone. */
  public AtomicReference<NDArray> spare() {
    return spare;
  }

  public NDManager manager() {
    return managerOn(device);
  }

  /** A function that runs on another device must also make its own arrays there. */
  public synchronized NDManager managerOn(Device where) {
    NDManager manager = managers.get(where);
    if (manager == null || !manager.isOpen()) {
      manager = Managers.open(where);
      managers.put(where, manager);
    }
    return manager;
  }

  /**
   * Frees users' own arrays. The managers stay open, since adopted arrays still compute in them.
   */
  public synchronized void clear() {
    managers.values().forEach(manager -> manager.getManagedArrays().forEach(NDArray::close));
  }
}
