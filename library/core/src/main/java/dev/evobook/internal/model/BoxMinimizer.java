package dev.evobook.internal.model;

import dev.evobook.internal.support.Interrupts;
import dev.evobook.internal.support.Vectors;
import java.util.ArrayList;
import java.util.List;

/** Limited-memory BFGS (Nocedal, 1980), projected onto a box, for a model's inner problems. */
public final class BoxMinimizer {
  private static final int MEMORY = 10;
  private static final int BACKTRACKS = 12;

  /** A function that also writes its gradient, into an array of zeros. */
  @FunctionalInterface
  public interface Smooth {
    double at(double[] point, double[] gradient);
  }

  /** A point with its value and gradient. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Iterate(double[] point, double value, double[] gradient) {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Secant(double[] step, double[] change, double curvature) {}

  private final Smooth function;
  private final double[] lower;
  private final double[] upper;
  private final double firstStep;
  private final List<Secant> secants = new ArrayList<>();
  private Iterate current;

  /** {@code firstStep} is the length of a step when nothing is known of the curvature. */
  public BoxMinimizer(
      Smooth function, double[] start, double[] lower, double[] upper, double firstStep) {
    this.function = function;
    this.lower = lower;
    this.upper = upper;
    this.firstStep = firstStep;
    this.current = evaluate(start.clone());
  }

  /** Goes on for at most that many steps, or until two in a row gain less than the tolerance. */
  public Iterate descend(int steps, double tolerance) {
    for (int step = 0, idle = 0; step < steps && idle < 2; step++) {
      Interrupts.check();
      Iterate next = searchAlong(direction());
      idle = current.value - next.value < tolerance ? idle + 1 : 0;
      remember(next);
      current = next;
    }
    return current;
  }

  private Iterate evaluate(double[] point) {
    for (int i = 0; i < point.length; i++) {
      point[i] = Math.max(lower[i], Math.min(upper[i], point[i]));
    }
    double[] gradient = new double[point.length];
    return new Iterate(point, function.at(point, gradient), gradient);
  }

  /** The two-loop recursion, on the variables that no bound holds. */
  private double[] direction() {
    double[] direction = free(current.gradient);
    int length = direction.length;
    double[] shares = new double[secants.size()];
    for (int k = shares.length - 1; k >= 0; k--) {
      Secant secant = secants.get(k);
      shares[k] = Vectors.dot(secant.step, direction) / secant.curvature;
      Vectors.addScaled(direction, -shares[k], secant.change, length);
    }
    double scale = firstStep / Math.sqrt(Vectors.dot(direction, direction));
    if (shares.length > 0) {
      Secant last = secants.get(shares.length - 1);
      scale = last.curvature / Vectors.dot(last.change, last.change);
    }
    for (int i = 0; i < length; i++) {
      direction[i] *= scale;
    }
    for (int k = 0; k < shares.length; k++) {
      Secant secant = secants.get(k);
      double back = Vectors.dot(secant.change, direction) / secant.curvature;
      Vectors.addScaled(direction, shares[k] - back, secant.step, length);
    }
    return free(direction);
  }

  private double[] free(double[] vector) {
    double[] free = vector.clone();
    for (int i = 0; i < free.length; i++) {
      double slope = current.gradient[i];
      if ((current.point[i] <= lower[i] && slope >= 0)
          || (current.point[i] >= upper[i] && slope <= 0)) {
        free[i] = 0;
      }
    }
    return free;
  }

  /** The first better point against the direction, or the current one if there is none. */
  private Iterate searchAlong(double[] uphill) {
    double slope = Vectors.dot(uphill, current.gradient);
    double size = Math.min(1, 5 * firstStep / Math.sqrt(Vectors.dot(uphill, uphill)));
    for (int tries = 0; tries < BACKTRACKS && slope > 0 && size > 0; tries++) {
      double[] point = current.point.clone();
      Vectors.addScaled(point, -size, uphill, point.length);
      Iterate trial = evaluate(point);
      if (trial.value < current.value) {
        return trial;
      }
      // The lowest point of the parabola through both values, within safe limits.
      double share = slope * size / (2 * (trial.value - current.value + slope * size));
      size *= share > 0.1 ? share : 0.1;
    }
    return current;
  }

  private void remember(Iterate next) {
    double[] step = next.point.clone();
    double[] change = next.gradient.clone();
    Vectors.addScaled(step, -1, current.point, step.length);
    Vectors.addScaled(change, -1, current.gradient, step.length);
    for (int i = 0; i < step.length; i++) {
      change[i] = step[i] == 0 ? 0 : change[i];
    }
    double curvature = Vectors.dot(step, change);
    if (curvature > 0) {
      secants.add(new Secant(step, change, curvature));
      if (secants.size() > MEMORY) {
        secants.remove(0);
      }
    } else {
      secants.clear();
    }
  }
}
