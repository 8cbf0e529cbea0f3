package dev.evobook.internal.array;

import dev.evobook.internal.random.Rng;

/** Columns of random numbers, made on a backend. Each takes one seed from the stream. */
public record Chance(Backend backend, Rng rng) {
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
    return backend.chosen(rng.nextLong(), count, probability);
  }
}
