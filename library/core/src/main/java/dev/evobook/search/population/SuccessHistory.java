package dev.evobook.search.population;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * SHADE's memory of the scale factors F and crossover rates CR that made better solutions, and the
 * pair that each trial of the current step drew.
 */
final class SuccessHistory implements Stateful {
  private static final int SLOTS = 6;
  private static final double SPREAD = 0.1;

  private double[] scaleMemory = DoubleStream.generate(() -> 0.5).limit(SLOTS).toArray();
  private double[] rateMemory = scaleMemory.clone();
  private int next;
  Matrix scales = Backend.host().column();
  Matrix rates = scales;

  /** F is Cauchy and CR is normal around a remembered pair, unless a fixed value is not NaN. */
  void draw(int count, double fixedScale, double fixedRate, RandomColumns chance) {
    Backend backend = chance.backend();
    Matrix slots = chance.below(count, SLOTS);
    // The tangent of a uniform angle is Cauchy; angles that would give F <= 0 are left out.
    Matrix spans =
        backend.column(
            Arrays.stream(scaleMemory)
                .map(scale -> Math.PI / 2 + Math.atan(scale / SPREAD))
                .toArray());
    Matrix angles = chance.uniform(count).mul(spans.take(slots)).mul(-1).add(Math.PI / 2);
    Matrix drawnScales = backend.column(scaleMemory).take(slots).add(angles.tan().mul(SPREAD));
    Matrix drawnRates =
        backend.column(rateMemory).take(slots).add(chance.normal(count).mul(SPREAD));
    scales =
        Double.isNaN(fixedScale)
            ? drawnScales.max(Double.MIN_NORMAL).min(1)
            : backend.filled(count, 1, fixedScale);
    rates =
        Double.isNaN(fixedRate) ? drawnRates.max(0).min(1) : backend.filled(count, 1, fixedRate);
  }

  /** Remembers the Lehmer mean of F and the mean of CR, each trial weighted by its gain. */
  void learn(Matrix gains) {
    double total = gains.sum();
    if (total > 0) {
      Matrix weighted = gains.mul(scales);
      scaleMemory[next] = weighted.mul(scales).sum() / weighted.sum();
      rateMemory[next] = gains.mul(rates).sum() / total;
      next = (next + 1) % SLOTS;
    }
  }

  void describe(StatusEntries status) {
    status.number("scale_factor", scales.sum() / scales.rows());
    status.number("crossover_rate", rates.sum() / rates.rows());
  }

  @Override
  public void visit(State state) {
    scaleMemory = state.numbers("scale_memory", scaleMemory);
    rateMemory = state.numbers("rate_memory", rateMemory);
    next = state.integer("next_slot", next);
    scales = state.column("scales", scales);
    rates = state.column("rates", rates);
  }
}
