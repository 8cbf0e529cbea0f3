package dev.evobook.internal.matrix;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.random.Rng;
import org.jspecify.annotations.Nullable;

/**
 * The passes over a wide FLOAT32 population, in float arithmetic. The JIT turns these loops into
 * vector instructions, which it does not do for a conversion between float and double.
 */
final class FloatKernels {

  private static final ThreadLocal<FloatGaussian> GAUSSIANS =
      ThreadLocal.withInitial(FloatGaussian::new);

  private FloatKernels() {}

  static boolean suit(DataType type, int cols) {
    return type == DataType.FLOAT32 && cols >= HostElementwise.LEAST_VECTOR;
  }

  /**
   * See {@link HostSampling#sample}. Short rows are drawn several to a tile, since every vector
   * loop starts and ends with scalars. Tiles count from the population's first row, so any part of
   * it gets the same noise.
   */
  static void sample(
      long seed, int first, double[] center, double[] scale, int uses, HostMatrix result) {
    int cols = result.cols;
    int draws = Math.max(1, FloatGaussian.BLOCK / cols);
    int tileRows = draws * uses;
    int firstTile = first / tileRows;
    float[] middle = repeated(narrow(center), draws);
    float[] width = repeated(narrow(scale), draws);
    Parallel.over(
        (first % tileRows + result.rows + tileRows - 1) / tileRows,
        (long) draws * cols,
        (from, to) -> {
          FloatGaussian gaussian = GAUSSIANS.get();
          float[] noise = new float[draws * cols];
          float[] solutions = new float[draws * cols];
          for (int tile = firstTile + from; tile < firstTile + to; tile++) {
            gaussian.fill(Rng.derive(seed, tile), noise);
            for (int use = 0; use < uses; use++) {
              shift(middle, width, noise, use == 0 ? 1 : -1, solutions);
              writeRows(solutions, result, tile * tileRows + use - first, uses);
            }
          }
        });
  }

  /**
   * Writes every {@code stride}-th row from {@code start} on, and skips those outside the matrix.
   */
  private static void writeRows(float[] rows, HostMatrix target, int start, int stride) {
    int cols = target.cols;
    for (int at = 0, row = start;
        at < rows.length && row < target.rows;
        at += cols, row += stride) {
      if (row >= 0) {
        System.arraycopy(rows, at, target.store, row * cols, cols);
      }
    }
  }

  /**
   * See {@link Matrix#moments}. Each draw has 1 row or 2, and only its first is read. Null if
   * float's range was not enough.
   */
  static Matrix.@Nullable Moments moments(
      HostMatrix samples, double[] center, double[] scale, double[] weights, int uses, int groups) {
    int cols = samples.cols;
    long draws = (samples.rows + uses - 1L) / uses;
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
        draws * cols / groups / 2,
        (from, to) -> {
          float[] row = new float[cols];
          for (int group = from; group < to; group++) {
            float[] firstSum = new float[cols];
            float[] secondSum = new float[cols];
            for (int i = (int) (draws * group / groups) * uses;
                i < draws * (group + 1) / groups * uses;
                i += uses) {
              double own = weights[i] / unit;
              double opposite = uses == 2 && i + 1 < samples.rows ? weights[i + 1] / unit : 0;
              System.arraycopy(samples.store, i * cols, row, 0, cols);
              accumulate(
                  row,
                  middle,
                  inverse,
                  (float) (own - opposite),
                  (float) (own + opposite),
                  firstSum,
                  secondSum);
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
      float firstWeight,
      float secondWeight,
      float[] firstSum,
      float[] secondSum) {
    for (int i = 0; i < row.length; i++) {
      float z = (row[i] - center[i]) * inverse[i];
      firstSum[i] += firstWeight * z;
      secondSum[i] += secondWeight * z * z;
    }
  }

  private static float[] repeated(float[] row, int times) {
    float[] rows = new float[row.length * times];
    for (int at = 0; at < rows.length; at += row.length) {
      System.arraycopy(row, 0, rows, at, row.length);
    }
    return rows;
  }

  private static float[] narrow(double[] values) {
    return (float[]) HostMatrix.wrap(1, values.length, values).toType(DataType.FLOAT32).store;
  }
}
