package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.ranking.Sense;
import java.util.Arrays;

/**
 * How the course of a search is read.
 *
 * @param against {@link #STEPS}, {@link #EVALUATIONS} or {@link #SECONDS}
 * @param optimum the value to measure fitness from, or NaN
 */
public record Reading(String against, double optimum) {
  public static final String STEPS = "Step";
  public static final String EVALUATIONS = "Evaluations";
  public static final String SECONDS = "Time (s)";
  public static final Reading BY_STEP = new Reading(STEPS, Double.NaN);

  Axis axis() {
    return Axis.linear(against)
        .covering(0, 0)
        .with(Axis.Trait.TIGHT)
        .with(Axis.Trait.WHOLE, !against.equals(SECONDS));
  }

  /** Fitness as the distance that is left to the optimum, if that is known. */
  double[] distances(double[] fitness, Sense sense) {
    return Double.isNaN(optimum)
        ? fitness
        : Arrays.stream(fitness).map(f -> sense == Sense.MIN ? f - optimum : optimum - f).toArray();
  }

  String label(String objective, Sense sense) {
    if (Double.isNaN(optimum)) {
      return objective;
    }
    return sense == Sense.MIN
        ? objective + " − optimum"
        : "Optimum − " + objective.replaceFirst("^Fitness$", "fitness");
  }
}
