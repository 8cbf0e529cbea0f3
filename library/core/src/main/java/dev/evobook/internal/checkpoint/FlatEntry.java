package dev.evobook.internal.checkpoint;

import dev.evobook.internal.matrix.Matrix;
import java.util.Arrays;

/** A matrix that a file holds as a list of numbers. It stays where it is until it is written. */
record FlatEntry(Matrix matrix, boolean whole) {
  /** A long[] or a double[]. */
  Object stored() {
    double[] values = matrix.toHost().doubles();
    return whole ? Arrays.stream(values).mapToLong(value -> (long) value).toArray() : values;
  }
}
