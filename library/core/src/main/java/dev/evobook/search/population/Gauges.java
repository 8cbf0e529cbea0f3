package dev.evobook.search.population;

import dev.evobook.indicator.Indicators;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.solution.SolutionBatch;

/** The indicators that the status was asked for. An empty reference or front leaves one out. */
final class Gauges implements Stateful {
  private double[] reference;
  private HostMatrix front;
  private double hypervolume = Double.NaN;
  private double igd = Double.NaN;

  Gauges(double[] reference, HostMatrix front) {
    this.reference = reference;
    this.front = front;
  }

  /** It can take long and be interrupted, so it is done before the step counts. */
  void measure(EvaluatedRows population) {
    if (reference.length > 0 || front.rows() > 0) {
      SolutionBatch batch = new SolutionBatch(Rows.of(population));
      hypervolume = reference.length > 0 ? Indicators.hypervolume(batch, reference) : Double.NaN;
      igd = front.rows() > 0 ? Indicators.igd(batch, front.toRows()) : Double.NaN;
    }
  }

  void describe(StatusEntries status) {
    if (reference.length > 0) {
      status.number("hypervolume", hypervolume);
    }
    if (front.rows() > 0) {
      status.number("igd", igd);
    }
  }

  @Override
  public void visit(State state) {
    reference = state.numbers("hypervolume_reference", reference);
    front = state.onHost().matrix("igd_front", front).toHost();
  }
}
