package dev.evobook.chart.internal.xchart;

import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.markers.Marker;

/**
 * What a user has changed in a styler, and which of it no figure shows. Each field of the styler is
 * compared, so a setting that nothing here asks for is named, whatever XChart adds in future.
 */
final class StylerChanges {
  private final Map<String, @Nullable Object> before;
  private final Map<String, @Nullable Object> after;
  private final Set<String> honoured = new HashSet<>();
  private final Set<String> others = new LinkedHashSet<>();

  StylerChanges(Map<String, @Nullable Object> before, Styler after) {
    this.before = before;
    this.after = valuesOf(after);
  }

  /** The changes since the styler was given its theme. */
  static StylerChanges sinceNew(Styler styler) {
    try {
      Class<?> type = styler.getClass();
      Styler fresh = (Styler) type.getConstructor().newInstance();
      fresh.setTheme(styler.getTheme());
      StylerChanges changes = new StylerChanges(valuesOf(fresh), styler);
      // Some charts change these themselves, and they do nothing unless tool tips are shown.
      changes.takeIf(!styler.isToolTipsAlwaysVisible(), "toolTipBackgroundColor");
      changes.takeIf(!styler.isToolTipsAlwaysVisible(), "toolTipFont");
      return changes;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static Map<String, @Nullable Object> valuesOf(Styler styler) {
    Map<String, @Nullable Object> values = new TreeMap<>();
    for (Class<?> type = styler.getClass(); type != null; type = type.getSuperclass()) {
      for (var field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !values.containsKey(field.getName())) {
          values.put(field.getName(), copyOf(read(styler, field.getName())));
        }
      }
    }
    return values;
  }

  /** Themes make new markers and strokes at each call, which are equal in all but identity. */
  private static @Nullable Object copyOf(@Nullable Object value) {
    if (value instanceof Object[] array) {
      return Arrays.stream(array).map(StylerChanges::copyOf).toList();
    }
    if (value instanceof double[] numbers) {
      return Arrays.stream(numbers).boxed().toList();
    }
    if (value instanceof Map<?, ?> map) {
      Map<Object, Object> copy = new HashMap<>(map);
      copy.values().removeIf(Objects::isNull);
      return copy;
    }
    return value instanceof Marker ? value.getClass() : value;
  }

  /** A field for which XChart has no getter. */
  static @Nullable Object read(Object owner, String name) {
    for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
      for (var field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          try {
            field.setAccessible(true);
            return field.get(owner);
          } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
          }
        }
      }
    }
    throw new IllegalStateException("This version of XChart has no field " + name + ".");
  }

  boolean has(String field) {
    if (!after.containsKey(field)) {
      throw new IllegalStateException("This version of XChart has no setting " + field + ".");
    }
    return !Objects.equals(before.get(field), after.get(field));
  }

  /** Whether any of these was changed. The caller shows them all. */
  boolean take(String... fields) {
    honoured.addAll(List.of(fields));
    return Arrays.stream(fields).filter(this::has).count() > 0;
  }

  /** Counts a setting as shown if it asks for what every figure is like. */
  void takeIf(boolean soAlready, String field) {
    if (soAlready) {
      take(field);
    }
  }

  /** Names something that the figure cannot show, other than a whole setting of the styler. */
  void cannotShow(String what) {
    others.add(what);
  }

  /** The settings under the names of their setters, and then the rest. */
  List<String> unshown() {
    return Stream.concat(
            after.keySet().stream()
                .filter(field -> has(field) && !honoured.contains(field))
                .map(field -> field.replaceFirst("^is(?=[A-Z])", "").replaceFirst("Map$", ""))
                .map(name -> "set" + Character.toUpperCase(name.charAt(0)) + name.substring(1)),
            others.stream())
        .toList();
  }
}
