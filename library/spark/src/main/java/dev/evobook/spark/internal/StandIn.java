package dev.evobook.spark.internal;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.memory.Devices;
import dev.evobook.internal.memory.Reclaimer;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objenesis.ObjenesisStd;

/** Travels in place of a value that Java cannot serialize, and becomes its copy on arrival. */
interface StandIn extends Serializable {
  Object restore(Surroundings here) throws ReflectiveOperationException;

  /** A stream does not ask a replacement how to serialize it, as a lambda would need. */
  record Envelope(StandIn standIn) implements Serializable {}

  /** The value itself, or what travels in its place. */
  static Object serializable(Object value) throws NotSerializableException {
    if (value instanceof Serializable) {
      return value;
    }
    StandIn standIn = of(value);
    if (standIn != null) {
      return new Envelope(standIn);
    }
    Object copy = value.getClass().getClassLoader() == null ? view(value) : null;
    if (copy != null) {
      return copy;
    }
    throw new NotSerializableException(
        value.getClass().isHidden()
            ? "a lambda whose interface is not Serializable. Write it as a method, or give it a type such as Fitness.Plain"
            : "an object of the class "
                + Origins.nameOf(value.getClass())
                + ", which is not Serializable. Pass its data as arrays, collections or records, or make it inside the function");
  }

  /** An object with empty fields, which a {@link Step.Filling} sets later: so cycles survive. */
  static Envelope blank(Class<?> type) {
    return new Envelope(here -> new ObjenesisStd(false).newInstance(type));
  }

  private static @Nullable StandIn of(Object value) {
    if (value instanceof NDArray array) {
      byte[] encoded = array.encode();
      String device = Devices.name(array.getDevice());
      return here -> Reclaimer.keep(NDArray.decode(here.managerOn(device), encoded));
    } else if (value instanceof NDManager manager) {
      String device = Devices.name(manager.getDevice());
      return here -> here.managerOn(device);
    } else if (value instanceof Device device) {
      String name = Devices.name(device);
      return here -> here.relocate().apply(Devices.parse(name));
    } else if (value instanceof Shape shape) {
      long[] sizes = shape.getShape();
      return here -> new Shape(sizes);
    } else if (value instanceof Path path
        && path.getFileSystem().equals(FileSystems.getDefault())) {
      String name = path.toAbsolutePath().toString();
      return here -> Path.of(name);
    } else if (value instanceof Optional<?> optional) {
      Object content = optional.orElse(null);
      return here -> Optional.ofNullable(content);
    }
    return value instanceof Record ? ofRecord(value) : null;
  }

  private static StandIn ofRecord(Object original) {
    Class<?> type = original.getClass();
    List<Field> byName = Fields.of(type);
    List<Field> fields =
        Arrays.stream(type.getRecordComponents())
            .flatMap(
                component ->
                    byName.stream().filter(field -> field.getName().equals(component.getName())))
            .toList();
    Class<?>[] types = fields.stream().map(Field::getType).toArray(Class<?>[]::new);
    Object[] values = Fields.read(fields, original);
    return here -> {
      Constructor<?> canonical = type.getDeclaredConstructor(types);
      canonical.setAccessible(true);
      return canonical.newInstance(values);
    };
  }

  /** A copy of one of the JDK's views of a collection, such as a sublist or a map's keys. */
  private static @Nullable Object view(Object value) {
    if (value instanceof SortedSet<?> sorted) {
      return new TreeSet<>(sorted);
    } else if (value instanceof Set<?> set) {
      return new LinkedHashSet<>(set);
    } else if (value instanceof Collection<?> items) {
      return new ArrayList<>(items);
    }
    return value instanceof Map.Entry<?, ?> entry ? new AbstractMap.SimpleEntry<>(entry) : null;
  }
}
