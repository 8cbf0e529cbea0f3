package dev.evobook.function;

import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Simplex;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.UnaryOperator;

/**
 * Standard problems to minimize. Each comes as a function of a {@code double[]}, and as a named
 * builder with its usual bounds: initial bounds for one objective, whose minimum is always 0, and
 * hard bounds for several. The methods that end in "Front" give true fronts, one point a row.
 *
 * <pre>{@code
 * Problem rugged = TestFunctions.rastrigin(10).seed(1).build();
 * }</pre>
 */
public final class TestFunctions {
  /** The first objective's five ranges on ZDT3's front. */
  private static final double[][] ZDT3_PIECES = {
    {0, 0.0830015349},
    {0.1822287281, 0.2577623633},
    {0.4093136749, 0.4538821040},
    {0.6183967945, 0.6525117038},
    {0.8233317984, 0.8518328654}
  };

  private TestFunctions() {}

  /** The sphere, starting from -5.12 to 5.12. */
  public static ProblemBuilder sphere(int length) {
    return single("sphere", TestFunctions::sphere, length).initialBounds(-5.12, 5.12);
  }

  /** The sum of squares. */
  public static double sphere(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value * value;
    }
    return sum;
  }

  /** The ellipsoid, starting from -5 to 5. */
  public static ProblemBuilder ellipsoid(int length) {
    return single("ellipsoid", TestFunctions::ellipsoid, length).initialBounds(-5, 5);
  }

  /** A sum of squares whose coefficients rise geometrically from 1 to 1e6. */
  public static double ellipsoid(double[] x) {
    double ratio = Math.pow(1e6, 1.0 / Math.max(1, x.length - 1));
    double coefficient = 1;
    double sum = 0;
    for (double value : x) {
      sum += coefficient * value * value;
      coefficient *= ratio;
    }
    return sum;
  }

  /** Rosenbrock's function, starting from -2.048 to 2.048. */
  public static ProblemBuilder rosenbrock(int length) {
    return single("Rosenbrock", TestFunctions::rosenbrock, several("Rosenbrock", length, 2))
        .initialBounds(-2.048, 2.048);
  }

  /** A narrow, bent valley whose lowest point is (1, ..., 1). */
  public static double rosenbrock(double[] x) {
    double sum = 0;
    for (int i = 0; i + 1 < x.length; i++) {
      double across = x[i + 1] - x[i] * x[i];
      sum += 100 * across * across + (1 - x[i]) * (1 - x[i]);
    }
    return sum;
  }

  /** Rastrigin's function, starting from -5.12 to 5.12. */
  public static ProblemBuilder rastrigin(int length) {
    return single("Rastrigin", TestFunctions::rastrigin, length).initialBounds(-5.12, 5.12);
  }

  /** The sphere with a local minimum near every whole-numbered point. */
  public static double rastrigin(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value * value + 10 * (1 - Math.cos(2 * Math.PI * value));
    }
    return sum;
  }

  /** Ackley's function, starting from -32.768 to 32.768. */
  public static ProblemBuilder ackley(int length) {
    return single("Ackley", TestFunctions::ackley, length).initialBounds(-32.768, 32.768);
  }

  /** A rippled plain with one deep funnel at the origin. */
  public static double ackley(double[] x) {
    double ripples = 0;
    for (double value : x) {
      ripples += Math.cos(2 * Math.PI * value);
    }
    return -20 * Math.expm1(-0.2 * Math.sqrt(sphere(x) / x.length))
        - Math.E * Math.expm1(ripples / x.length - 1);
  }

  /** ZDT1, usually with 30 variables, from 0 to 1. */
  public static ProblemBuilder zdt1(int length) {
    return multiple("ZDT1", TestFunctions::zdt1, 2, length).bounds(0, 1);
  }

  /** Two objectives with a convex front (Zitzler, Deb and Thiele, 2000). */
  public static double[] zdt1(double[] x) {
    double g = zdtDistance(x);
    return new double[] {x[0], g - Math.sqrt(x[0] * g)};
  }

  /** Points of ZDT1's front, evenly spaced in the first objective. */
  public static double[][] zdt1Front(int points) {
    return zdtFront(TestFunctions::zdt1, points, new double[][] {{0, 1}});
  }

  /** ZDT2, usually with 30 variables, from 0 to 1. */
  public static ProblemBuilder zdt2(int length) {
    return multiple("ZDT2", TestFunctions::zdt2, 2, length).bounds(0, 1);
  }

  /** Two objectives with a concave front. */
  public static double[] zdt2(double[] x) {
    double g = zdtDistance(x);
    return new double[] {x[0], g - x[0] * x[0] / g};
  }

  /** Points of ZDT2's front, evenly spaced in the first objective. */
  public static double[][] zdt2Front(int points) {
    return zdtFront(TestFunctions::zdt2, points, new double[][] {{0, 1}});
  }

  /** ZDT3, usually with 30 variables, from 0 to 1. */
  public static ProblemBuilder zdt3(int length) {
    return multiple("ZDT3", TestFunctions::zdt3, 2, length).bounds(0, 1);
  }

  /** Two objectives with a front in five pieces. */
  public static double[] zdt3(double[] x) {
    return new double[] {x[0], zdt1(x)[1] - x[0] * Math.sin(10 * Math.PI * x[0])};
  }

  /** Points of ZDT3's front, evenly spaced in the first objective within its pieces. */
  public static double[][] zdt3Front(int points) {
    return zdtFront(TestFunctions::zdt3, points, ZDT3_PIECES);
  }

  /**
   * DTLZ2, usually with objectives + 9 variables, from 0 to 1.
   *
   * @throws IllegalArgumentException if {@code objectives} is below 2
   */
  public static ProblemBuilder dtlz2(int length, int objectives) {
    return multiple(
            "DTLZ2", x -> dtlz2(x, objectives), Checks.atLeast("objectives", objectives, 2), length)
        .bounds(0, 1);
  }

  /** Any number of objectives; the front is part of the unit sphere (Deb and others, 2002). */
  public static double[] dtlz2(double[] x, int objectives) {
    double radius = 1;
    for (int i = objectives - 1; i < x.length; i++) {
      radius += (x[i] - 0.5) * (x[i] - 0.5);
    }
    double[] f = new double[objectives];
    for (int i = 0; i < objectives - 1; i++) {
      f[objectives - 1 - i] = radius * Math.sin(x[i] * Math.PI / 2);
      radius *= Math.cos(x[i] * Math.PI / 2);
    }
    f[0] = radius;
    return f;
  }

  /**
   * Where evenly spread directions meet DTLZ2's front: 91 points for 3 objectives and 12 divisions.
   *
   * @throws IllegalArgumentException if {@code objectives} is below 2
   */
  public static double[][] dtlz2Front(int objectives, int divisions) {
    double[][] points = Simplex.lattice(Checks.atLeast("objectives", objectives, 2), divisions);
    for (double[] point : points) {
      double norm = Math.sqrt(sphere(point));
      Arrays.setAll(point, i -> point[i] / norm);
    }
    return points;
  }

  /** Kursawe's function, usually with 3 variables, from -5 to 5. */
  public static ProblemBuilder kursawe(int length) {
    return multiple("Kursawe", TestFunctions::kursawe, 2, length).bounds(-5, 5);
  }

  /** Two objectives with a broken front that has no formula. */
  public static double[] kursawe(double[] x) {
    double[] f = new double[2];
    for (int i = 0; i < x.length; i++) {
      if (i > 0) {
        f[0] -= 10 * Math.exp(-0.2 * Math.sqrt(x[i - 1] * x[i - 1] + x[i] * x[i]));
      }
      f[1] += Math.pow(Math.abs(x[i]), 0.8) + 5 * Math.sin(x[i] * x[i] * x[i]);
    }
    return f;
  }

  private static ProblemBuilder single(String name, Fitness.Plain function, int length) {
    return Problem.minimize(Fitness.plain(function)).name(name).solutionLength(length);
  }

  private static ProblemBuilder multiple(
      String name, Fitness.PlainVector function, int objectives, int length) {
    return Problem.of(Collections.nCopies(objectives, Sense.MIN), Fitness.plainVector(function))
        .name(name)
        .solutionLength(several(name, length, objectives));
  }

  private static int several(String name, int length, int least) {
    return Checks.atLeast("The length of " + name, length, least);
  }

  private static double zdtDistance(double[] x) {
    double sum = 0;
    for (int i = 1; i < x.length; i++) {
      sum += x[i];
    }
    return 1 + 9 * sum / (x.length - 1);
  }

  private static double[][] zdtFront(
      UnaryOperator<double[]> function, int points, double[][] pieces) {
    double total = Arrays.stream(pieces).mapToDouble(piece -> piece[1] - piece[0]).sum();
    double[][] front = new double[Checks.atLeast("points", points, 2)][];
    for (int i = 0; i < points; i++) {
      double along = total * i / (points - 1);
      int piece = 0;
      for (; piece + 1 < pieces.length && along > pieces[piece][1] - pieces[piece][0]; piece++) {
        along -= pieces[piece][1] - pieces[piece][0];
      }
      front[i] = function.apply(new double[] {pieces[piece][0] + along, 0});
    }
    return front;
  }
}
