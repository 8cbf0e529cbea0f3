package dev.evobook.search.distribution;

import dev.evobook.internal.matrix.Matrix;

/**
 * What a gradient may learn from a batch that the user edited. A solution far outside the
 * distribution would swamp the others. If it is good, it counts as no farther than a sample could
 * be. If it is bad, it does not count: stepping away from it would narrow the search for nothing.
 */
record EditedNoise(Matrix noise, Matrix weights) {
  /** Takes standardized rows, and weights that sum to 0, as those of the result do. */
  static EditedNoise of(Matrix noise, Matrix weights) {
    Matrix excess = noise.square().rowSums().sqrt().div(Math.sqrt(noise.cols()) + 2).max(1);

    Matrix positive = weights.max(0);
    Matrix negative = weights.min(0).mul(excess.equalTo(1));
    Matrix kept =
        negative.sum() < 0
            ? positive.sub(negative.div(negative.sum()).mul(positive.sum()))
            : weights;
    return new EditedNoise(noise.div(excess), kept);
  }
}
