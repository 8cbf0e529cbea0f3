package dev.evobook.indicator;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Inputs;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.ranking.Sense;
import dev.evobook.solution.SolutionBatch;
import java.util.stream.IntStream;

/**
 * Numbers that say how good a set of trade-offs is.
 *
 * <pre>{@code
 * Indicators.hypervolume(new double[][] {{1, 2}, {2, 1}}, 3, 3); // 3
 * }</pre>
 */
public final class Indicators {
  private Indicators() {}

  /**
   * The volume between the feasible solutions and a reference point; larger is better. The point is
   * in the objectives' own units, on their bad side: above those that are minimized and below those
   * that are maximized. Solutions that do not beat it in every objective add nothing.
   *
   * @throws IllegalArgumentException unless the reference has one finite value for each objective
   */
  public static double hypervolume(SolutionBatch batch, double... reference) {
    double[] corner = Inputs.vector("The reference point", reference, batch.senses().size());
    double[][] points = feasibleEvals(batch);
    for (int objective = 0; objective < corner.length; objective++) {
      if (batch.senses().get(objective) == Sense.MAX) {
        corner[objective] = -corner[objective];
        for (double[] point : points) {
          point[objective] = -point[objective];
        }
      }
    }
    return hypervolume(points, corner);
  }

  /**
   * The hypervolume of points, one a row, whose coordinates are all minimized.
   *
   * @throws IllegalArgumentException unless the reference has one finite value for each objective
   */
  public static double hypervolume(double[][] points, double... reference) {
    Checks.atLeast("The reference point's length", reference.length, 1);
    Checks.finite("The reference point", reference);
    Inputs.table("With this reference point, hypervolume", points, points.length, reference.length);
    return Hypervolume.of(points, reference);
  }

  /**
   * The inverted generational distance: the mean distance from each point of a known front to the
   * nearest feasible solution. Smaller is better; with no feasible solution it is infinite.
   *
   * @throws IllegalArgumentException if the front is empty or has other objectives
   */
  public static double igd(SolutionBatch batch, double[][] front) {
    Inputs.table("The front", front, front.length, batch.senses().size());
    return igd(feasibleEvals(batch), front);
  }

  /**
   * The inverted generational distance of points, one a row. Those with a NaN are left out.
   *
   * @throws IllegalArgumentException if the front is empty or has other objectives
   */
  public static double igd(double[][] points, double[][] front) {
    Checks.atLeast("The number of points of the front", front.length, 1);
    int objectives = front[0].length;
    Checks.finite(
        "The front", Inputs.table("The front", front, front.length, objectives).doubles());
    Inputs.table("With this front, igd", points, points.length, objectives);
    double sum = 0;
    for (double[] target : front) {
      Interrupts.check();
      double nearest = Double.POSITIVE_INFINITY;
      for (double[] point : points) {
        double square = 0;
        for (int i = 0; i < objectives; i++) {
          square += (point[i] - target[i]) * (point[i] - target[i]);
        }
        nearest = square < nearest ? square : nearest;
      }
      sum += Math.sqrt(nearest);
    }
    return sum / front.length;
  }

  private static double[][] feasibleEvals(SolutionBatch batch) {
    Rows rows = Facades.open(batch);
    if (batch.size() > 0 && rows.unevaluated().length == batch.size()) {
      throw new IllegalArgumentException(
          "The batch is not evaluated: call problem.evaluate(batch) first.");
    }
    HostMatrix evals = rows.evals().toHost();
    return IntStream.range(0, batch.size())
        .filter(batch::isFeasible)
        .mapToObj(evals::row)
        .toArray(double[][]::new);
  }
}
