package dev.evobook.spark.internal;

import dev.evobook.internal.Facade;
import dev.evobook.problem.Problem;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The fields by which an object is copied when its class is not serializable. */
final class Fields {
  /** Evobook's public classes and DJL's losses, whose fields are plain data. */
  private static final Pattern KNOWN =
      Pattern.compile(
          "dev\\.evobook\\.(?!.*internal\\.).*|ai\\.djl\\.training\\.(loss|evaluator)\\..*");

  private Fields() {}

  /** Other libraries' objects are left alone: they may hold pointers, files or threads. */
  static boolean isCopied(Object value, Origins origins) {
    Class<?> type = value.getClass();
    if (value instanceof Problem) {
      return true;
    } else if (value instanceof Serializable
        || value instanceof Facade<?>
        || type.isRecord()
        || type.isHidden()) {
      return false;
    }
    Predicate<Class<?>> known =
        owner -> origins.isOwn(owner) || KNOWN.matcher(owner.getName()).matches();
    return known.test(type) && of(type).stream().map(Field::getDeclaringClass).allMatch(known);
  }

  /** In the same order on any JVM. Problem's own are left to {@link ProblemOutline}. */
  static List<Field> of(Class<?> type) {
    return between(type, Problem.class);
  }

  static List<Field> between(Class<?> type, Class<?> above) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> owner = type; owner != null && owner != above; owner = owner.getSuperclass()) {
      Arrays.stream(owner.getDeclaredFields())
          .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
          .sorted(Comparator.comparing(Field::getName))
          .forEach(fields::add);
    }
    return fields;
  }

  static Object[] read(List<Field> fields, Object owner) {
    return fields.stream().map(field -> read(field, owner)).toArray();
  }

  static @Nullable Object read(Field field, @Nullable Object owner) {
    try {
      field.setAccessible(true);
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  static void write(List<Field> fields, Object owner, Object[] values)
      throws IllegalAccessException {
    for (int i = 0; i < values.length; i++) {
      fields.get(i).setAccessible(true);
      fields.get(i).set(owner, values[i]);
    }
  }
}
