package dev.evobook.internal.local;

import static dev.evobook.internal.local.Algebra.norm;
import static dev.evobook.internal.local.Algebra.plus;
import static dev.evobook.internal.local.Algebra.times;
import static dev.evobook.internal.support.Vectors.dot;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.local.QuadraticProgram.Minimum;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sequential quadratic programming after Powell (1978): a damped BFGS estimate of the Lagrangian's
 * curvature, and a search along each step for a lower cost plus weighted violations. A step that
 * leaves a curved constraint is bent back to it (Mayne and Polak, 1982).
 */
final class Sqp extends LocalRun {
  /** The length of the first step, in widths of the bounds. */
  private static final double FIRST_REACH = 0.25;

  /** BFGS soon mends too low a curvature but not too high a one, so it starts this far too low. */
  private static final double SOFTNESS = 1e-5;

  /** A further trial along a step must promise this share more than the best so far. */
  private static final double WORTH_A_TRIAL = 0.2;

  private static final double SUFFICIENT_SHARE = 1e-4;
  private static final int MOST_TRIALS = 10;

  private double[][] hessian = new double[0][];
  private double damping;
  private double[] multipliers;
  private double[] weights;

  // The last move and the Lagrangian's gradient before it; empty if they teach nothing.
  private double[] lastStep = new double[0];
  private double[] lastGradient = new double[0];

  // The search tries here + length * direction + length^2 * bend.
  private double[] direction = new double[0];
  private double[] bend = new double[0];
  private double length;
  private double promised;
  private int trials;
  private Point best = Point.NONE;
  private double bestGain;
  private double reach = FIRST_REACH;

  /** How many moves in a row were cut far short, or could have gone much further. */
  private int misjudgedMoves;

  Sqp(DescentSpace space, double[] start) {
    super(space, start);
    multipliers = new double[space.sides.size()];
    weights = multipliers.clone();
  }

  private Linearization planes() {
    return new Linearization(space, here, differences.slopes());
  }

  @Override
  void choose() {
    Linearization planes = planes();
    boolean fresh = hessian.length == 0;
    if (fresh) {
      double steepness = norm(planes.gradient);
      hessian =
          Algebra.diagonal(
              space.moving.length, SOFTNESS * (steepness > 0 ? steepness : 1) / FIRST_REACH);
    } else if (lastStep.length > 0 && lastGradient.length > 0) {
      updateHessian(lastStep, plus(planes.gradient(multipliers), -1, lastGradient));
    }
    lastStep = new double[0];
    Minimum found = stepWithinReach(planes);
    boolean elastic = found == null;
    // If the planes do not contradict each other, the fault lies with a curvature near singular.
    boolean singular =
        elastic
            && !fresh
            && planes.step(
                    Algebra.diagonal(hessian.length, 1 + norm(planes.gradient)), here.limits())
                != null;
    found = elastic && !singular ? planes.elasticStep(damped()) : found;
    if (found == null) {
      forget();
      if (fresh) {
        stall(0);
      } else {
        choose();
      }
      return;
    }
    // An elastic step's multipliers tell of its price, not of the problem.
    boolean keepsWeights = !elastic && lastGradient.length > 0;
    multipliers = Arrays.copyOf(found.multipliers(), multipliers.length);
    for (int i = 0; i < weights.length; i++) {
      double least = elastic ? multipliers[i] : 1.5 * multipliers[i];
      // A weight left over from a far steeper place would forbid every step along the limit.
      double most = 100 * (least + norm(planes.gradient) / norm(planes.rows[i]));
      double kept = (weights[i] + least) / 2;
      weights[i] = keepsWeights ? Math.max(least, kept > most ? most : kept) : least;
    }
    lastGradient = elastic ? new double[0] : planes.gradient(multipliers);
    beginSearch(planes, found.step());
  }

  /**
   * Damps the step until it is within reach. Unlike cutting it short, that keeps its parts in the
   * directions whose curvature is known.
   */
  private @Nullable Minimum stepWithinReach(Linearization planes) {
    double enough = norm(planes.gradient) / reach;
    damping = 0;
    Minimum found = planes.step(hessian, here.limits());
    while (found != null && norm(found.step()) > reach && damping < enough) {
      damping = Math.max(3 * damping, Math.max(1e-8 * enough, Double.MIN_NORMAL));
      found = planes.step(damped(), here.limits());
    }
    damping = found == null ? enough : damping;
    return found;
  }

  private double[][] damped() {
    double[][] sum = Algebra.diagonal(hessian.length, damping);
    Arrays.setAll(sum, i -> plus(sum[i], 1, hessian[i]));
    return sum;
  }

  private void updateHessian(double[] step, double[] change) {
    double[] expected = times(hessian, step);
    double assumed = dot(step, expected);
    double measured = dot(step, change);
    if (!(assumed > 0) || !Double.isFinite(measured)) {
      return;
    }
    // Where the curvature was too high, all of it shrinks (Al-Baali, 1998).
    double scale = measured > 0 ? Math.max(0.2, Math.min(1, measured / assumed)) : 1;
    double least = 0.2 * scale * assumed;
    double share = measured >= least ? 1 : 4 * least / (scale * assumed - measured);
    double[] safe = plus(times(share, change), (1 - share) * scale, expected);
    double curvature = dot(step, safe);
    for (int i = 0; i < step.length; i++) {
      for (int j = 0; j < step.length; j++) {
        hessian[i][j] =
            scale * (hessian[i][j] - expected[i] * expected[j] / assumed)
                + safe[i] * safe[j] / curvature;
      }
    }
  }

  private void beginSearch(Linearization planes, double[] step) {
    direction = step;
    bend = new double[step.length];
    double[] limits = plus(here.limits(), 1, times(planes.rows, step));
    promised = -dot(planes.gradient, step) - planes.penaltyChange(weights, limits);
    trials = 0;
    best = Point.NONE;
    bestGain = 0;
    if (promised > noise() || (here.violation() > 0 && promised > 0)) {
      tryLength(1);
    } else {
      stall(0);
    }
  }

  private boolean isConstrained() {
    return Arrays.stream(multipliers).anyMatch(multiplier -> multiplier > 0);
  }

  private void tryLength(double next) {
    length = next;
    trials++;
    attempt(plus(times(length, direction), length * length, bend));
  }

  @Override
  void judge(Point tried) {
    Linearization planes = planes();
    double gain =
        tried.isUsable()
            ? here.cost() - tried.cost() - planes.penaltyChange(weights, tried.limits())
            : Double.NaN;
    // The parabola with the promised slope through this trial peaks at this multiple of its length.
    double ratio = gain / (promised * length);
    double peak = ratio < 1 ? 0.5 / (1 - ratio) : Double.POSITIVE_INFINITY;
    // So near the end, rounding hides the gain of the step that makes the point feasible.
    boolean mends = here.violation() > 0 && tried.violation() == 0 && gain > -10 * noise();
    if ((ratio > SUFFICIENT_SHARE && gain > bestGain) || (mends && !best.isUsable())) {
      best = tried;
      bestGain = gain;
      double factor = Math.min(5, peak);
      double more = factor * (1 - (1 - ratio) * factor) / ratio - 1;
      boolean moves =
          !Arrays.equals(tried.x, space.after(here.x, times(factor * length, direction)));
      if (more > WORTH_A_TRIAL && moves && !isConstrained() && trials < MOST_TRIALS) {
        tryLength(factor * length);
        return;
      }
    }
    if (best.isUsable()) {
      lastStep = space.stepBetween(here.x, best.x);
      reach = Math.max(1, 2 * norm(lastStep));
      // At these spacings, rounding and curvature spoil a forward difference equally.
      double[] spacings = new double[hessian.length];
      double noise = noise();
      Arrays.setAll(spacings, j -> 2 * Math.sqrt(noise / hessian[j][j]));
      differences.setSpacings(spacings);
      // A curvature from far away can be so high that no step goes that way to mend it.
      boolean timid = length == 1 && bestGain > 0.95 * promised;
      misjudgedMoves = timid || length <= 0.1 ? misjudgedMoves + 1 : 0;
      if (misjudgedMoves > 5 + 2 * lastStep.length) {
        forget();
      }
      moveTo(best, bestGain);
    } else if (trials == 1 && tried.isUsable() && bendsBack(planes, tried)) {
      tryLength(1);
    } else {
      shorten(Double.isNaN(gain) ? 0.3 : Math.max(0.1, Math.min(0.5, peak)));
    }
  }

  /** Solves for the step again, with what the trial has shown of the limits' curvature. */
  private boolean bendsBack(Linearization planes, Point tried) {
    if (!isConstrained() || tried.violation() == 0) {
      return false;
    }
    Minimum bent = planes.step(damped(), plus(tried.limits(), -1, times(planes.rows, direction)));
    double[] change = bent == null ? bend : plus(bent.step(), -1, direction);
    boolean helps = norm(change) > 1e-6 * norm(direction) && norm(change) < norm(direction);
    bend = helps ? change : bend;
    return helps;
  }

  private void shorten(double factor) {
    double next = factor * length;
    boolean blurred =
        differences.kind() == Differences.Kind.FORWARD
            && differences.spacings(here.x, times(next, direction)) < 1;
    if (trials >= MOST_TRIALS || blurred || next * promised < noise()) {
      stall(promised);
    } else {
      tryLength(next);
    }
  }

  @Override
  void forget() {
    hessian = new double[0][];
    misjudgedMoves = 0;
  }

  @Override
  public void visit(State state) {
    super.visit(state);
    hessian = Algebra.visit(state, "hessian", hessian);
    damping = state.number("damping", damping);
    multipliers = state.numbers("multipliers", multipliers);
    weights = state.numbers("weights", weights);
    lastStep = state.numbers("last_step", lastStep);
    lastGradient = state.numbers("last_gradient", lastGradient);
    direction = state.numbers("direction", direction);
    bend = state.numbers("bend", bend);
    length = state.number("length", length);
    promised = state.number("promised", promised);
    trials = state.integer("trials", trials);
    best = best.visit(state.within("best"));
    bestGain = state.number("best_gain", bestGain);
    reach = state.number("reach", reach);
    misjudgedMoves = state.integer("misjudged_moves", misjudgedMoves);
  }
}
