package dev.evobook.testing;

import ai.djl.engine.EngineException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * Stands between DJL and libtorch for {@link PretendGpus}. It keeps the device that each tensor
 * would be on, and refuses what CUDA refuses. Tensors are told from other numbers by their
 * addresses, and a device is the one kind of {@code int[]} that the library takes.
 */
final class DeviceLabels implements InvocationHandler {
  private static final int CPU = -1;

  /** These take a CPU tensor with no dimensions beside tensors on a GPU. */
  private static final Pattern ELEMENTWISE =
      Pattern.compile(
          "torch(Add|Sub|Mul|TrueDivide|Remainder|Pow|Maximum|Minimum|Eq|Neq|[GL]te?|Where)(i?)");

  private static final Set<String> RETURN_NUMBERS =
      Set.of("torchSizes", "iValueToLong", "iValueToLongList");

  private static volatile boolean libraryLoaded;

  private final Object library;
  private final Map<String, Method> natives = new ConcurrentHashMap<>();

  /** The GPU's index, or CPU, for each tensor and for each value or index that holds one. */
  private final Map<Long, Integer> devices = new ConcurrentHashMap<>();

  private final Collection<ByteBuffer> uploads = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean algebraAsked = new AtomicBoolean();
  private volatile boolean algebraLoaded;

  DeviceLabels(Object library) {
    this.library = library;
    for (Method method : library.getClass().getDeclaredMethods()) {
      natives.put(method.getName(), method);
    }
  }

  static boolean isLibraryLoaded() {
    return libraryLoaded;
  }

  @Override
  @SuppressWarnings("unchecked")
  public Object invoke(Object unused, Method method, Object[] given) throws Throwable {
    libraryLoaded = true;
    Object[] arguments = given == null ? new Object[0] : given;
    String name = method.getName();
    if (name.startsWith("torchDelete")) {
      devices.remove(arguments[0]);
      return call(method, arguments);
    }
    switch (name) {
      case "torchShowConfig" -> ((Set<String>) arguments[0]).add("CUDA");
      case "torchDevice" -> {
        int device = Objects.requireNonNullElse(devices.get(arguments[0]), CPU);
        return new int[] {device == CPU ? 0 : 1, device};
      }
      case "torchDataPtr", "torchDirectByteBuffer" -> {
        if (isOnGpu(arguments[0])) {
          throw new AssertionError("Java would read a GPU's memory as its own.");
        }
      }
      case "torchIndexAppendArray" -> {
        if (isOnGpu(arguments[1])) { // an index on the CPU suits a tensor anywhere
          devices.put((Long) arguments[0], devices.get(arguments[1]));
        }
      }
      case "torchSet" -> {
        if (isOnGpu(arguments[0])) {
          arguments[1] = upload((ByteBuffer) arguments[1]);
        }
      }
      case "torchInverse" -> {
        if (isOnGpu(arguments[0])) {
          loadAlgebra();
        }
      }
      default -> {}
    }
    return labelled(method, arguments);
  }

  private Object labelled(Method method, Object[] arguments) throws Throwable {
    String name = method.getName();
    Integer source = commonDevice(name, arguments);
    Integer asked = takeDevice(arguments);
    Object result = call(method, arguments);
    if (asked != null && !name.equals("moduleLoad")) {
      if (!asked.equals(source == null ? CPU : source)) {
        // What has moved to another device shares nothing with where it came from.
        Object shared = result;
        result = call(natives.get("tensorClone"), shared);
        call(natives.get("torchDeleteTensor"), shared);
      }
      devices.put((Long) result, asked);
    } else if (source != null && !RETURN_NUMBERS.contains(name)) {
      numbersIn(result).filter(handle -> handle != 0).forEach(made -> devices.put(made, source));
    }
    return result;
  }

  /** The device that the call asks for, which is replaced by the CPU; null if it asks for none. */
  private static Integer takeDevice(Object[] arguments) {
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i] instanceof int[] device) {
        if (device[1] >= PretendGpus.COUNT) {
          throw new EngineException("CUDA error: invalid device ordinal");
        }
        arguments[i] = new int[] {0, CPU};
        return device[0] == 0 ? CPU : device[1];
      }
    }
    return null;
  }

  /** Where the call's tensors are; null if it has none. */
  private Integer commonDevice(String name, Object[] arguments) throws Throwable {
    List<Long> tensors = new ArrayList<>();
    for (Object argument : arguments) {
      numbersIn(argument).filter(devices::containsKey).forEach(tensors::add);
    }
    Integer common = tensors.stream().map(devices::get).max(Integer::compare).orElse(null);
    for (int i = 0; i < tensors.size(); i++) {
      int device = devices.get(tensors.get(i));
      if (device != common && !(device == CPU && passesAsNumber(name, i, tensors.get(i)))) {
        throw new EngineException(
            "Expected all tensors to be on the same device, but found at least two devices, cuda:"
                + common
                + " and "
                + (device == CPU ? "cpu" : "cuda:" + device)
                + "!");
      }
    }
    return common;
  }

  private boolean passesAsNumber(String name, int position, long tensor) throws Throwable {
    var elementwise = ELEMENTWISE.matcher(name);
    return elementwise.matches()
        && (position > 0 || elementwise.group(2).isEmpty())
        && ((long[]) call(natives.get("torchSizes"), tensor)).length == 0;
  }

  /** PyTorch loads its CUDA algebra at the first call, which no other may meet (issue 90613). */
  private void loadAlgebra() throws InterruptedException {
    if (!algebraLoaded) {
      if (algebraAsked.getAndSet(true)) {
        throw new EngineException("lazy wrapper should be called at most once");
      }
      Thread.sleep(500);
      algebraLoaded = true;
    }
  }

  /** DJL drops a buffer that a GPU has copied, but here the tensor goes on using it. */
  private ByteBuffer upload(ByteBuffer values) {
    ByteBuffer copy = ByteBuffer.allocateDirect(values.capacity()).put(values.duplicate().clear());
    uploads.add(copy);
    return copy;
  }

  private boolean isOnGpu(Object handle) {
    return devices.getOrDefault(handle, CPU) != CPU;
  }

  private static LongStream numbersIn(Object value) {
    return value instanceof Long number
        ? LongStream.of(number)
        : value instanceof long[] numbers ? LongStream.of(numbers) : LongStream.empty();
  }

  private Object call(Method method, Object... arguments) throws Throwable {
    try {
      method.setAccessible(true);
      return method.invoke(library, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
