package dev.evobook.search.diversity;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.operator.ChoiceColumns;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;

/**
 * The Iso+LineDD variation of Vassiliades and Mouret (2018): Gaussian noise, and a Gaussian step
 * along the line to a second elite, since elites tend to lie in a common region.
 */
final class LineEmitter implements Emitter {
  static final String KIND = "line";

  private final Domain domain;
  private Matrix stdev;
  private double lineStdev;

  LineEmitter(Domain domain, Matrix stdev, double lineStdev) {
    this.domain = domain;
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
    Matrix partners = parents;
    Matrix reach = backend.row(0);
    if (lineStdev > 0) {
      reach = backend.gaussian(rng.nextLong(), count, 1).mul(lineStdev);
      partners = elites.drawValues(count, rng);
      children = children.add(partners.sub(parents).mul(reach));
    }
    if (!domain.hasChoices()) {
      return children;
    }
    // No line joins two options, so the reach is the chance to take the second elite's.
    RandomColumns chance = new RandomColumns(backend, rng);
    Matrix mixed = ChoiceColumns.mixed(parents, partners, reach.abs(), chance);
    double change = Math.min(0.25, 1.0 / domain.length());
    return domain
        .choiceMask()
        .select(ChoiceColumns.changed(mixed, change, domain, chance), children);
  }

  @Override
  public void visit(State state) {
    stdev = state.matrix("stdev", stdev);
    lineStdev = state.number("line_stdev", lineStdev);
  }
}
