package dev.evobook.internal.model;

/**
 * How alike the outputs at two points are: a Matérn 5/2 kernel with a length for each variable
 * (Rasmussen and Williams, 2006, eq. 4.17), plus a quadratic trend whose coefficients are
 * integrated out. Choices have no order: any two that differ are at distance 1.
 */
final class Covariance {
  /** The places of the variances among the parameters. Each variable's length follows them. */
  static final int MATERN = 0;

  static final int LINEAR = 1;
  static final int SQUARES = 2;
  static final int PRODUCTS = 3;
  static final int NOISE = 4;
  static final int LENGTHS = 5;

  /** The variance of the constant term. Outputs are standardized, so this leaves it free. */
  private static final double LEVEL = 4;

  private final boolean[] choice;
  private final double[] inverseSquaredLength;
  private final double matern;
  private final double linear;
  private final double squares;
  private final double products;
  private final double noise;

  /** The parameters are logarithms. */
  Covariance(boolean[] choice, double[] parameters) {
    int length = choice.length;
    this.choice = choice;
    this.inverseSquaredLength = new double[length];
    for (int i = 0; i < length; i++) {
      inverseSquaredLength[i] = StrictMath.exp(-2 * parameters[LENGTHS + i]);
    }
    // Points are centred on 0 for the trend, so a product of two coordinates is at most 1/4.
    matern = StrictMath.exp(parameters[MATERN]);
    linear = StrictMath.exp(parameters[LINEAR]) * 4 / length;
    squares = StrictMath.exp(parameters[SQUARES]) * 16 / length;
    products = StrictMath.exp(parameters[PRODUCTS]) * 16 / length / length;
    noise = StrictMath.exp(parameters[NOISE]);
  }

  double noise() {
    return noise;
  }

  /** The sums over the variables from which the covariance of two points is made. */
  final class Pair {
    private double dot;
    private double squaredDot;
    private double distance;
    private double decay;

    /** Moves to a pair of points, and gives their covariance. */
    double at(double[] a, double[] b) {
      double squared = 0;
      double sum = 0;
      double sumOfSquares = 0;
      for (int i = 0; i < a.length; i++) {
        if (choice[i]) {
          squared += a[i] == b[i] ? 0 : inverseSquaredLength[i];
          sum += a[i] == b[i] ? 0.25 : 0;
        } else {
          double gap = a[i] - b[i];
          double product = (a[i] - 0.5) * (b[i] - 0.5);
          squared += gap * gap * inverseSquaredLength[i];
          sum += product;
          sumOfSquares += product * product;
        }
      }
      dot = sum;
      squaredDot = sumOfSquares;
      distance = Math.sqrt(5 * squared);
      decay = matern * StrictMath.exp(-distance);
      return LEVEL + smooth() + linear * dot + squares * squaredDot + products * dot * dot;
    }

    /** Adds {@code weight} times the derivative by each parameter, at the last pair. */
    void addParameterSlopes(double[] a, double[] b, double weight, double[] slopes) {
      slopes[MATERN] += weight * smooth();
      slopes[LINEAR] += weight * linear * dot;
      slopes[SQUARES] += weight * squares * squaredDot;
      slopes[PRODUCTS] += weight * products * dot * dot;
      double fall = weight * fall();
      for (int i = 0; i < a.length; i++) {
        double gap = choice[i] ? (a[i] == b[i] ? 0 : 1) : a[i] - b[i];
        slopes[LENGTHS + i] += fall * gap * gap * inverseSquaredLength[i];
      }
    }

    /** Adds {@code weight} times the derivative by each coordinate of a, at the last pair. */
    void addPointSlopes(double[] a, double[] b, double weight, double[] slopes) {
      double fall = fall();
      double byDot = linear + 2 * products * dot;
      for (int i = 0; i < a.length; i++) {
        if (!choice[i]) {
          double other = b[i] - 0.5;
          double trend = other * (byDot + 2 * squares * (a[i] - 0.5) * other);
          slopes[i] += weight * (trend - fall * (a[i] - b[i]) * inverseSquaredLength[i]);
        }
      }
    }

    private double smooth() {
      return decay * (1 + distance + distance * distance / 3);
    }

    /** Minus twice the Matérn term's derivative by the squared, scaled distance. */
    private double fall() {
      return decay * (1 + distance) * 5 / 3;
    }
  }

  Pair pair() {
    return new Pair();
  }
}
