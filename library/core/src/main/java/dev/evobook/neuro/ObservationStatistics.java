package dev.evobook.neuro;

import dev.evobook.internal.batch.Provenance;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.HostMatrix;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * The running mean and variance of all that a search's policies have observed.
 *
 * <p>They are frozen for the length of a step. Each solution hands in its own tally, and the
 * tallies are added in a fixed order when the next step begins. So neither workers, nor slices, nor
 * an evaluation that is repeated after an interrupt can change them.
 */
final class ObservationStatistics implements Stateful {
  /** A spread below this share of the mean is rounding error. */
  private static final double CONSTANT = 1e-6;

  private final int length;
  private double count;
  private double[] mean;
  private double[] squares;
  private Step step;

  record Step(Provenance.Origin origin, Scaling scaling, Map<Long, double[]> tallies) {
    /** One diverged simulation must not spoil the statistics for good. */
    void handIn(long solution, double[] tally) {
      if (Arrays.stream(tally).allMatch(Double::isFinite)) {
        tallies.put(solution, tally);
      }
    }
  }

  ObservationStatistics(int length) {
    this.length = length;
    this.mean = new double[length];
    this.squares = new double[length];
    this.step = start(new Provenance.Origin(0, 0));
  }

  /** A tally is the sums of the deviations from the mean, those of their squares, and the count. */
  static int tallyLength(int observationLength) {
    return 2 * observationLength + 1;
  }

  static void add(double[] tally, double[] observation, Scaling scaling) {
    for (int i = 0; i < observation.length; i++) {
      double deviation = observation[i] - scaling.mean(i);
      tally[i] += deviation;
      tally[observation.length + i] += deviation * deviation;
    }
    tally[tally.length - 1]++;
  }

  /** What the latest step was evaluated with. */
  synchronized Scaling scaling() {
    return step.scaling();
  }

  synchronized Step during(Provenance.Origin origin) {
    if (!origin.equals(step.origin())) {
      absorb(step.tallies().values());
      step = start(origin);
    }
    return step;
  }

  @Override
  public synchronized void visit(State state) {
    double newCount = state.number("count", count);
    double[] newMean = state.numbers("mean", mean);
    double[] newSquares = state.numbers("squared_deviations", squares);
    Provenance.Origin origin =
        new Provenance.Origin(
            state.whole("step", step.origin().step()),
            state.whole("noise_seed", step.origin().noiseSeed()));
    Map<Long, double[]> open = new TreeMap<>(step.tallies());
    long[] keys =
        state.wholes("solutions", open.keySet().stream().mapToLong(Long::longValue).toArray());
    double[] tallies =
        state.numbers("tallies", Policies.flatten(open.values().toArray(double[][]::new)));
    if (state.isRestoring()) {
      HostMatrix rows = HostMatrix.wrap(keys.length, tallyLength(length), tallies);
      count = newCount;
      mean = newMean;
      squares = newSquares;
      step = start(origin);
      for (int row = 0; row < keys.length; row++) {
        step.handIn(keys[row], rows.row(row));
      }
    }
  }

  private void absorb(Collection<double[]> tallies) {
    double[] total = new double[tallyLength(length)];
    tallies.forEach(tally -> Arrays.setAll(total, i -> total[i] + tally[i]));
    count += total[2 * length];
    for (int i = 0; i < length && count > 0; i++) {
      mean[i] += total[i] / count;
      squares[i] += total[length + i] - total[i] / count * total[i];
    }
  }

  /** A value that has not varied yet is centered, and not scaled. */
  private Step start(Provenance.Origin origin) {
    double[] factor = new double[length];
    for (int i = 0; i < length; i++) {
      double spread = Math.sqrt(squares[i] / count);
      factor[i] = spread > CONSTANT * Math.abs(mean[i]) ? 1 / spread : 1;
    }
    return new Step(origin, new Scaling(mean.clone(), factor), new ConcurrentSkipListMap<>());
  }
}
