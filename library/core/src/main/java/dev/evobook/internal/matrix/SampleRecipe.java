package dev.evobook.internal.matrix;

import ai.djl.ndarray.types.DataType;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * How a population was sampled on the host: enough for another JVM to make the same rows again. A
 * matrix carries its draw, and an edited batch is another matrix, so a draw cannot go stale.
 */
public interface SampleRecipe extends Serializable {
  /** The rows from {@code from} up to, not including, {@code to}. */
  HostMatrix rows(int from, int to);

  /** Treats each row on its own. It may hold only matrices and serializable values. */
  interface Step extends Serializable {
    Matrix apply(Matrix rows);
  }

  /** The rows of {@link Backend#gaussian}. */
  static SampleRecipe gaussian(long seed, int cols) {
    return (from, to) -> HostSampling.gaussian(seed, from, to - from, cols);
  }

  /** The rows of {@link Backend#sample}. */
  static SampleRecipe diagonal(
      long seed, double[] center, double[] scale, boolean mirrored, DataType type) {
    return (from, to) -> {
      int first = mirrored ? from - from % 2 : from;
      HostMatrix rows = HostSampling.sample(seed, first, to - first, center, scale, mirrored, type);
      return first == from ? rows : rows.takeRows(IntStream.range(1, rows.rows()).toArray());
    };
  }

  /** Applies the step. If the rows have a draw, so has the result. */
  static Matrix follow(Matrix rows, Step step) {
    Matrix result = step.apply(rows);
    SampleRecipe draw = rows instanceof HostMatrix host ? host.draw() : null;
    return draw == null || result == rows
        ? result
        : result.toHost().drawnBy((from, to) -> step.apply(draw.rows(from, to)).toHost());
  }

  /** Gives rows * scale + shift, where both are single rows. */
  static Matrix affine(Matrix rows, Matrix scale, Matrix shift) {
    return follow(rows, x -> x.mul(scale).add(shift));
  }

  /** The matrix product. It keeps a draw unless the transform is larger than the rows. */
  static Matrix product(Matrix rows, Matrix transform) {
    Matrix result = rows.matmul(transform);
    SampleRecipe draw = rows instanceof HostMatrix host ? host.draw() : null;
    int count = rows.rows;
    // A product rounds differently at another size, so the whole of it is made again.
    return draw == null || count <= transform.rows
        ? result
        : result
            .toHost()
            .drawnBy(
                (from, to) ->
                    draw.rows(0, count)
                        .matmul(transform)
                        .takeRows(IntStream.range(from, to).toArray())
                        .toHost());
  }
}
