package dev.evobook.internal.array;

import ai.djl.ndarray.types.DataType;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * How a population was sampled on the host: enough for another JVM to make the same rows again. A
 * matrix carries its draw, and an edited batch is another matrix, so a draw cannot go stale.
 */
public interface Draw extends Serializable {
  /** The rows from {@code from} up to, not including, {@code to}. */
  HostMatrix rows(int from, int to);

  /** The rows of {@link Backend#sample}. */
  static Draw diagonal(
      long seed, double[] center, double[] scale, boolean mirrored, DataType type) {
    return (from, to) -> {
      int first = mirrored ? from - from % 2 : from;
      HostMatrix rows = HostSampling.sample(seed, first, to - first, center, scale, mirrored, type);
      return first == from ? rows : rows.takeRows(IntStream.range(1, rows.rows).toArray());
    };
  }

  /** These rows in another data type. */
  default Draw toType(DataType type) {
    return (from, to) -> rows(from, to).toType(type);
  }

  /** These rows inside bounds. */
  default Draw clip(double[] lower, double[] upper) {
    return (from, to) ->
        rows(from, to).clip(Backend.host().row(lower), Backend.host().row(upper)).toHost();
  }
}
