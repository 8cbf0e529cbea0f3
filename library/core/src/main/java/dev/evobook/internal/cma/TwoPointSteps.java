package dev.evobook.internal.cma;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Two-point step-size adaptation (Hansen, Atamna and Auger, "How to Assess Step-Size Adaptation
 * Mechanisms in Randomised Search", 2014). Two samples lie along the center's last step, one
 * forward and one back, and the step size grows if the forward one ranks better. The cumulative
 * rule needs about as many steps as there are variables to notice a wrong step size; this one needs
 * a few.
 *
 * <p>But its steps are too short to learn an ill-conditioned shape, so it serves only while the
 * step size changes fast.
 */
final class TwoPointSteps implements Stateful {
  /** On shorter solutions the cumulative rule is quick enough, and learns a shape sooner. */
  static final int SHORTEST = 300;

  private static final double RATE = 0.3;

  /**
   * The cumulative rule can follow this change of ln sigma in half as many steps as there are
   * variables.
   */
  private static final double SLOW_CHANGE = 1;

  private final double damping;
  private final int window;
  private int steps;

  /** The change of ln sigma since the window began. */
  private double change;

  /** The fading mean of the forward point's lead, as a share of the places. */
  private double lead;

  /** The center's last step in terms of noise, with length 1; null before the first. */
  private @Nullable Matrix direction;

  TwoPointSteps(int length) {
    damping = Math.sqrt(length);
    window = length / 2;
  }

  /** The noise with the two test points, as long as its first row, in its first two rows. */
  Matrix withTestPoints(Matrix noise) {
    if (direction == null) {
      return noise;
    }
    Matrix forward = direction.mul(noise.rowRange(0, 1).norm());
    return forward.concat(forward.mul(-1)).concat(noise.rowRange(2, noise.rows()));
  }

  /** Learns from the rows' order and the center's step, and returns the change of ln sigma. */
  double learn(Matrix order, Matrix step) {
    if (direction != null) {
      Matrix places = order.backend().range(order.rows()).placedAt(order);
      lead += RATE * ((places.at(1) - places.at(0)) / (order.rows() - 1) - lead);
    }
    double length = step.norm();
    direction = length > 0 ? step.div(length) : null;
    change = (steps++ % window == 0 ? 0 : change) + lead / damping;
    return lead / damping;
  }

  /** Whether a window has just ended in which the cumulative rule would have done. */
  boolean hasServed() {
    return steps % window == 0 && Math.abs(change) < SLOW_CHANGE;
  }

  /** Whether the step size is not growing fast. */
  boolean isSteady() {
    return lead < 0.5;
  }

  @Override
  public void visit(State state) {
    lead = state.number("lead", lead);
    steps = state.integer("steps", steps);
    change = state.number("change", change);
    direction = state.optionalMatrix("direction", direction);
  }
}
