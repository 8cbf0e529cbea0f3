package dev.evobook.internal.local;

import static dev.evobook.internal.local.Algebra.plus;
import static dev.evobook.internal.local.Algebra.times;
import static dev.evobook.internal.support.Vectors.dot;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.local.QuadraticProgram.Minimum;
import java.util.Arrays;

/**
 * Levenberg-Marquardt as a trust region (Moré, 1978), inside the bounds. A step that falls short of
 * its promise is solved for once more with the curvature that it has revealed, which follows a
 * narrow valley as geodesic acceleration does (Transtrum and Sethna, 2012).
 */
final class Marquardt extends LocalRun {
  private static final double LEAST_DAMPING = 1e-14;

  /** How much each entry of a step counts towards its length. */
  private double[] scales = new double[0];

  private double radius;
  private double damping;
  private double[] step = new double[0];
  private boolean corrected;

  /** The better of a trial and its correction. */
  private Point best = Point.NONE;

  Marquardt(DescentSpace space, double[] start) {
    super(space, start);
  }

  private double[][] jacobian() {
    double[][] slopes = differences.slopes();
    return Arrays.copyOfRange(slopes, 1 + space.sides.size(), slopes.length);
  }

  @Override
  void choose() {
    double[][] normal = Algebra.gram(jacobian());
    boolean fresh = scales.length == 0;
    scales = Arrays.copyOf(scales, normal.length);
    for (int j = 0; j < scales.length; j++) {
      // The paper never lowers a scale, which keeps it too high after a start far away.
      scales[j] = Math.max(0.8 * scales[j], Math.sqrt(normal[j][j]));
    }
    radius = fresh ? length(space.sizes(here.x)) : radius;
    tryWithinRadius(normal);
  }

  private double length(double[] of) {
    double[] scaled = of.clone();
    Arrays.setAll(scaled, j -> of[j] * scales[j]);
    return Algebra.norm(scaled);
  }

  /** Finds the least damping, to within a tenth, whose step stays inside the trust region. */
  private void tryWithinRadius(double[][] normal) {
    double[] gradient = Algebra.combine(here.residuals(), jacobian());
    double[] scaled = gradient.clone();
    Arrays.setAll(scaled, j -> scales[j] > 0 ? gradient[j] / scales[j] : 0);
    double enough = Algebra.norm(scaled) / radius;
    double tooLittle = 1e-20 * enough;
    damping = 0;
    if (!(length(solve(normal, gradient)) <= radius)) {
      while (enough > 1.1 * tooLittle) {
        damping = Math.sqrt(enough) * Math.sqrt(tooLittle);
        if (length(solve(normal, gradient)) <= radius) {
          enough = damping;
        } else {
          tooLittle = damping;
        }
      }
      damping = enough;
    }
    step = solve(normal, gradient);
    corrected = false;
    best = Point.NONE;
    if (promised() > noise() && differences.spacings(here.x, step) > 1e-6) {
      attempt(step);
    } else {
      stall(damping > 0 ? here.cost() : 0);
    }
  }

  /** The damped step, or NaN. */
  private double[] solve(double[][] normal, double[] gradient) {
    double[][] damped = new double[normal.length][];
    for (int j = 0; j < damped.length; j++) {
      damped[j] = normal[j].clone();
      damped[j][j] += damping * scales[j] * scales[j] + LEAST_DAMPING * normal[j][j];
      damped[j][j] = damped[j][j] > 0 ? damped[j][j] : 1;
    }
    Minimum found = space.minimize(here.x, damped, gradient, new double[0][], new double[0]);
    return found == null ? times(Double.NaN, gradient) : found.step();
  }

  private double promised() {
    double[] change = times(jacobian(), step);
    return -dot(change, plus(change, 2, here.residuals()));
  }

  @Override
  void judge(Point tried) {
    best = tried.beats(best) ? tried : best;
    double gain = best.beats(here) ? Math.abs(here.cost() - best.cost()) : 0;
    double ratio = gain / promised();
    if (ratio < 0.75 && !corrected && tried.isComparableTo(here) && triesCorrection(tried)) {
      return;
    }
    radius =
        ratio < 0.25
            ? length(step) / 3
            : ratio < 0.75 ? radius : Math.max(radius, 2 * length(step));
    if (gain > 0) {
      moveTo(best, gain);
    } else {
      tryWithinRadius(Algebra.gram(jacobian()));
    }
  }

  private boolean triesCorrection(Point tried) {
    corrected = true;
    double[][] jacobian = jacobian();
    double[] curved = plus(tried.residuals(), -1, times(jacobian, step));
    double[] bent = solve(Algebra.gram(jacobian), Algebra.combine(curved, jacobian));
    double[] expected = plus(curved, 1, times(jacobian, bent));
    boolean helps =
        length(plus(bent, -1, step)) < 0.5 * length(step)
            && dot(expected, expected) < Math.min(here.cost(), tried.cost()) - 0.1 * promised();
    if (helps) {
      attempt(bent);
    }
    return helps;
  }

  @Override
  void forget() {
    scales = new double[0];
  }

  @Override
  public void visit(State state) {
    super.visit(state);
    scales = state.numbers("scales", scales);
    radius = state.number("radius", radius);
    damping = state.number("damping", damping);
    step = state.numbers("step", step);
    corrected = state.flag("corrected", corrected);
    best = best.visit(state.within("best"));
  }
}
