package dev.evobook.internal.memory;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.HashMap;
import java.util.Map;

/** The managers behind a problem's arrays, made on first need. */
public final class Arena {
  private final Device device;
  private final Map<Device, NDManager> managers = new HashMap<>();

  public Arena(Device device) {
    Engines.optOutOfTelemetry();
    this.device = device;
  }

  public Device device() {
    return device;
  }

  public NDManager manager() {
    return managerOn(device);
  }

  /** A function that runs on another device must also make its own arrays there. */
  public synchronized NDManager managerOn(Device where) {
    NDManager manager = managers.get(where);
    if (manager == null || !manager.isOpen()) {
      manager = Engines.engine().newBaseManager(where);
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
