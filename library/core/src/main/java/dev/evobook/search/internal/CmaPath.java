package dev.evobook.search.internal;

import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.state.State;
import dev.evobook.internal.state.Stateful;

/** An evolution path: a fading sum of the center's steps. */
final class CmaPath implements Stateful {
  Matrix sum;

  /** Each element's variance under random selection, gamma, which rises from 0 to 1. */
  double variance;

  CmaPath(Matrix zeros) {
    sum = zeros;
  }

  /** Adds the mean step of this many parents, or only fades if there are 0. */
  void add(Matrix step, double parents, double rate) {
    double fresh = parents > 0 ? rate * (2 - rate) : 0;
    sum = sum.mul(1 - rate).add(step.mul(Math.sqrt(fresh * parents)));
    variance = variance * (1 - rate) * (1 - rate) + fresh;
  }

  @Override
  public void visit(State state) {
    sum = state.matrix("sum", sum);
    variance = state.number("variance", variance);
  }
}
