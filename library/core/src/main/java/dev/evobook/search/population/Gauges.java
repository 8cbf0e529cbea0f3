package dev.evobook.search.population;

import dev.evobook.indicator.Indicators;
import dev.evobook.internal.array.HostMatrix;
import dev.evobook.internal.record.Entries;
import dev.evobook.internal.state.State;
import dev.evobook.internal.state.Stateful;
import dev.evobook.internal.store.Rows;
import dev.evobook.internal.store.Scored;
import dev.evobook.solution.SolutionBatch;
import java.util.function.ToDoubleFunction;

/** The indicators that the status was asked for. An empty reference or front leaves one out. */
final class Gauges implements Stateful {
  private double[] reference;
  private HostMatrix front;

  Gauges(double[] reference, HostMatrix front) {
    this.reference = reference;
    this.front = front;
  }

  void describe(Scored population, Entries status) {
    if (reference.length > 0) {
      status.number(
          "hypervolume", measure(population, batch -> Indicators.hypervolume(batch, reference)));
    }
    if (front.rows() > 0) {
      status.number("igd", measure(population, batch -> Indicators.igd(batch, front.toRows())));
    }
  }

  private static double measure(Scored population, ToDoubleFunction<SolutionBatch> indicator) {
    return population.size() == 0
        ? Double.NaN
        : indicator.applyAsDouble(new SolutionBatch(Rows.of(population)));
  }

  @Override
  public void visit(State state) {
    reference = state.numbers("hypervolume_reference", reference);
    front = state.onHost().matrix("igd_front", front).toHost();
  }
}
