package dev.evobook.internal.checkpoint;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Named values on their way to or from a checkpoint. Each method takes the current value and
 * returns the one to use from now on: the same when saving, the stored one when restoring. So one
 * list of fields serves both directions. The names are part of the file format.
 */
public final class State {
  private final Map<String, Object> entries;
  private final @Nullable Backend restoreTo;
  private final String prefix;

  private State(Map<String, Object> entries, @Nullable Backend restoreTo, String prefix) {
    this.entries = entries;
    this.restoreTo = restoreTo;
    this.prefix = prefix;
  }

  public static Map<String, Object> capture(Stateful source) {
    Map<String, Object> entries = new LinkedHashMap<>();
    source.visit(new State(entries, null, ""));
    return entries;
  }

  /** Lets all matrices of the source outlive the step. */
  public static void retain(Stateful source) {
    for (Object value : capture(source).values()) {
      if (value instanceof Matrix matrix) {
        matrix.retain();
      } else if (value instanceof FlatEntry flat) {
        flat.matrix().retain();
      }
    }
  }

  /** A state that gives out the entries, with its matrices on {@code backend}. */
  public static State restoring(Map<String, Object> entries, Backend backend) {
    return new State(entries, backend, "");
  }

  public boolean isRestoring() {
    return restoreTo != null;
  }

  /** The part whose names start with {@code name} and a dot. */
  public State within(String name) {
    return new State(entries, restoreTo, prefix + name + ".");
  }

  /**
   * As {@link #within} for a part that never changes as long as {@code owner} is the same object,
   * so that a file which has it already need not be given it again.
   */
  public void unchanging(String name, Object owner, Stateful part) {
    if (restoreTo == null) {
      entries.put(prefix + name + ".", new UnchangingPart(owner, part));
    } else {
      part.visit(within(name));
    }
  }

  /** This state, with restored matrices left on the Java heap. */
  public State onHost() {
    return new State(entries, restoreTo == null ? null : Backend.host(), prefix);
  }

  /** Whether the stored data has the entry: a field added in a later release keeps its default. */
  public boolean has(String name) {
    return restoreTo == null || entries.containsKey(prefix + name);
  }

  public double number(String name, double value) {
    return pass(name, value, Double.class);
  }

  public long whole(String name, long value) {
    return pass(name, value, Long.class);
  }

  public int integer(String name, int value) {
    return Math.toIntExact(whole(name, value));
  }

  public boolean flag(String name, boolean value) {
    return whole(name, value ? 1 : 0) != 0;
  }

  public String text(String name, String value) {
    return pass(name, value, String.class);
  }

  public List<String> texts(String name, List<String> values) {
    return List.of(pass(name, values.toArray(String[]::new), String[].class));
  }

  public <E extends Enum<E>> E choice(String name, E value) {
    return Enum.valueOf(value.getDeclaringClass(), text(name, value.name()));
  }

  public double[] numbers(String name, double[] values) {
    return passArray(name, values, double[].class, double[]::clone);
  }

  public long[] wholes(String name, long[] values) {
    return passArray(name, values, long[].class, long[]::clone);
  }

  /** Stores a matrix as {@link #numbers(String, double[])} does, so it is restored as one row. */
  public Matrix numbers(String name, Matrix values) {
    return passFlat(name, new FlatEntry(values, false), () -> numbers(name, new double[0]));
  }

  /** As {@link #numbers(String, Matrix)} for a column, which is restored as one. */
  public Matrix column(String name, Matrix values) {
    Matrix passed = numbers(name, values);
    return restoreTo == null ? passed : passed.transpose().retain();
  }

  /** Stores a matrix as {@link #wholes(String, long[])} does, so it is restored as one row. */
  public Matrix wholes(String name, Matrix values) {
    return passFlat(
        name,
        new FlatEntry(values, true),
        () -> Arrays.stream(wholes(name, new long[0])).asDoubleStream().toArray());
  }

  public byte[] bytes(String name, byte[] values) {
    return passArray(name, values, byte[].class, byte[]::clone);
  }

  public int[] integers(String name, int[] values) {
    return Arrays.stream(wholes(name, Arrays.stream(values).asLongStream().toArray()))
        .mapToInt(Math::toIntExact)
        .toArray();
  }

  public Matrix matrix(String name, Matrix value) {
    return Objects.requireNonNull(pass(name, value, Matrix.class, this::place));
  }

  public @Nullable Matrix optionalMatrix(String name, @Nullable Matrix value) {
    boolean present = restoreTo == null ? value != null : has(name);
    return present ? matrix(name, value == null ? Backend.host().row() : value) : null;
  }

  public void random(String name, Rng rng) {
    rng.setState(bytes(name, rng.state()));
  }

  private Matrix place(Matrix matrix) {
    return Objects.requireNonNull(restoreTo).place(matrix).retain();
  }

  private Matrix passFlat(String name, FlatEntry flat, Supplier<double[]> fromFile) {
    if (restoreTo == null) {
      return pass(name, flat, FlatEntry.class).matrix();
    }
    return place(
        entries.get(prefix + name) instanceof FlatEntry held
            ? held.matrix().reshape(1, held.matrix().rows() * held.matrix().cols())
            : Backend.host().row(fromFile.get()));
  }

  private <T> T passArray(String name, T values, Class<T> type, UnaryOperator<T> copy) {
    if (restoreTo != null) {
      return pass(name, values, type, copy);
    }
    pass(name, copy.apply(values), type);
    return values;
  }

  private <T> T pass(String name, T value, Class<T> type) {
    return pass(name, value, type, UnaryOperator.identity());
  }

  private <T> T pass(String name, T value, Class<T> type, UnaryOperator<T> onRestore) {
    if (restoreTo == null) {
      entries.put(prefix + name, value);
      return value;
    }
    Object stored = entries.get(prefix + name);
    if (!type.isInstance(stored)) {
      throw new IllegalArgumentException("it lacks the entry \"" + prefix + name + "\"");
    }
    return onRestore.apply(type.cast(stored));
  }
}
