package dev.evobook.search.population;

import dev.evobook.internal.random.Rng;
import dev.evobook.internal.record.Entries;
import dev.evobook.internal.state.State;
import dev.evobook.internal.state.Stateful;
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
  double[] scales = {};
  double[] rates = {};

  /** F is Cauchy and CR is normal around a remembered pair, unless a fixed value is not NaN. */
  void draw(int count, double fixedScale, double fixedRate, Rng rng) {
    scales = new double[count];
    rates = new double[count];
    for (int i = 0; i < count; i++) {
      int slot = rng.nextInt(SLOTS);
      double scale;
      do {
        scale = scaleMemory[slot] + SPREAD * Math.tan(Math.PI * (rng.nextDouble() - 0.5));
      } while (scale <= 0);
      double rate = Math.max(0, Math.min(1, rateMemory[slot] + SPREAD * rng.nextGaussian()));
      scales[i] = Double.isNaN(fixedScale) ? Math.min(1, scale) : fixedScale;
      rates[i] = Double.isNaN(fixedRate) ? rate : fixedRate;
    }
  }

  /** Remembers the Lehmer mean of F and the mean of CR, each trial weighted by its gain. */
  void learn(double[] gains) {
    double total = 0;
    double rate = 0;
    double scale = 0;
    double square = 0;
    for (int i = 0; i < gains.length; i++) {
      total += gains[i];
      rate += gains[i] * rates[i];
      scale += gains[i] * scales[i];
      square += gains[i] * scales[i] * scales[i];
    }
    if (total > 0) {
      scaleMemory[next] = square / scale;
      rateMemory[next] = rate / total;
      next = (next + 1) % SLOTS;
    }
  }

  void describe(Entries status) {
    status.number("scale_factor", mean(scales));
    status.number("crossover_rate", mean(rates));
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElse(Double.NaN);
  }

  @Override
  public void visit(State state) {
    scaleMemory = state.numbers("scale_memory", scaleMemory);
    rateMemory = state.numbers("rate_memory", rateMemory);
    next = state.integer("next_slot", next);
    scales = state.numbers("scales", scales);
    rates = state.numbers("rates", rates);
  }
}
