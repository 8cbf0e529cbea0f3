package dev.evobook.search.distribution;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Attempts;
import dev.evobook.internal.search.Generation;
import dev.evobook.internal.search.StoredRanker;
import dev.evobook.ranking.Ranker;

/** An algorithm whose distribution is a Gaussian with one deviation for each variable. */
abstract class DiagonalGaussian extends Algorithm {
  final Domain domain;
  int popsize;
  Ranker ranker;
  Matrix center;
  Matrix stdev;

  DiagonalGaussian(DistributionBuilder<?> options, Rng rng, int popsize, Ranker usualRanker) {
    this.domain = options.searchSpace();
    this.popsize = popsize;
    this.ranker = options.rankerOr(usualRanker);
    this.center = options.startingCenter(rng);
    this.stdev = options.startingStdev(center);
  }

  /** Whether solutions come in pairs on opposite sides of the center. */
  boolean isMirrored() {
    return false;
  }

  /**
   * Sets the distribution, kept from underflow long after convergence and from overflow on a slope
   * with no end.
   */
  final void moveTo(Matrix newCenter, Matrix newStdev) {
    double limit = domain.limit();
    center = newCenter.max(-limit).min(limit);
    stdev = newStdev.max(1 / limit).min(limit);
  }

  /** The ranker's weights less their mean. Raw fitnesses are limited, so that no sum overflows. */
  final Matrix centeredWeights(Generation generation) {
    Matrix weights = Attempts.weights(generation, ranker).max(-1e100).min(1e100);
    return weights.sub(weights.sum() / popsize);
  }

  /** With s = (sample - center) / stdev: the sums of weight s and of weight s^2. */
  final Matrix.Moments moments(Generation generation, Matrix weights) {
    Matrix samples = generation.samples();
    if (generation.edited()) {
      EditedNoise edited = EditedNoise.of(standardized(samples, center), weights);
      return edited.noise().mul(stdev).add(center).moments(center, stdev, edited.weights(), false);
    }
    return samples.moments(center, stdev, weights, isMirrored() && samples.rows() == popsize);
  }

  final Matrix standardized(Matrix points, Matrix mean) {
    return points.sub(mean).div(stdev).max(-1e50).min(1e50);
  }

  @Override
  public final int popsize() {
    return popsize;
  }

  @Override
  public Matrix propose(Rng rng) {
    return domain
        .backend()
        .sample(rng.nextLong(), popsize, center, stdev, isMirrored(), domain.schema().dataType());
  }

  @Override
  public final Matrix center() {
    return center;
  }

  @Override
  public final void setCenter(Matrix center) {
    this.center = center;
  }

  @Override
  public void describeSource(StatusEntries status) {
    status.vector("center", center);
    status.vector("stdev", stdev);
  }

  @Override
  public void visit(State state) {
    popsize = state.integer("popsize", popsize);
    ranker = StoredRanker.visit(state, ranker);
    center = state.matrix("center", center);
    stdev = state.matrix("stdev", stdev);
  }
}
