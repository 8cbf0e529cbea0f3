package dev.evobook.spark.internal;

import ai.djl.Device;
import dev.evobook.internal.call.Job;
import dev.evobook.internal.memory.ArrayScope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A function on an executor. It is unpacked once, and lasts as long as Spark keeps its bytes. */
public final class Unpacked {
  // An array is a key by its identity. Tasks with different GPUs need copies of their own.
  private static final Map<byte[], Map<List<Device>, OwnClasses>> LOADERS = new WeakHashMap<>();
  private static final Map<byte[], Map<ClassLoader, Unpacked>> FUNCTIONS = new WeakHashMap<>();
  private static final Map<byte[], List<?>> DATA = new WeakHashMap<>();

  private final OwnClasses loader;
  private final List<Step> settings = new ArrayList<>();
  private final Job.Task task;

  private Unpacked(byte[] state, OwnClasses loader, Surroundings here)
      throws IOException, ReflectiveOperationException {
    this.loader = loader;
    try (Arrival in = new Arrival(state, loader, here)) {
      Object next = in.readObject();
      for (; next instanceof Step step; next = in.readObject()) {
        step.take();
        if (step instanceof Step.Setting) {
          settings.add(step);
        }
      }
      task = (Job.Task) next;
    }
  }

  /** New values for the same code keep its classes, and so what the JIT has made of them. */
  public static synchronized Unpacked of(
      byte[] code, byte[] state, Surroundings here, List<Device> gpus) {
    OwnClasses loader =
        LOADERS
            .computeIfAbsent(code, key -> new HashMap<>())
            .computeIfAbsent(gpus, key -> new OwnClasses(code));
    Unpacked function =
        FUNCTIONS
            .computeIfAbsent(state, key -> new HashMap<>())
            .computeIfAbsent(
                loader, key -> ArrayScope.call(() -> new Unpacked(state, loader, here)));
    // A late task of a cancelled job may have brought older values.
    if (!function.equals(loader.filledBy)) {
      function.settings.forEach(setting -> ArrayScope.run(setting::take));
      loader.filledBy = function;
    }
    return function;
  }

  /** The matrices of {@link Parcel#data}, which new values of variables go on sharing. */
  public static synchronized List<?> data(byte[] bytes) {
    return DATA.computeIfAbsent(
        bytes, key -> (List<?>) Wire.read(key, Unpacked.class.getClassLoader()));
  }

  public Job.Task task() {
    return task;
  }

  /** Runs work that calls the function. */
  public <T> T run(Supplier<T> work) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      return work.get();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  private static final class Arrival extends Wire.Input {
    private final Surroundings here;

    Arrival(byte[] bytes, ClassLoader loader, Surroundings here) throws IOException {
      super(bytes, loader);
      this.here = here;
      enableResolveObject(true);
    }

    @Override
    protected Object resolveObject(Object value) throws IOException {
      try {
        return value instanceof StandIn.Envelope envelope
            ? envelope.standIn().restore(here)
            : value;
      } catch (ReflectiveOperationException e) {
        throw new IOException(Objects.requireNonNullElse(e.getCause(), e));
      }
    }
  }

  /** Prefers the classes that were sent: in an embedded Spark, the parent has the originals. */
  private static final class OwnClasses extends ClassLoader {
    private final Map<?, ?> classes;
    private @Nullable Unpacked filledBy;

    OwnClasses(byte[] code) {
      super(Thread.currentThread().getContextClassLoader());
      classes = (Map<?, ?>) Wire.read(code, getParent());
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      if (!(classes.get(name) instanceof byte[] bytes)) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
    }
  }
}
