package dev.evobook.internal.memory;

import ai.djl.Device;
import ai.djl.engine.EngineException;
import java.util.Locale;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Device names, and which devices this machine has. */
public final class Devices {
  static final String MIXED =
      "An operation got arrays on different devices: make yours where the solutions are, with"
          + " problem.manager() or x.getManager(), or move it with array.toDevice(x.getDevice(), false).";

  /** PyTorch's words for operands, for indices, and for a layer's weights. */
  private static final Pattern MIXED_IN_ENGINE =
      Pattern.compile("on the same device|is on (cpu|cuda)|torch\\.cuda\\.\\w+Tensor");

  private static final Pattern GPU = Pattern.compile("(?:cuda|gpu)(?:[:(]?(\\d{1,4})\\)?)?");

  private Devices() {}

  public static Device parse(String name) {
    String plain = name.trim().toLowerCase(Locale.ROOT);
    if (plain.equals("cpu") || plain.equals("cpu()")) {
      return Device.cpu();
    }
    var gpu = GPU.matcher(plain);
    if (!gpu.matches()) {
      throw new IllegalArgumentException(
          "Unknown device \"" + name + "\": write \"cpu\", \"cuda\" or \"cuda:0\".");
    }
    return Device.gpu(gpu.group(1) == null ? 0 : Integer.parseInt(gpu.group(1)));
  }

  public static String name(Device device) {
    return device.isGpu() ? "cuda:" + device.getDeviceId() : device.getDeviceType();
  }

  static boolean areMixedIn(Exception failure) {
    return failure instanceof EngineException
        && MIXED_IN_ENGINE.matcher(String.valueOf(failure.getMessage())).find();
  }

  public static int gpuCount() {
    return Engines.engine().getGpuCount();
  }

  public static Device requirePresent(Device device) {
    return requirePresent(device, Devices::gpuCount);
  }

  /** Refuses in one line what the engine would refuse in pages. */
  public static Device requirePresent(Device device, IntSupplier gpuCount) {
    if (device.equals(Device.cpu())) {
      return device;
    }
    int gpus = gpuCount.getAsInt();
    if (device.isGpu() && device.getDeviceId() < gpus) {
      return device;
    }
    String found =
        IntStream.range(0, gpus).mapToObj(i -> ", cuda:" + i).collect(Collectors.joining());
    throw new IllegalArgumentException(
        "There is no device " + name(device) + " here. Devices found: cpu" + found + ".");
  }
}
