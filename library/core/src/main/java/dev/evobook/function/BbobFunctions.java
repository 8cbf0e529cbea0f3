package dev.evobook.function;

import static dev.evobook.function.BbobInstance.SECOND;
import static dev.evobook.function.BbobMaps.along;
import static dev.evobook.function.BbobMaps.minus;
import static dev.evobook.function.BbobMaps.outside;
import static dev.evobook.function.BbobMaps.ripple;
import static dev.evobook.function.BbobMaps.skew;
import static dev.evobook.function.BbobMaps.square;
import static dev.evobook.function.BbobMaps.stretch;
import static dev.evobook.function.BbobMaps.sum;
import static dev.evobook.function.BbobMaps.times;
import static dev.evobook.function.BbobMaps.vector;
import static dev.evobook.function.TestFunctions.ellipsoid;
import static dev.evobook.function.TestFunctions.rastrigin;
import static dev.evobook.function.TestFunctions.rosenbrock;
import static dev.evobook.function.TestFunctions.sphere;

import dev.evobook.problem.Fitness;

/**
 * The functions of Hansen, Finck, Ros and Auger, "Real-Parameter Black-Box Optimization
 * Benchmarking 2009: Noiseless Functions Definitions" (INRIA RR-6829), less their optimal values.
 */
final class BbobFunctions {
  private static final double SCHWEFEL_PEAK = 4.2096874637;
  private static final double SCHWEFEL_HEIGHT = 4.189828872724339;

  private BbobFunctions() {}

  static Fitness.Plain error(BbobInstance drawn) {
    double[] best = drawn.position(0);
    return switch (drawn.function()) {
      case 1 -> x -> sphere(minus(x, best));
      case 2 -> x -> ellipsoid(ripple(minus(x, best)));
      case 3 -> x -> rastrigin(stretch(10, skew(0.2, ripple(minus(x, best)))));
      case 4 -> x -> buecheRastrigin(x, best);
      case 5 -> x -> slope(x, best);
      case 8 -> {
        double[] nearer = vector(best.length, i -> 0.75 * best[i]);
        yield x -> rosenbrock(widened(minus(x, nearer), 1));
      }
      case 20 -> {
        double[] u = drawn.uniform(drawn.length(), 0);
        yield x -> schwefel(vector(x.length, i -> u[i] < 0.5 ? -2 * x[i] : 2 * x[i]));
      }
      case 21 -> new BbobPeaks(drawn, 101, 5, Math.sqrt(1000));
      case 22 -> new BbobPeaks(drawn, 21, 4.9, 1000);
      default -> rotated(drawn, best);
    };
  }

  private static Fitness.Plain rotated(BbobInstance drawn, double[] best) {
    double[][] q = drawn.rotation(0);
    double[][] r = drawn.rotation(SECOND);
    return switch (drawn.function()) {
      case 6 -> x -> sector(mix(r, 10, q, minus(x, best)), best);
      case 7 -> x -> steps(stretch(10, times(q, minus(x, best))), r) + outside(x);
      case 9 -> x -> rosenbrock(widened(times(q, x), 0.5));
      case 10 -> x -> ellipsoid(ripple(times(r, minus(x, best))));
      case 11 -> x -> discus(ripple(times(r, minus(x, best))));
      case 12 -> {
        double[] tip = drawn.position(SECOND);
        yield x -> cigar(times(r, skew(0.5, times(r, minus(x, tip)))));
      }
      case 13 -> x -> ridge(mix(r, 10, q, minus(x, best)));
      case 14 -> x -> powers(times(r, minus(x, best)));
      case 15 -> x -> rastrigin(mix(r, 10, q, skew(0.2, ripple(times(r, minus(x, best))))));
      case 16 ->
          x ->
              weierstrass(mix(r, 0.01, q, ripple(times(r, minus(x, best)))))
                  + 10 * outside(x) / x.length;
      case 17, 18 -> {
        double condition = drawn.function() == 17 ? 10 : 1000;
        yield x ->
            schaffer(stretch(condition, times(q, skew(0.5, times(r, minus(x, best))))))
                + 10 * outside(x);
      }
      case 19 -> x -> griewankRosenbrock(widened(times(q, x), 0.5));
      case 23 -> x -> katsuura(mix(r, 100, q, minus(x, best))) + outside(x);
      case 24 -> {
        double[] g = drawn.gaussian(drawn.length(), 0);
        yield x ->
            lunacek(vector(x.length, i -> g[i] < 0 ? -2 * x[i] : 2 * x[i]), r, q)
                + 1e4 * outside(x);
      }
      default -> throw new IllegalArgumentException("There is no function " + drawn.function());
    };
  }

  /** Turns, stretches, and turns again. */
  private static double[] mix(double[][] after, double condition, double[][] before, double[] x) {
    return times(after, stretch(condition, times(before, x)));
  }

  private static double[] widened(double[] x, double shift) {
    double scale = Math.max(1, Math.sqrt(x.length) / 8);
    return vector(x.length, i -> scale * x[i] + shift);
  }

  private static double buecheRastrigin(double[] x, double[] best) {
    double[] z =
        stretch(
            10, ripple(vector(x.length, i -> x[i] - (i % 2 == 0 ? Math.abs(best[i]) : best[i]))));
    return rastrigin(vector(z.length, i -> i % 2 == 0 && z[i] > 0 ? 10 * z[i] : z[i]))
        + 100 * outside(x);
  }

  private static double slope(double[] x, double[] corner) {
    return sum(
        x.length, i -> Math.pow(10, along(i, x)) * Math.max(0, 5 - Math.signum(corner[i]) * x[i]));
  }

  private static double sector(double[] z, double[] best) {
    return Math.pow(
        ripple(sum(z.length, i -> square(z[i] * best[i] > 0 ? 100 * z[i] : z[i]))), 0.9);
  }

  private static double steps(double[] z, double[][] rotation) {
    double[] rounded =
        vector(z.length, i -> Math.abs(z[i]) > 0.5 ? round(z[i]) : round(10 * z[i]) / 10);
    return 0.1 * Math.max(Math.abs(z[0]) / 1e4, sphere(stretch(100, times(rotation, rounded))));
  }

  private static double discus(double[] z) {
    return 1e6 * square(z[0]) + restSquared(z);
  }

  private static double cigar(double[] z) {
    return square(z[0]) + 1e6 * restSquared(z);
  }

  private static double ridge(double[] z) {
    return square(z[0]) + 100 * Math.sqrt(restSquared(z));
  }

  private static double restSquared(double[] z) {
    return sum(z.length - 1, i -> square(z[i + 1]));
  }

  private static double powers(double[] z) {
    return Math.sqrt(sum(z.length, i -> Math.pow(Math.abs(z[i]), 2 + 4 * along(i, z))));
  }

  private static double weierstrass(double[] z) {
    return 10 * Math.pow(sum(z.length, i -> waves(z[i])) / z.length - waves(0), 3);
  }

  private static double waves(double z) {
    double total = 0;
    for (int k = 0, frequency = 1; k < 12; k++, frequency *= 3) {
      total += Math.scalb(Math.cos(2 * Math.PI * frequency * (z + 0.5)), -k);
    }
    return total;
  }

  private static double schaffer(double[] z) {
    double[] s = vector(z.length - 1, i -> Math.hypot(z[i], z[i + 1]));
    return square(
        sum(s.length, i -> Math.sqrt(s[i]) * (1 + square(Math.sin(50 * Math.pow(s[i], 0.2)))))
            / s.length);
  }

  private static double griewankRosenbrock(double[] z) {
    double[] s = vector(z.length - 1, i -> 100 * square(z[i] * z[i] - z[i + 1]) + square(z[i] - 1));
    return 10 + 10 * sum(s.length, i -> s[i] / 4000 - Math.cos(s[i])) / s.length;
  }

  /** The argument is doubled, and mirrored so that the optimum is positive. */
  private static double schwefel(double[] x) {
    double[] offset = vector(x.length, i -> x[i] - SCHWEFEL_PEAK);
    double[] coupled =
        stretch(10, vector(x.length, i -> offset[i] + (i > 0 ? offset[i - 1] / 4 : 0)));
    double[] z = vector(x.length, i -> coupled[i] + SCHWEFEL_PEAK);
    return SCHWEFEL_HEIGHT
        - sum(z.length, i -> z[i] * Math.sin(Math.sqrt(Math.abs(100 * z[i])))) / z.length
        + 100 * outside(z);
  }

  private static double katsuura(double[] z) {
    double product = 1;
    for (int i = 0; i < z.length; i++) {
      double teeth = 0;
      for (int j = 1; j <= 32; j++) {
        double scaled = Math.scalb(z[i], j);
        teeth += Math.scalb(Math.abs(scaled - round(scaled)), -j);
      }
      product *= Math.pow(1 + (i + 1) * teeth, 10 / Math.pow(z.length, 1.2));
    }
    return 10 * (product - 1) / square(z.length);
  }

  /** The argument is doubled, and mirrored so that the deeper funnel is at 2.5. */
  private static double lunacek(double[] x, double[][] after, double[][] before) {
    int n = x.length;
    double s = 1 - 1 / (2 * Math.sqrt(n + 20) - 8.2);
    double shallow = -Math.sqrt((2.5 * 2.5 - 1) / s);
    double[] offset = vector(n, i -> x[i] - 2.5);
    double[] z = mix(after, 100, before, offset);
    return Math.min(sphere(offset), n + s * sum(n, i -> square(x[i] - shallow)))
        + 10 * (n - sum(n, i -> Math.cos(2 * Math.PI * z[i])));
  }

  private static double round(double x) {
    return Math.floor(x + 0.5);
  }
}
