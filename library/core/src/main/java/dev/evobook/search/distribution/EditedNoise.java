package dev.evobook.search.distribution;

import dev.evobook.internal.array.Backend;
import dev.evobook.internal.array.Matrix;

/**
 * What a gradient may learn from a batch that the user edited. A solution far outside the
 * distribution would swamp the others. If it is good, it counts as no farther than a sample could
 * be. If it is bad, it does not count: stepping away from it would narrow the search for nothing.
 */
@SuppressWarnings("ArrayRecordComponent")
record EditedNoise(Matrix noise, double[] weights) {
  /** Takes standardized rows, and weights that sum to 0, as those of the result do. */
  static EditedNoise of(Matrix noise, double[] weights) {
    Matrix excess = noise.square().rowSums().sqrt().div(Math.sqrt(noise.cols()) + 2).max(1);
    Matrix given = Backend.host().column(weights);
    Matrix positive = given.max(0);
    Matrix negative = given.min(0).mul(excess.equalTo(Backend.host().row(1)));
    Matrix kept =
        negative.sum() < 0 ? positive.sub(negative.div(negative.sum()).mul(positive.sum())) : given;
    return new EditedNoise(noise.div(excess), kept.toDoubles());
  }
}
