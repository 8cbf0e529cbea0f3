package dev.evobook.spark.internal;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.matrix.HostMatrix;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A matrix on its way to another JVM. FLOAT32 takes half the bytes. */
final class FlatMatrix implements Serializable {
  private static final long serialVersionUID = 1;

  private final int rows;
  private final int cols;
  private final double[] doubles;
  private final float @Nullable [] floats;

  FlatMatrix(HostMatrix matrix) {
    rows = matrix.rows();
    cols = matrix.cols();
    double[] values = matrix.doubles();
    floats = matrix.dataType() == DataType.FLOAT32 ? new float[values.length] : null;
    doubles = floats == null ? values : new double[0];
    for (int i = 0; floats != null && i < values.length; i++) {
      floats[i] = (float) values[i];
    }
  }

  private Object readResolve() {
    float[] narrow = floats;
    if (narrow == null) {
      return HostMatrix.wrap(rows, cols, doubles);
    }
    double[] values = new double[narrow.length];
    Arrays.setAll(values, i -> narrow[i]);
    return HostMatrix.wrap(rows, cols, values).toType(DataType.FLOAT32);
  }
}
