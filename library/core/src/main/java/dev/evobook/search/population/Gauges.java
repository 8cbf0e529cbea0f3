package dev.evobook.search.population;

import dev.evobook.indicator.Indicators;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.HostMatrix;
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

  void describe(EvaluatedRows population, StatusEntries status) {
    if (reference.length > 0) {
      status.number(
          "hypervolume", measure(population, batch -> Indicators.hypervolume(batch, reference)));
    }
    if (front.rows() > 0) {
      status.number("igd", measure(population, batch -> Indicators.igd(batch, front.toRows())));
    }
  }

  private static double measure(
      EvaluatedRows population, ToDoubleFunction<SolutionBatch> indicator) {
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
