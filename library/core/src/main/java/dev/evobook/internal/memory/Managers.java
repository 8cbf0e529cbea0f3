package dev.evobook.internal.memory;

import ai.djl.Device;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.NDScope;
import java.util.List;

/**
 * Opens the library's managers, and keeps copies between devices from piling up in them: DJL hangs
 * a new manager on an array's own for each such copy, and nothing ever takes it off.
 */
public final class Managers {
  private static final String OURS = "evobook";

  private static volatile boolean gpuVisible;
  private static boolean algebraLoaded;

  private Managers() {}

  /** A manager that is never closed. */
  public static NDManager open(Device device) {
    NDManager manager = Engines.engine().newBaseManager(device);
    manager.setName(OURS);
    gpuVisible = Devices.gpuCount() > 0;
    if (device.isGpu()) {
      loadAlgebra(manager);
    }
    return manager;
  }

  /** The array if it is on the device, or else a copy that belongs to that device's manager. */
  public static NDArray move(NDArray array, Device device, NDManager manager) {
    if (array.getDevice().equals(device)) {
      return array;
    }
    try (NDArray view = array.reshape(array.getShape())) {
      view.attach(manager);
      return view.toDevice(device, false);
    }
  }

  /**
   * Closes the scope, and lets go of the managers that DJL made within it, as it does when users'
   * code reads a number from a GPU. They stay usable for whoever still holds one.
   */
  static void close(NDScope scope) {
    if (!gpuVisible) {
      scope.close();
      return;
    }
    List<NDManager> used =
        DjlInternals.arraysIn(scope).stream().map(NDArray::getManager).distinct().toList();
    scope.close();
    for (NDManager manager : used) {
      NDManager parent = manager.getParentManager();
      if (isOurs(parent)
          && !parent.getDevice().equals(manager.getDevice())
          && manager.getManagedArrays().isEmpty()) {
        parent.detachInternal(DjlInternals.uidOf(manager));
      }
    }
  }

  private static boolean isOurs(NDManager manager) {
    return manager != null
        && (OURS.equals(manager.getName()) || isOurs(manager.getParentManager()));
  }

  /**
   * PyTorch loads CUDA's linear algebra at the first call, and fails if two threads make that call
   * together (pytorch issue 90613), as the runs of a study and a problem's workers would.
   */
  private static synchronized void loadAlgebra(NDManager onGpu) {
    if (algebraLoaded) {
      return;
    }
    algebraLoaded = true;
    try (NDArray identity = onGpu.eye(2)) {
      identity.inverse().close();
    } catch (EngineException ignored) {
      // Most searches need no such algebra, and one that does will meet the fault itself.
    }
  }
}
