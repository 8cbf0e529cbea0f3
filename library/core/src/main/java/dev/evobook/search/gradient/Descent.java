package dev.evobook.search.gradient;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.call.Scorer;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Generation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The update of {@link GradientDescent}. */
final class Descent extends Algorithm {
  /** The first adaptive step, as a share of the initial bounds' diagonal. */
  private static final double FIRST_MOVE = 1e-4;

  private static final double LARGEST_STEP_SIZE = 1e100;

  private final Evaluation evaluation;
  private final Domain domain;
  private final Matrix free;
  private boolean adaptive;
  private double stepSize;
  private double growth = 1;
  private double gradientNorm = Double.NaN;
  private Matrix center;
  private double[] multipliers;

  /** The last point with a finite fitness and gradient, and the Lagrangian's gradient there. */
  private @Nullable Matrix lastPoint;

  private @Nullable Matrix lastGradient;

  /** What the evaluation of the pending step found. It is always done anew, so is not saved. */
  private @Nullable Slopes slopes;

  private record Slopes(Matrix point, Matrix gradient, Tangents tangents) {}

  /** A {@code stepSize} of NaN adapts itself. */
  Descent(Evaluation evaluation, Matrix center, double stepSize) {
    this.evaluation = evaluation;
    this.domain = evaluation.domain();
    this.center = domain.clip(center.toType(DataType.FLOAT64));
    this.adaptive = Double.isNaN(stepSize);
    this.stepSize = stepSize;
    this.multipliers =
        new double[Tangents.constraints(evaluation).size() + Tangents.shareGroups(domain).size()];
    this.free = Backend.host().row(domain.lower()).less(Backend.host().row(domain.upper()));
  }

  @Override
  public int popsize() {
    return 1;
  }

  @Override
  public Matrix propose(Rng rng) {
    return center;
  }

  @Override
  public Scorer ownScorer() {
    return job ->
        ArrayScope.run(
            () ->
                slopes =
                    new Slopes(
                        job.values().retain(),
                        Autograd.differentiate(job, evaluation),
                        new Tangents(evaluation, job)));
  }

  @Override
  public void learn(Generation generation, Rng rng) {
    Slopes found = slopes;
    Matrix point = generation.solutions().values();
    if (found == null || found.point.equalTo(point).smallest() == 0) {
      // The point cost no call, and so has no gradient: it was rejected, or its fitness was known.
      if (Double.isFinite(generation.solutions().evals().at(0))) {
        stepAside(point, rng);
      } else {
        retreat(point, rng);
      }
      return;
    }
    Matrix gradient =
        free.select(domain.backend().place(found.gradient), 0).mul(domain.schema().sign(0));
    gradientNorm = gradient.norm();
    if (!Double.isFinite(generation.solutions().evals().at(0))
        || !Double.isFinite(gradientNorm)
        || !found.tangents.areFinite()) {
      if (lastPoint == null
          && found.tangents.areFinite()
          && generation.solutions().violations().at(0) > 0) {
        // The fitness may exist only inside the constraints, and they show the way there.
        center = found.tangents.project(generation.samples()).point();
      } else {
        retreat(point, rng);
      }
      return;
    }
    if (adaptive) {
      adapt(point, found.tangents.combinedWith(gradient, multipliers));
    }
    // x' = P(x - eta g)
    Tangents.Projection next =
        found.tangents.project(generation.samples().sub(gradient.mul(stepSize)));
    Arrays.setAll(multipliers, i -> next.pushes()[i] / stepSize);
    lastPoint = point;
    lastGradient = found.tangents.combinedWith(gradient, multipliers);
    center = next.point().max(-domain.limit()).min(domain.limit());
  }

  /**
   * Malitsky and Mishchenko (2020), algorithm 1: eta' = min(sqrt(1 + theta) eta, |x' - x| / (2 |g'
   * - g|)), where theta is the last growth of eta.
   */
  private void adapt(Matrix point, Matrix gradient) {
    if (lastPoint == null || lastGradient == null) {
      double diagonal = Backend.host().row(domain.initialRange()).norm();
      stepSize =
          Math.min(
              LARGEST_STEP_SIZE,
              FIRST_MOVE * (diagonal > 0 ? diagonal : 1) / (gradientNorm > 0 ? gradientNorm : 1));
      return;
    }
    double moved = point.sub(lastPoint).norm();
    double turned = gradient.sub(lastGradient).norm();
    double next = Math.min(Math.sqrt(1 + growth) * stepSize, moved / (2 * turned));
    if (next > 0 && next < LARGEST_STEP_SIZE) {
      growth = next / stepSize;
      stepSize = next;
    }
  }

  private void stepAside(Matrix point, Rng rng) {
    double share = domain.schema().dataType() == DataType.FLOAT32 ? 1e-5 : 1e-9;
    Matrix noise = domain.backend().gaussian(rng.nextLong(), 1, point.cols());
    center = point.add(noise.mul(point.select(point, 1)).mul(share));
  }

  /** Goes halfway back to the last sound point, or to a new start if there was none. */
  private void retreat(Matrix point, Rng rng) {
    center =
        lastPoint == null
            ? domain.sample(1, rng.nextLong()).toType(DataType.FLOAT64)
            : point.add(lastPoint).div(2);
    if (adaptive) {
      stepSize = Math.max(stepSize / 2, 1 / LARGEST_STEP_SIZE);
    }
  }

  @Override
  public Matrix center() {
    return center;
  }

  @Override
  public void setCenter(Matrix center) {
    this.center = center;
  }

  @Override
  public void describeSource(StatusEntries status) {
    status.vector("center", center);
  }

  @Override
  public void describeResult(StatusEntries status) {
    status.number("gradient_norm", gradientNorm);
    status.number("step_size", stepSize);
  }

  @Override
  public void visit(State state) {
    adaptive = state.flag("adaptive", adaptive);
    stepSize = state.number("step_size", stepSize);
    growth = state.number("growth", growth);
    gradientNorm = state.number("gradient_norm", gradientNorm);
    center = state.matrix("center", center);
    multipliers = state.numbers("multipliers", multipliers);
    lastPoint = state.optionalMatrix("last_point", lastPoint);
    lastGradient = state.optionalMatrix("last_gradient", lastGradient);
  }
}
