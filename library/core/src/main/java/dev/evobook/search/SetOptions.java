package dev.evobook.search;

import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.support.Text;
import dev.evobook.problem.Problem;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the options that a user has set, by holding a builder's fields against a new builder's. */
final class SetOptions {
  private SetOptions() {}

  /** Each option's name, and its value as it would be typed. */
  static Map<String, String> of(SearcherBuilder<?> builder, Problem problem) {
    Map<String, String> options = new TreeMap<>();
    try {
      var constructor = builder.getClass().getDeclaredConstructor(Problem.class);
      constructor.setAccessible(true);
      Object usual = constructor.newInstance(problem);
      for (Class<?> type = builder.getClass();
          type != SearcherBuilder.class;
          type = type.getSuperclass()) {
        for (Field field : type.getDeclaredFields()) {
          field.setAccessible(true);
          String name = optionOf(field, builder.getClass());
          String value = typed(field.get(builder));
          if (name != null && !value.equals(typed(field.get(usual)))) {
            options.put(name, value);
          }
        }
      }
    } catch (NoSuchMethodException madeWithMoreThanAProblem) {
      return options;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return options;
  }

  /** A field has the name of its option, or a shorter or plural form of it. */
  private static @Nullable String optionOf(Field field, Class<?> builder) {
    String own = field.getName();
    return Modifier.isStatic(field.getModifiers())
        ? null
        : Arrays.stream(builder.getMethods())
            .filter(method -> method.isAnnotationPresent(Option.class))
            .map(Method::getName)
            .filter(name -> name.startsWith(own) || own.equals(name + "s"))
            .min(Comparator.comparingInt(String::length))
            .orElse(null);
  }

  private static String typed(@Nullable Object value) {
    if (value instanceof Enum<?> choice) {
      return '"' + choice.name().toLowerCase(Locale.ROOT) + '"';
    }
    if (value instanceof Number number) {
      return Text.number(number.doubleValue());
    }
    if (value instanceof Matrix matrix) {
      return typed(matrix.toDoubles());
    }
    if (value instanceof double[] numbers) {
      String preview = Text.preview(numbers);
      return preview.substring(1, preview.length() - 1);
    }
    if (value instanceof Object[] items) {
      return typed(Arrays.asList(items));
    }
    if (value instanceof Collection<?> items) {
      return items.stream().limit(6).map(SetOptions::typed).collect(Collectors.joining(", "));
    }
    // Code has no text that lasts from one JVM to the next.
    String text = String.valueOf(value);
    return text.matches("(?s).*(\\$\\$Lambda|@\\p{XDigit}+).*") ? "..." : text;
  }
}
