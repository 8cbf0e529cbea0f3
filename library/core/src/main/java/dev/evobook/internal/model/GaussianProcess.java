package dev.evobook.internal.model;

import dev.evobook.internal.support.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A fitted model of one output (Rasmussen and Williams, 2006, algorithm 2.1). It is immutable, and
 * the same data always give the same model. Predictions are on the scale of its {@link #warp}.
 */
public final class GaussianProcess {
  /** Every warp gets this many steps of tuning, and only the likeliest gets the rest. */
  private static final int TRIAL_STEPS = 8;

  private static final int FURTHER_STEPS = 30;
  private static final double TOLERANCE = 0.05;
  private static final double LEAST_VARIANCE = 1e-14;

  /** What the model believes of the output at a point, noise apart. */
  public record Belief(double mean, double deviation) {}

  /** A belief, with the gradients of its mean and its deviation. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Slopes(Belief belief, double[] ofMean, double[] ofDeviation) {}

  private final Covariance covariance;
  private final Warp warp;
  private final double[][] points;
  private final double[] targets;
  private final int measured;
  private final CholeskyFactor factor;
  private final double[] weights;

  private GaussianProcess(
      Covariance covariance, Warp warp, double[][] points, double[] targets, int measured) {
    this.covariance = covariance;
    this.warp = warp;
    this.points = points;
    this.targets = targets;
    this.measured = measured;
    this.factor = CholeskyFactor.of(covariance, points, measured);
    this.weights = factor.solve(targets);
  }

  /**
   * Fits finite outputs at one or more points.
   *
   * @param choice which variables are choices
   * @param noisy whether noise is to be expected; its size is always estimated
   * @param tunedOn the most points on which the parameters are tuned, at a cost of their cube
   */
  public static GaussianProcess fit(
      double[][] points, double[] outputs, boolean[] choice, boolean noisy, int tunedOn) {
    double[][] somePoints = some(points, tunedOn);
    double[] someOutputs = some(outputs, tunedOn);
    record Trial(Warp warp, BoxMinimizer tuning, double misfit) {}
    Trial best =
        Warp.candidates(outputs).stream()
            .map(
                warp -> {
                  double[] targets = Arrays.stream(someOutputs).map(warp::apply).toArray();
                  var tuning = new Likelihood(choice, somePoints, targets, noisy).minimizer();
                  double misfit = tuning.descend(TRIAL_STEPS, TOLERANCE).value();
                  return new Trial(warp, tuning, misfit - warp.logSlope(someOutputs));
                })
            .reduce((first, second) -> second.misfit < first.misfit ? second : first)
            .orElseThrow();
    return new GaussianProcess(
        new Covariance(choice, best.tuning.descend(FURTHER_STEPS, TOLERANCE).point()),
        best.warp,
        points,
        Arrays.stream(outputs).map(best.warp::apply).toArray(),
        points.length);
  }

  /**
   * As {@link #fit}, but with the warp that predicts the outputs best in their own units. The
   * likeliest warp may give up the large outputs for the small, which suits a search alone.
   */
  public static GaussianProcess fitClosest(
      double[][] points, double[] outputs, boolean[] choice, int tunedOn) {
    double[][] somePoints = some(points, tunedOn);
    double[] someOutputs = some(outputs, tunedOn);
    record Trial(GaussianProcess model, double error) {}
    GaussianProcess best =
        Warp.candidates(outputs).stream()
            .map(
                warp -> {
                  double[] targets = Arrays.stream(someOutputs).map(warp::apply).toArray();
                  var tuning = new Likelihood(choice, somePoints, targets, false).minimizer();
                  var covariance =
                      new Covariance(choice, tuning.descend(FURTHER_STEPS, TOLERANCE).point());
                  var model =
                      new GaussianProcess(covariance, warp, somePoints, targets, targets.length);
                  return new Trial(
                      model, Arrays.stream(model.leftOutErrors()).reduce(0, StrictMath::hypot));
                })
            .reduce((first, second) -> second.error < first.error ? second : first)
            .orElseThrow()
            .model;
    double[] targets = Arrays.stream(outputs).map(best.warp::apply).toArray();
    return new GaussianProcess(best.covariance, best.warp, points, targets, points.length);
  }

  private static double[][] some(double[][] all, int most) {
    return evenly(all.length, most).mapToObj(i -> all[i]).toArray(double[][]::new);
  }

  private static double[] some(double[] all, int most) {
    return evenly(all.length, most).mapToDouble(i -> all[i]).toArray();
  }

  private static IntStream evenly(int size, int most) {
    int count = Math.min(size, most);
    return IntStream.range(0, count).map(i -> i * size / count);
  }

  /** This model as if its means at these points had been confirmed, so it is sure of them. */
  public GaussianProcess believing(List<double[]> others) {
    if (others.isEmpty()) {
      return this;
    }
    double[][] morePoints = Arrays.copyOf(points, points.length + others.size());
    double[] moreTargets = Arrays.copyOf(targets, morePoints.length);
    for (int i = points.length; i < morePoints.length; i++) {
      morePoints[i] = others.get(i - points.length);
      moreTargets[i] = mean(morePoints[i]);
    }
    return new GaussianProcess(covariance, warp, morePoints, moreTargets, measured);
  }

  public Warp warp() {
    return warp;
  }

  /** The standard deviation of the noise. */
  public double noise() {
    return Math.sqrt(covariance.noise());
  }

  /** Cheaper than {@link #predict} by a factor of the number of points. */
  public double mean(double[] point) {
    return Vectors.dot(covariances(point), weights);
  }

  public Belief predict(double[] point) {
    return belief(point, covariances(point));
  }

  public Slopes slopes(double[] point) {
    double[] solved = covariances(point);
    Belief belief = belief(point, solved);
    factor.backward(solved);
    double[] ofMean = new double[point.length];
    double[] ofDeviation = new double[point.length];
    Covariance.Pair pair = covariance.pair();
    pair.at(point, point);
    pair.addPointSlopes(point, point, 1 / belief.deviation, ofDeviation);
    for (int i = 0; i < points.length; i++) {
      pair.at(point, points[i]);
      pair.addPointSlopes(point, points[i], weights[i], ofMean);
      pair.addPointSlopes(point, points[i], -solved[i] / belief.deviation, ofDeviation);
    }
    return new Slopes(belief, ofMean, ofDeviation);
  }

  /** By how much the other points mispredict each point's output, in its own units (eq. 5.12). */
  public double[] leftOutErrors() {
    double[][] inverse = factor.inverse();
    return IntStream.range(0, measured)
        .mapToDouble(
            i -> warp.invert(targets[i] - weights[i] / inverse[i][i]) - warp.invert(targets[i]))
        .toArray();
  }

  /** Leaves L⁻¹ times the covariances in their place. */
  private Belief belief(double[] point, double[] covariances) {
    double mean = Vectors.dot(covariances, weights);
    factor.forward(covariances);
    double variance = covariance.pair().at(point, point) - Vectors.dot(covariances, covariances);
    return new Belief(mean, Math.sqrt(Math.max(LEAST_VARIANCE, variance)));
  }

  private double[] covariances(double[] point) {
    Covariance.Pair pair = covariance.pair();
    double[] covariances = new double[points.length];
    for (int i = 0; i < points.length; i++) {
      covariances[i] = pair.at(point, points[i]);
    }
    return covariances;
  }
}
