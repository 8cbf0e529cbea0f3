package dev.evobook.internal.local;

import static dev.evobook.internal.local.Algebra.norm;

import dev.evobook.internal.local.QuadraticProgram.Minimum;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cost and the limits at a point as planes, and the step of SQP that they call for. */
final class Linearization {
  /** The share of a violation by which a step aims inside, so that points soon become feasible. */
  private static final double OVERSHOOT = 1e-3;

  final double[] gradient;
  final double[][] rows;

  private final DescentSpace space;
  private final Point at;

  /** How far inside each limit a step aims, so that rounding does not leave it violated. */
  private final double[] margins;

  Linearization(DescentSpace space, Point at, double[][] slopes) {
    this.space = space;
    this.at = at;
    gradient = slopes[0];
    rows = Arrays.copyOfRange(slopes, 1, 1 + space.sides.size());
    margins = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      DescentSpace.Side side = space.sides.get(i);
      double rounding = space.rounding(at.x, rows[i]) + space.epsilon * Math.abs(side.rhs());
      double wanted = 4 * rounding + OVERSHOOT * Math.max(0, at.outputs[1 + i]);
      margins[i] = norm(rows[i]) > 0 ? Math.min(side.room(), wanted) : 0;
    }
  }

  /** The step that meets all planes, if the limits have these values; or null if none does. */
  @Nullable Minimum step(double[][] hessian, double[] limits) {
    return space.minimize(at.x, hessian, gradient, rows, slack(limits));
  }

  private double[] slack(double[] limits) {
    return Algebra.plus(Algebra.times(-1, limits), -1, margins);
  }

  /**
   * The step that comes nearest to planes that contradict each other. Each violated one may be
   * missed by a distance that is a further unknown, and whose square is dear.
   */
  @Nullable Minimum elasticStep(double[][] hessian) {
    int size = gradient.length;
    double[] slack = slack(at.limits());
    int[] missed = IntStream.range(0, rows.length).filter(i -> slack[i] < 0).toArray();
    double[][] wider = new double[rows.length][];
    Arrays.setAll(wider, i -> Arrays.copyOf(rows[i], size + missed.length));
    double farthest = space.epsilon;
    for (int k = 0; k < missed.length; k++) {
      double length = norm(rows[missed[k]]);
      wider[missed[k]][size + k] = -length;
      farthest = length > 0 ? Math.max(farthest, -slack[missed[k]] / length) : farthest;
      // No step mends a level limit.
      slack[missed[k]] = length > 0 ? slack[missed[k]] : 0;
    }
    double curvature = IntStream.range(0, size).mapToDouble(j -> hessian[j][j]).sum();
    double price = 100 * (norm(gradient) / Math.min(1, farthest) + curvature);
    double[][] priced = Algebra.diagonal(size + missed.length, price);
    for (int j = 0; j < size; j++) {
      System.arraycopy(hessian[j], 0, priced[j], 0, size);
    }
    Minimum found =
        space.minimize(at.x, priced, Arrays.copyOf(gradient, priced.length), wider, slack);
    return found == null
        ? null
        : new Minimum(Arrays.copyOf(found.step(), size), found.multipliers());
  }

  /** The gradient of the Lagrangian. */
  double[] gradient(double[] multipliers) {
    return rows.length == 0
        ? gradient
        : Algebra.plus(gradient, 1, Algebra.combine(multipliers, rows));
  }

  /** How much the weighted violations grow if the limits take these values. */
  double penaltyChange(double[] weights, double[] limits) {
    double change = 0;
    for (int i = 0; i < rows.length; i++) {
      double before = Math.max(0, at.outputs[1 + i] + margins[i]);
      change += weights[i] * (Math.max(0, limits[i] + margins[i]) - before);
    }
    return change;
  }
}
