package dev.evobook.internal.model;

import dev.evobook.internal.support.Vectors;
import java.util.Arrays;

/**
 * How badly a covariance's parameters explain the data: minus the logarithm of their posterior
 * (Rasmussen and Williams, 2006, eqs. 5.8 and 5.9).
 */
final class Likelihood implements BoxMinimizer.Smooth {
  private static final double LEAST_LOG_VARIANCE = -25;
  private static final double LENGTH_SPREAD = 1.2;

  private final boolean[] choice;
  private final double[][] points;
  private final double[] targets;
  private final boolean noisy;
  private final double[] usual;

  Likelihood(boolean[] choice, double[][] points, double[] targets, boolean noisy) {
    this.choice = choice;
    this.points = points;
    this.targets = targets;
    this.noisy = noisy;
    this.usual = new double[Covariance.LENGTHS + choice.length];
    // Distances grow with the root of the dimension, so the lengths do (Hvarfner and others, 2024).
    Arrays.fill(usual, StrictMath.log(0.3 * Math.sqrt(choice.length)));
    Arrays.fill(usual, 0, Covariance.LENGTHS, -1);
    usual[Covariance.MATERN] = 0;
    usual[Covariance.NOISE] = noisy ? -3 : -12;
  }

  BoxMinimizer minimizer() {
    double[] lower = new double[usual.length];
    double[] upper = new double[usual.length];
    Arrays.fill(lower, -5);
    Arrays.fill(lower, 0, Covariance.LENGTHS, LEAST_LOG_VARIANCE);
    Arrays.fill(upper, 7);
    upper[Covariance.NOISE] = 0.5;
    double[] start = usual.clone();
    // From too little noise, the search would explain noise by short lengths and stay there.
    start[Covariance.NOISE] = noisy ? -2 : -5;
    return new BoxMinimizer(this, start, lower, upper, 1.5);
  }

  @Override
  public double at(double[] parameters, double[] slopes) {
    Covariance covariance = new Covariance(choice, parameters);
    CholeskyFactor factor = CholeskyFactor.of(covariance, points, points.length);
    double[] weights = factor.solve(targets);
    double[][] inverse = factor.inverse();
    Covariance.Pair pair = covariance.pair();
    for (int i = 0; i < points.length; i++) {
      for (int j = 0; j <= i; j++) {
        double weight = (inverse[i][j] - weights[i] * weights[j]) * (i == j ? 0.5 : 1);
        pair.at(points[i], points[j]);
        pair.addParameterSlopes(points[i], points[j], weight, slopes);
        slopes[Covariance.NOISE] += i == j ? weight * covariance.noise() : 0;
      }
    }
    return Vectors.dot(targets, weights) / 2
        + factor.halfLogDeterminant()
        + prior(parameters, slopes);
  }

  /** The variances have heavy tails, so that a term that the data do not need can vanish. */
  private double prior(double[] parameters, double[] slopes) {
    double sum = 0;
    for (int i = 0; i < parameters.length; i++) {
      double gap = parameters[i] - usual[i];
      if (i >= Covariance.LENGTHS) {
        sum += gap * gap / (2 * LENGTH_SPREAD * LENGTH_SPREAD);
        slopes[i] += gap / (LENGTH_SPREAD * LENGTH_SPREAD);
      } else {
        double firmness = i == Covariance.MATERN || (noisy && i == Covariance.NOISE) ? 0.7 : 0.2;
        double root = Math.sqrt(1 + gap * gap);
        sum += firmness * root;
        slopes[i] += firmness * gap / root;
      }
    }
    return sum;
  }
}
