package dev.evobook.internal.array;

import ai.djl.ndarray.types.DataType;
import org.jspecify.annotations.Nullable;

/**
 * The two passes over a wide FLOAT32 population, in float arithmetic. The JIT turns these loops
 * into vector instructions, which it does not do for a conversion between float and double.
 */
final class FloatKernels {

  private static final ThreadLocal<FloatGaussian> GAUSSIANS =
      ThreadLocal.withInitial(FloatGaussian::new);

  private FloatKernels() {}

  static boolean suit(DataType type, int cols) {
    return type == DataType.FLOAT32 && cols >= HostElementwise.LEAST_VECTOR;
  }

  /** See {@link HostSampling#sample}. */
  static void sample(
      long seed, int first, double[] center, double[] scale, int uses, HostMatrix result) {
    int cols = result.cols;
    float[] middle = narrow(center);
    float[] width = narrow(scale);
    Parallel.over(
        (result.rows + uses - 1) / uses,
        cols,
        (from, to) -> {
          float[] noise = new float[cols + cols % 2];
          FloatGaussian gaussian = GAUSSIANS.get();
          gaussian.start(seed, first / uses + from, noise.length / 2);
          float[] solution = new float[cols];
          for (int draw = from; draw < to; draw++) {
            gaussian.next(noise);
            for (int use = 0; use < uses && draw * uses + use < result.rows; use++) {
              shift(middle, width, noise, use == 0 ? 1 : -1, solution);
              System.arraycopy(solution, 0, result.store, (draw * uses + use) * cols, cols);
            }
          }
        });
  }

  /** See {@link Matrix#moments}. Null if float's range was not enough. */
  static Matrix.@Nullable Moments moments(
      HostMatrix samples, double[] center, double[] scale, double[] weights, int groups) {
    int cols = samples.cols;
    float[] middle = narrow(center);
    float[] inverse = new float[cols];
    for (int i = 0; i < cols; i++) {
      inverse[i] = (float) (1 / scale[i]);
    }
    double unit = Math.max(Double.MIN_NORMAL, Backend.host().row(weights).abs().largest());
    HostMatrix firsts = HostMatrix.allocate(groups, cols, DataType.FLOAT32);
    HostMatrix seconds = HostMatrix.allocate(groups, cols, DataType.FLOAT32);
    Parallel.over(
        groups,
        (long) samples.rows * cols / groups / 4,
        (from, to) -> {
          float[] row = new float[cols];
          for (int group = from; group < to; group++) {
            float[] firstSum = new float[cols];
            float[] secondSum = new float[cols];
            for (int i = (int) ((long) samples.rows * group / groups);
                i < samples.rows * (group + 1L) / groups;
                i++) {
              System.arraycopy(samples.store, i * cols, row, 0, cols);
              accumulate(row, middle, inverse, (float) (weights[i] / unit), firstSum, secondSum);
            }
            System.arraycopy(firstSum, 0, firsts.store, group * cols, cols);
            System.arraycopy(secondSum, 0, seconds.store, group * cols, cols);
          }
        });
    Matrix.Moments sums =
        new Matrix.Moments(firsts.columnSums().mul(unit), seconds.columnSums().mul(unit));
    return Double.isFinite(sums.first().sum() + sums.second().sum()) ? sums : null;
  }

  private static void shift(float[] center, float[] scale, float[] noise, float sign, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = center[i] + noise[i] * scale[i] * sign;
    }
  }

  private static void accumulate(
      float[] row,
      float[] center,
      float[] inverse,
      float weight,
      float[] firstSum,
      float[] secondSum) {
    for (int i = 0; i < row.length; i++) {
      float z = (row[i] - center[i]) * inverse[i];
      firstSum[i] += weight * z;
      secondSum[i] += weight * z * z;
    }
  }

  private static float[] narrow(double[] values) {
    return (float[]) HostMatrix.wrap(1, values.length, values).toType(DataType.FLOAT32).store;
  }
}
