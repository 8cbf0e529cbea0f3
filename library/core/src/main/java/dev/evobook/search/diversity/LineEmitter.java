package dev.evobook.search.diversity;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;

/**
 * The Iso+LineDD variation of Vassiliades and Mouret (2018): Gaussian noise, and a Gaussian step
 * along the line to a second elite, since elites tend to lie in a common region.
 */
final class LineEmitter implements Emitter {
  static final String KIND = "line";

  private Matrix stdev;
  private double lineStdev;

  LineEmitter(Matrix stdev, double lineStdev) {
    this.stdev = stdev;
    this.lineStdev = lineStdev;
  }

  @Override
  public String kind() {
    return KIND;
  }

  @Override
  public Matrix propose(Elites elites, int count, Rng rng) {
    // x' = x + sigma1 N(0, I) + sigma2 (y - x) N(0, 1)
    Matrix parents = elites.drawValues(count, rng);
    Backend backend = parents.backend();
    Matrix children =
        parents.add(backend.gaussian(rng.nextLong(), count, parents.cols()).mul(stdev));
    if (lineStdev == 0) {
      return children;
    }
    Matrix reach = backend.gaussian(rng.nextLong(), count, 1).mul(lineStdev);
    return children.add(elites.drawValues(count, rng).sub(parents).mul(reach));
  }

  @Override
  public void visit(State state) {
    stdev = state.matrix("stdev", stdev);
    lineStdev = state.number("line_stdev", lineStdev);
  }
}
