package dev.evobook.internal.history;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import java.util.Arrays;

/** One key's numbers, from the step at which it first appeared. */
final class Column implements Stateful {
  private int start;
  private int size;
  private double[] values = new double[16];

  Column(int start) {
    this.start = start;
  }

  void set(int row, double value) {
    int index = row - start;
    if (index >= values.length) {
      values = Arrays.copyOf(values, Math.max(index + 16, values.length + values.length / 4));
    }
    Arrays.fill(values, size, index, Double.NaN);
    values[index] = value;
    size = index + 1;
  }

  /** All {@code rows} values, NaN where the key was absent. */
  double[] toArray(int rows) {
    double[] all = new double[rows];
    Arrays.fill(all, Double.NaN);
    System.arraycopy(values, 0, all, start, size);
    return all;
  }

  int end() {
    return start + size;
  }

  boolean fits(int rows) {
    return start >= 0 && (long) start + size <= rows;
  }

  double last() {
    return size == 0 ? 0 : values[size - 1];
  }

  @Override
  public void visit(State state) {
    start = state.integer("start", start);
    values = state.numbers("values", Arrays.copyOf(values, size));
    size = values.length;
  }
}
