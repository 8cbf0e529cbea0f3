package dev.evobook.internal.matrix;

import dev.evobook.internal.random.Rng;
import java.util.ArrayList;
import java.util.List;

/** Columns of random numbers, made on a backend. Each takes one seed from the stream. */
public record RandomColumns(Backend backend, Rng rng) {
  private static final double RARE = 0.15;

  /** Between 0 and 1, ends excluded. */
  public Matrix uniform(int count) {
    return backend.fractions(rng.nextLong(), count);
  }

  public Matrix normal(int count) {
    return backend.gaussian(rng.nextLong(), 1, count).reshape(count, 1);
  }

  /** The size, or its negative. */
  public Matrix either(int count, double size) {
    return uniform(count).round().mul(2 * size).sub(size);
  }

  /** Whole numbers from 0 up to, not including, the bound. */
  public Matrix below(int count, int bound) {
    return uniform(count).mul(bound).floor();
  }

  /** For each row of bounds, a whole number below it. */
  public Matrix below(Matrix bounds) {
    return uniform(bounds.rows()).mul(bounds).floor();
  }

  /** For each row of indices, another one below the bound, if there is one. */
  public Matrix another(Matrix indices, int bound) {
    Matrix drawn = below(indices.rows(), bound - 1);
    return bound == 1 ? indices : drawn.add(drawn.less(indices).not());
  }

  /** The numbers below {@code count} in random order. */
  public Matrix permutation(int count) {
    return uniform(count).order();
  }

  /** Each of the numbers below {@code count} with that probability, rising. */
  public Matrix chosen(int count, double probability) {
    if (probability > RARE) {
      return backend.chosen(rng.nextLong(), count, probability);
    }
    // The gaps between rare choices are geometric, so the others cost no random number.
    List<Matrix> parts = new ArrayList<>();
    double reached = -1;
    do {
      int draws = (int) (8 + 1.2 * (count - reached) * probability);
      Matrix gaps = uniform(draws).log().div(Math.log1p(-probability)).min(count).floor().add(1);
      parts.add(gaps.runningSums().add(reached));
      reached = parts.get(parts.size() - 1).at(draws - 1);
    } while (reached < count);
    Matrix positions = Matrix.stack(parts);
    return positions.rowsWhere(positions.less(count));
  }
}
