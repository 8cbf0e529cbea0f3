package dev.evobook.internal.history;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.internal.support.Checks;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a status: Doubles, Tensors, and whatever else hooks returned. It is filled by one
 * thread and never changed once a status shows it.
 */
public final class StatusEntries {
  private final Map<String, Object> values;
  private final Set<String> hookKeys;

  public StatusEntries() {
    this(new LinkedHashMap<>(), new LinkedHashSet<>());
  }

  private StatusEntries(Map<String, Object> values, Set<String> hookKeys) {
    this.values = values;
    this.hookKeys = hookKeys;
  }

  public Map<String, Object> values() {
    return values;
  }

  public Set<String> hookKeys() {
    return hookKeys;
  }

  public void number(String key, double value) {
    values.put(key, value);
  }

  /** Adds a row as an array of one dimension. */
  public void vector(String key, Matrix row) {
    values.put(key, Tensor.of(row, row.cols()));
  }

  public void array(String key, Tensor tensor) {
    values.put(key, tensor);
  }

  /**
   * A copy with hooks' outputs added. A later hook may replace an earlier one's, but no built-in.
   */
  public StatusEntries with(Map<String, Object> outputs) {
    if (outputs.isEmpty()) {
      return this;
    }
    StatusEntries joined =
        new StatusEntries(new LinkedHashMap<>(values), new LinkedHashSet<>(hookKeys));
    outputs.forEach(
        (key, value) -> {
          if (values.containsKey(key) && !hookKeys.contains(key)) {
            throw new IllegalArgumentException(
                "A hook returned the key \""
                    + key
                    + "\", which is built in. Give its value another name.");
          }
          joined.values.put(key, value);
          joined.hookKeys.add(key);
        });
    return joined;
  }

  /**
   * What a hook returned, as values that nothing can change or free. Call it in the hook's scope.
   */
  public static Map<String, Object> freeze(@Nullable Map<String, ?> outputs) {
    if (outputs == null) {
      return Map.of();
    }
    Reclaimer.keepArraysIn(outputs);
    Map<String, Object> frozen = new LinkedHashMap<>();
    outputs.forEach(
        (key, value) -> {
          if (value != null) {
            frozen.put(Checks.present("A key that a hook returns", key), freezeValue(value));
          }
        });
    return frozen;
  }

  private static Object freezeValue(Object value) {
    if (value instanceof Number number) {
      return number.doubleValue();
    } else if (value instanceof double[] numbers) {
      return Tensor.of(Backend.host().row(numbers.clone()), numbers.length);
    } else if (value instanceof NDArray array) {
      double[] numbers = Shapes.flatten(array);
      int[] shape = Arrays.stream(array.getShape().getShape()).mapToInt(Math::toIntExact).toArray();
      return numbers.length == 1
          ? Double.valueOf(numbers[0])
          : Tensor.of(Backend.host().row(numbers), shape);
    }
    return value;
  }

  /** Passes numbers, arrays and strings through a checkpoint; hooks' other objects stay behind. */
  public StatusEntries visit(State state) {
    StatusEntries visited = new StatusEntries();
    List<String> storable =
        values.keySet().stream().filter(key -> !kindOf(values.get(key)).isEmpty()).toList();
    List<String> keys = state.texts("keys", storable);
    for (int i = 0; i < keys.size(); i++) {
      State entry = state.within(Integer.toString(i));
      Object value = state.isRestoring() ? null : values.get(keys.get(i));
      visited.values.put(
          keys.get(i),
          switch (entry.text("kind", kindOf(value))) {
            case "number" ->
                Double.valueOf(entry.number("value", value instanceof Double number ? number : 0));
            case "text" -> entry.text("value", String.valueOf(value));
            default -> Tensor.visit(entry, (Tensor) value);
          });
    }
    visited.hookKeys.addAll(
        state.texts("hook_keys", storable.stream().filter(hookKeys::contains).toList()));
    return state.isRestoring() ? visited : this;
  }

  public static IllegalArgumentException unknownKey(String key, Collection<String> known) {
    return new IllegalArgumentException(
        "Unknown key \""
            + key
            + "\". Known keys: "
            + (known.isEmpty() ? "none yet" : String.join(", ", known))
            + ". A hook's keys appear once it has run.");
  }

  private static String kindOf(@Nullable Object value) {
    return value instanceof Double
        ? "number"
        : value instanceof Tensor ? "array" : value instanceof String ? "text" : "";
  }
}
