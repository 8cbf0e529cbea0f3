package dev.evobook.search.custom;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;

/** A searcher's stream, with arrays that take one seed from it each. */
record ArrayNoise(Rng rng, Schema schema) implements Strategy.Noise {
  @Override
  public NDArray gaussian(int rows, int columns) {
    return array(schema.backend().gaussian(rng.nextLong(), rows, columns));
  }

  @Override
  public NDArray uniform(int rows, int columns) {
    return array(schema.backend().uniform(rng.nextLong(), rows, columns));
  }

  @Override
  public long nextLong() {
    return rng.nextLong();
  }

  @Override
  public int nextInt(int bound) {
    return rng.nextInt(bound);
  }

  @Override
  public double nextGaussian() {
    return rng.nextGaussian();
  }

  private NDArray array(Matrix numbers) {
    return schema
        .allocator()
        .scoped(numbers.toType(schema.dataType()), numbers.rows(), numbers.cols());
  }
}
