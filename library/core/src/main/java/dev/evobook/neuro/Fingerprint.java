package dev.evobook.neuro;

import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import java.lang.constant.Constable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The layers of an initialized block, their settings and the shapes of their parameters, as text
 * that is the same in any JVM. It tells whether a factory still builds what it once did.
 */
final class Fingerprint {
  private Fingerprint() {}

  static String of(Block block) {
    List<Parameter> parameters = block.getDirectParameters().values();
    return block.getClass().getName()
        + settings(block)
        + parameters.stream()
            .map(one -> one.getArray().getShape() + " " + one.requiresGradient())
            .toList()
        + block.getChildren().values().stream().map(Fingerprint::of).toList();
  }

  private static String settings(Object owner) {
    return Stream.<Class<?>>iterate(
            owner.getClass(), type -> type != Object.class, Class::getSuperclass)
        .flatMap(
            type ->
                Arrays.stream(type.getDeclaredFields())
                    .sorted(Comparator.comparing(Field::getName)))
        .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
        .filter(Field::trySetAccessible)
        .map(field -> setting(read(field, owner)))
        .toList()
        .toString();
  }

  /** A lambda's settings are the values that it captured, such as the slope of a leaky ReLU. */
  private static String setting(@Nullable Object value) {
    if (value instanceof Constable && value instanceof Number number) {
      // The digits that a real number prints as depend on the JDK.
      return Double.toHexString(number.doubleValue());
    } else if (value instanceof Constable || value instanceof Shape) {
      // DJL names a layer after its lambda's class, whose number differs from JVM to JVM.
      return value.toString().replaceFirst("\\$\\$Lambda.*", "");
    }
    return value != null && value.getClass().isHidden() ? settings(value) : "";
  }

  private static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
