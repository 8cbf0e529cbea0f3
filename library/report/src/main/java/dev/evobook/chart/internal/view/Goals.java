package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.ranking.Sense;
import java.util.List;

/** A problem's objectives: their names, and which way each is better. */
public record Goals(List<String> names, List<Sense> senses) {
  int count() {
    return senses.size();
  }

  /** The objective's name; those that the user left unnamed get one fit for a paper. */
  String label(int objective) {
    String name = names.get(objective);
    return name.equals("eval")
        ? "Fitness"
        : name.equals("obj" + objective) ? "Objective " + (objective + 1) : name;
  }

  /** A value that is lower where the fitness is better. */
  double cost(int objective, double fitness) {
    return senses.get(objective) == Sense.MIN ? fitness : -fitness;
  }

  /** A colour axis for the first objective. */
  Axis colors() {
    return Axis.auto(label(0)).with(Axis.Trait.REVERSED, senses.get(0) == Sense.MIN);
  }
}
