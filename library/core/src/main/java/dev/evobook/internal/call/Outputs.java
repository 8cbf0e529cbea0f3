package dev.evobook.internal.call;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.matrix.Shapes;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The named results of one evaluation: numbers, texts, and the residuals of a fit. Immutable. */
public final class Outputs implements Serializable {
  public static final Outputs NONE = new Outputs(List.of(), new double[0], Map.of(), new double[0]);

  private static final long serialVersionUID = 1;

  @SuppressWarnings("serial") // The JDK's immutable collections are serializable.
  private final List<String> names;

  /** NaN for a text. */
  private final double[] numbers;

  @SuppressWarnings("serial")
  private final Map<String, String> texts;

  private final double[] residuals;

  /** Takes over the arrays. */
  public Outputs(
      List<String> names, double[] numbers, Map<String, String> texts, double[] residuals) {
    this.names = List.copyOf(names);
    this.numbers = numbers;
    this.texts = Map.copyOf(texts);
    this.residuals = residuals;
  }

  /** Reads a map or a record. Truth values become 1 and 0, and null counts as absent. */
  public static Outputs of(@Nullable Object returned) {
    if (returned instanceof Outputs outputs) {
      return outputs;
    }
    Map<String, @Nullable Object> entries = entriesOf(returned);
    entries.values().removeIf(Objects::isNull);
    List<String> names = List.copyOf(entries.keySet());
    double[] numbers = new double[names.size()];
    Map<String, String> texts = new HashMap<>();
    for (int i = 0; i < numbers.length; i++) {
      Object value = entries.get(names.get(i));
      if (value instanceof Number number) {
        numbers[i] = number.doubleValue();
      } else if (value instanceof Boolean truth) {
        numbers[i] = truth ? 1 : 0;
      } else if (value instanceof NDArray array && array.size() == 1) {
        numbers[i] = Shapes.flatten(array)[0];
      } else {
        numbers[i] = Double.NaN;
        texts.put(names.get(i), textOf(value));
      }
    }
    return new Outputs(names, numbers, texts, NONE.residuals);
  }

  public List<String> names() {
    return names;
  }

  public boolean has(String name) {
    return names.contains(name);
  }

  /** NaN if the output is absent or a text. */
  public double number(String name) {
    int index = names.indexOf(name);
    return index < 0 ? Double.NaN : numbers[index];
  }

  public Map<String, String> texts() {
    return texts;
  }

  /** Not to be changed. */
  public double[] residuals() {
    return residuals;
  }

  public Outputs withResiduals(double[] others) {
    return new Outputs(names, numbers, texts, others);
  }

  /** Doubles and strings. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < numbers.length; i++) {
      String text = texts.get(names.get(i));
      map.put(names.get(i), text != null ? text : Double.valueOf(numbers[i]));
    }
    return map;
  }

  /** These outputs and the others, which win where both have a name. */
  public Outputs with(Outputs others) {
    if (names.isEmpty() && residuals.length == 0) {
      return others;
    }
    if (others.names.isEmpty()) {
      return this;
    }
    Map<String, Object> joined = toMap();
    joined.putAll(others.toMap());
    return of(joined).withResiduals(residuals);
  }

  private static String textOf(@Nullable Object value) {
    String wrapped = Arrays.deepToString(new Object[] {value});
    return wrapped.substring(1, wrapped.length() - 1);
  }

  private static Map<String, @Nullable Object> entriesOf(@Nullable Object returned) {
    Map<String, @Nullable Object> entries = new LinkedHashMap<>();
    if (returned instanceof Map<?, ?> map) {
      // Map.of has another order in each JVM, and the columns of a table should not.
      Map<String, @Nullable Object> ordered =
          map instanceof LinkedHashMap ? entries : new TreeMap<>();
      map.forEach((key, value) -> ordered.put(String.valueOf(key), value));
      return ordered;
    } else if (returned instanceof Record) {
      for (RecordComponent component : returned.getClass().getRecordComponents()) {
        entries.put(component.getName(), read(component.getAccessor(), returned));
      }
      return entries;
    }
    throw new IllegalArgumentException(
        "A simulation must return named outputs, as in Map.of(\"cost\", 1.5) or a record, but returned "
            + (returned == null ? "null" : "a " + returned.getClass().getSimpleName()));
  }

  private static @Nullable Object read(Method accessor, Object record) {
    try {
      accessor.setAccessible(true);
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          "Cannot read the output \"" + accessor.getName() + "\"", e);
    }
  }
}
