package dev.evobook.internal.cma;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.SampleRecipe;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.support.Text;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One run of covariance matrix adaptation with the active update and diagonal decoding (Akimoto and
 * Hansen, 2020): {@link #ask} for rows, {@link #tell} their order, and start a new one once it has
 * {@link #converged}. It knows nothing of fitnesses or bounds.
 *
 * <p>A sample is mean + scales * y, where y = z sqrt(C) for standard noise z, and the scales are
 * the paper's sigma D. The paths of C and D are kept in terms of y and z, where they need no
 * product with an inverse of C.
 *
 * <p>Numbers in brackets are those of the equations in appendix A of Hansen, "The CMA Evolution
 * Strategy: A Tutorial" (2016). What has none is Akimoto and Hansen's addition.
 */
public final class Cma implements Stateful {
  /** Which parts of the covariance learn. */
  public enum Model {
    /** The whole matrix, with faster learning of its diagonal. */
    DIAGONAL_DECODING,
    /** The whole matrix at one pace. */
    FULL,
    /** The diagonal alone, in time and memory in proportion to the length. */
    SEPARABLE
  }

  /** The share of their starting values at which the deviations count as exhausted. */
  public static final double USUAL_TOL_X = 1e-12;

  private final Backend backend;
  private final int length;
  private final Matrix real;
  private final double limit;
  private final double resolution;
  private final EvolutionPath stepPath;
  private final EvolutionPath fullPath;
  private final EvolutionPath diagonalPath;
  private Model model;
  private Parameters usual;
  private @Nullable Correlations correlations;
  private @Nullable TwoPointSteps twoPoints;
  private Matrix mean;
  private Matrix scales;
  private Matrix firstScales;
  private double stepSize;
  private @Nullable Matrix noise;
  private @Nullable Matrix shaped;

  /** The mean and the deviations are rows. */
  public Cma(Matrix mean, Matrix stdev, int popsize, Model model, Domain domain) {
    this.backend = mean.backend();
    this.length = mean.cols();
    this.real = domain.wholeMask().not();
    this.limit = domain.limit();
    this.resolution = domain.schema().dataType() == DataType.FLOAT32 ? 0x1p25 : 0x1p53;
    this.model = model;
    this.usual = Parameters.usual(length, popsize);
    this.correlations = model == Model.SEPARABLE ? null : new Correlations(backend, length);
    this.mean = mean.toType(DataType.FLOAT64);
    this.scales = backend.place(stdev);
    this.firstScales = scales;
    this.stepSize = stdev.largest();
    Matrix zeros = backend.filled(1, length, 0);
    stepPath = new EvolutionPath(zeros);
    fullPath = new EvolutionPath(zeros);
    diagonalPath = new EvolutionPath(zeros);
  }

  /** Lets a long solution's step size follow two test points, before the first {@link #ask}. */
  Cma withStepsByLength() {
    boolean suits =
        length >= TwoPointSteps.SHORTEST
            && correlations != null
            && real.smallest() > 0
            && popsize() >= 6;
    twoPoints = suits ? new TwoPointSteps(length) : null;
    return this;
  }

  public int popsize() {
    return usual.parentWeights.rows();
  }

  /** Each place's share in the new mean, as a column from best to worst. */
  Matrix parentWeights() {
    return usual.parentWeights;
  }

  public Matrix mean() {
    return mean;
  }

  public void setMean(Matrix mean) {
    this.mean = mean;
  }

  /** Each variable's standard deviation, negated where {@link #setScales} has mirrored it. */
  public Matrix scales() {
    return scales;
  }

  public void setScales(Matrix scales) {
    this.scales = scales;
  }

  public double stepSize() {
    return stepSize;
  }

  /** The correlations between the variables, or null if the model has none. */
  public @Nullable Matrix correlations() {
    return correlations == null ? null : correlations.matrix();
  }

  /** The roots of the correlations' eigenvalues, as a rising row, or null. */
  public @Nullable Matrix correlationLengths() {
    return correlations == null ? null : correlations.lengths();
  }

  /** The next samples, as rows. */
  public Matrix ask(Rng rng) {
    noise = backend.gaussian(rng.nextLong(), popsize(), length); // (38)
    noise = twoPoints == null ? noise : twoPoints.withTestPoints(noise);
    shaped = correlations == null ? noise : correlations.shape(noise); // (39)
    return asked(); // (40)
  }

  /** The rows of the last {@link #ask}, until they are told. */
  public Matrix asked() {
    return SampleRecipe.affine(Objects.requireNonNull(shaped), scales, mean);
  }

  /**
   * Puts other points in the place of the asked rows where the column {@code changed} is not 0.
   * They count as no farther away than a sample could be (Hansen, "Injecting External Solutions",
   * 2011).
   */
  public void replace(Matrix changed, Matrix points) {
    Matrix y = points.sub(mean).div(scales).max(-1e100).min(1e100);
    Matrix z = correlations == null ? y : correlations.whiten(y);
    double longest = Math.sqrt(length) + 2.0 * length / (length + 2);
    Matrix excess = z.square().rowSums().sqrt().div(longest).max(1);
    noise = changed.select(z.div(excess), Objects.requireNonNull(noise));
    shaped = changed.select(y.div(excess), Objects.requireNonNull(shaped));
  }

  /** Learns from the asked rows, listed from best to worst. */
  public void tell(Matrix order) {
    learn(order, usual);
  }

  /** Learns from one utility for each row: towards those above the mean, away from the others. */
  public void tellUtilities(Matrix utilities) {
    Matrix scaled = utilities.div(Math.max(Double.MIN_NORMAL, utilities.abs().largest()));
    Matrix centered = scaled.sub(scaled.sum() / utilities.rows());
    Matrix order = centered.mul(-1).order();
    boolean differ = centered.smallest() < 0 && centered.largest() > 0;
    learn(order, differ ? new Parameters(length, centered.take(order)) : usual);
  }

  private void learn(Matrix order, Parameters p) {
    Matrix z = Objects.requireNonNull(noise);
    Matrix y = Objects.requireNonNull(shaped);
    Matrix positive = p.parentWeights.placedAt(order);
    Matrix recombine = positive.transpose();
    Matrix noiseStep = recombine.matmul(z);
    Matrix step = recombine.matmul(y); // (41)
    mean = mean.add(step.mul(scales)).max(-limit).min(limit); // (42)

    stepPath.add(noiseStep, p.parents, p.stepRate); // (43)
    double walked = stepPath.sum.norm();
    double growth =
        Math.exp(
            Math.min(
                1,
                twoPoints != null
                    ? twoPoints.learn(order, noiseStep)
                    : cumulativeChange(walked, p)));
    stepSize = Math.max(1 / limit, Math.min(limit, stepSize * growth));
    Matrix next = scales.mul(growth);

    // h_sigma: while the step size is far too small, the other paths take in nothing.
    boolean steady =
        twoPoints != null
            ? twoPoints.isSteady()
            : walked * walked < (2 + 4.0 / (length + 1)) * length * stepPath.variance;
    double parents = steady ? p.parents : 0;

    Matrix squares = z.square();
    // Rows with a negative weight count as if their noise had the typical length, which bounds what
    // they take away (46).
    Matrix negative = p.negativeWeights.placedAt(order).div(squares.rowSums().max(1e-100));
    if (model != Model.FULL) {
      // ln D += (c_1 (p^2 - gamma) + c_mu sum of w (z^2 - 1)) / (2 beta)
      diagonalPath.add(noiseStep, parents, p.diagonal.path());
      double lost = p.diagonal.total() + p.diagonal.rankOne() * diagonalPath.variance;
      Matrix change =
          weights(p.diagonal, positive, negative)
              .transpose()
              .matmul(squares)
              .add(diagonalPath.sum.square().mul(p.diagonal.rankOne()))
              .sub(lost);
      double damping = correlations == null ? 1 : Math.max(1, correlations.axisRatio() - 1);
      next = next.mul(change.mul(0.5 / damping).min(1).exp());
    }
    if (correlations != null) {
      // C += c_1 (p p' - gamma C) + c_mu sum of w (y y' - C)   (47)
      fullPath.add(step, parents, p.full.path()); // (45)

      correlations.gather(
          y.concat(fullPath.sum),
          weights(p.full, positive, negative).concat(backend.row(p.full.rankOne())),
          p.full.total() + p.full.rankOne() * fullPath.variance);
      if (correlations.gatheredUpdates() >= stepsBetweenDecompositions()) {
        Matrix deviations = correlations.decompose();
        next = next.mul(deviations);
        fullPath.sum = fullPath.sum.div(deviations);
      }
    }
    if (twoPoints != null && twoPoints.hasServed()) {
      // Its short steps kept the center on one line, which the correlations took for a long axis.
      twoPoints = null;
      correlations = new Correlations(backend, length);
      fullPath.sum = fullPath.sum.mul(0);
      fullPath.variance = 0;
    }
    scales = withinRange(next);
    noise = null;
    shaped = null;
  }

  /** Cumulative step-size adaptation: ln sigma += c / d (|p| / E|z| - sqrt(gamma)) (44). */
  private double cumulativeChange(double walked, Parameters p) {
    double expected = Math.sqrt(length) * (1 - 1 / (4.0 * length) + 1 / (21.0 * length * length));
    return p.stepRate / p.stepDamping * (walked / expected - Math.sqrt(stepPath.variance));
  }

  /** Each row's weight in the rank-mu update (53), with its learning rate. */
  private Matrix weights(Parameters.Rates rates, Matrix positive, Matrix negative) {
    return positive.sub(negative.mul(length * rates.negativeTotal())).mul(rates.rankMu());
  }

  /**
   * C may wait until 3 / length of it is new, 30 times longer than is usual, since decomposing is
   * the greatest cost. Waiting longer still slows the learning of one long axis.
   */
  private int stepsBetweenDecompositions() {
    return (int) (Math.min(0.15, 3.0 / length) / (usual.full.rankOne() + usual.full.rankMu()));
  }

  /** Keeps the scales from underflow long after convergence, and from overflow on a slope. */
  private Matrix withinRange(Matrix signed) {
    Matrix sizes = signed.abs();
    return sizes.smallest() >= 1 / limit && sizes.largest() <= limit
        ? signed
        : sizes.max(1 / limit).min(limit).mul(signed.less(0).mul(-2).add(1));
  }

  /** Whether the distribution has shrunk, grown or degenerated so far that a new run is due. */
  public boolean converged() {
    return exhaustion(USUAL_TOL_X) != null;
  }

  /** The narrowest extent of the real variables, as a share of their {@link #yardsticks}. */
  double narrowness() {
    double shortestAxis = correlations == null ? 1 : correlations.lengths().at(0);
    return real.sum() == 0
        ? 0
        : shortestAxis * real.select(scales.abs().div(yardsticks()), limit).smallest();
  }

  /** The first deviations; but those of a vast box say nothing of the precision that is wanted. */
  private Matrix yardsticks() {
    return firstScales.min(mean.abs().max(1));
  }

  /** Why the distribution is of no more use, or null; {@code tolX} is a share of its first size. */
  public @Nullable String exhaustion(double tolX) {
    Matrix sizes = scales.abs();
    // The deviations of whole numbers never vanish, so only the others can tell of convergence.
    double spread =
        sizes.div(tolX == USUAL_TOL_X ? firstScales.min(1) : firstScales).mul(real).largest();
    if (spread > 0 && spread < tolX) {
      return "the deviations are below " + Text.number(tolX) + " of their starting values (tolX)";
    } else if (sizes.div(firstScales).largest() > 1e20 || sizes.largest() >= limit) {
      return "the deviations grow without end, so the fitness may have no optimum (tolXUp)";
    } else if (spread > 0 && real.select(mean.abs().div(sizes), limit).smallest() > resolution) {
      return "the steps are too small to change the center (noEffect)";
    } else if (correlations != null
        && correlations.axisRatio() > 0.99 * Math.sqrt(Correlations.LARGEST_CONDITION)) {
      return "the correlations' condition number has reached 1e14 (conditionCov)";
    }
    return null;
  }

  @Override
  public void visit(State state) {
    model = state.choice("model", model);
    int popsize = state.integer("popsize", popsize());
    if (state.isRestoring()) {
      usual = Parameters.usual(length, popsize);
      correlations = model == Model.SEPARABLE ? null : new Correlations(backend, length);
      twoPoints = state.has("two_points.lead") ? new TwoPointSteps(length) : null;
    }
    if (twoPoints != null) {
      twoPoints.visit(state.within("two_points"));
    }
    mean = state.matrix("mean", mean);
    scales = state.matrix("scales", scales);
    firstScales = state.matrix("first_scales", firstScales);
    stepSize = state.number("step_size", stepSize);
    noise = state.optionalMatrix("noise", noise);
    shaped = state.optionalMatrix("shaped_noise", shaped);
    stepPath.visit(state.within("step_path"));
    fullPath.visit(state.within("full_path"));
    diagonalPath.visit(state.within("diagonal_path"));
    if (correlations != null) {
      correlations.visit(state.within("correlations"));
    }
  }

  /** An evolution path: a fading sum of the center's steps. */
  private static final class EvolutionPath implements Stateful {
    Matrix sum;

    /** Each element's variance under random selection, gamma, which rises from 0 to 1. */
    double variance;

    EvolutionPath(Matrix zeros) {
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

  /**
   * The weights and learning rates of CMA, after Akimoto and Hansen, "Diagonal Acceleration for
   * Covariance Matrix Adaptation Evolution Strategies" (2020). Weights are columns from best to
   * worst.
   */
  private static final class Parameters {
    /** The positive weights, which sum to 1, and then zeros. */
    final Matrix parentWeights;

    /** The effective number of parents, mu_w. */
    final double parents;

    /** The step size's path rate c_sigma and damping d_sigma (55). */
    final double stepRate;

    final double stepDamping;

    final Rates full;
    final Rates diagonal;

    /**
     * How one part of the covariance learns: c_1, c_mu, c_c, and what the negative weights sum to.
     */
    record Rates(double rankOne, double rankMu, double path, double negativeTotal) {
      /** The sum of the weights of the rank-mu update, with its learning rate. */
      double total() {
        return rankMu * (1 - negativeTotal);
      }
    }

    /** Zeros, and then the sizes of the negative weights, which sum to 1. */
    final Matrix negativeWeights;

    /** The utilities fall from best to worst, and have both signs. */
    Parameters(int length, Matrix utilities) {
      parentWeights = shares(utilities, 1);
      negativeWeights = shares(utilities, -1);
      parents = effectiveCount(parentWeights);
      // The paper has 5 for the 3; the shorter memory saves about 2% of the evaluations.
      stepRate = (parents + 2) / (length + parents + 3);
      stepDamping = 1 + stepRate + 2 * Math.max(0, Math.sqrt((parents - 1) / (length + 1)) - 1);
      diagonal = rates(length, length);
      Rates free = rates(length, length * (length + 1.0) / 2);
      // No step may take away all the variance of a direction (52).
      double safe = (1 - free.rankOne - free.rankMu) / (length * free.rankMu);
      full =
          new Rates(
              free.rankOne,
              free.rankMu,
              free.path,
              Math.min(free.negativeTotal, Math.max(0, safe)));
    }

    /** With the usual utilities, ln((popsize + 1) / 2) - ln(place) (49). */
    static Parameters usual(int length, int popsize) {
      double[] utilities = new double[popsize];
      Arrays.setAll(utilities, place -> Math.log((popsize + 1) / 2.0 / (place + 1)));
      return new Parameters(length, Backend.host().column(utilities));
    }

    private Rates rates(int length, double freedom) {
      double popsize = parentWeights.rows();
      double rankOne = 1 / (2 * (freedom / length + 1) * Math.pow(length + 1, 0.75) + parents / 2);
      double rankMu =
          Math.min(
              1 - rankOne, rankOne * (parents + 1 / parents - 2 + popsize / (2 * (popsize + 5))));
      return new Rates(
          rankOne,
          rankMu,
          Math.sqrt(parents * rankOne) / 2,
          1 + Math.min(rankOne / rankMu, 2 * effectiveCount(negativeWeights) / (parents + 2)));
    }

    private static Matrix shares(Matrix utilities, int sign) {
      Matrix parts = utilities.mul(sign).max(0);
      return parts.div(parts.sum());
    }

    private static double effectiveCount(Matrix shares) {
      return 1 / shares.square().sum();
    }
  }
}
