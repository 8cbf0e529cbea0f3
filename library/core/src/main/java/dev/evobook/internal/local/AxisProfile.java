package dev.evobook.internal.local;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import java.util.Arrays;

/**
 * What is known of the cost along one variable, and where to look next: in the gap that needs the
 * least curvature to hide something better. That is STEP (Swarzberg, Seront and Bersini, 1994).
 */
final class AxisProfile implements Stateful {
  /** It seeks a gain of this share of the usual loss, and leaves the last digits to a descent. */
  private static final double AIM = 1e-3;

  private final double low;
  private final double high;
  private final boolean whole;

  /** The values that were tried, in rising order, and the cost of each above the best; or NaN. */
  private double[] values;

  private double[] losses = {0};
  private double next;

  AxisProfile(double low, double high, double start, boolean whole) {
    this.low = low;
    this.high = high;
    this.whole = whole;
    values = new double[] {start};
    next = choose();
  }

  /** The value to try, or NaN if there is none left. */
  double next() {
    return next;
  }

  /** Takes the result of {@link #next}. */
  void note(double loss) {
    int place = (int) Arrays.stream(values).filter(value -> value < next).count();
    values = inserted(values, place, next);
    losses = inserted(losses, place, loss);
    next = choose();
  }

  private static double[] inserted(double[] into, int place, double value) {
    double[] longer = Arrays.copyOf(into, into.length + 1);
    System.arraycopy(into, place, longer, place + 1, into.length - place);
    longer[place] = value;
    return longer;
  }

  /** Measures the losses from the value nearest to this one. */
  void moveTo(double value) {
    int nearest = 0;
    for (int i = 0; i < values.length; i++) {
      nearest = Math.abs(values[i] - value) < Math.abs(values[nearest] - value) ? i : nearest;
    }
    double loss = Double.isNaN(losses[nearest]) ? 0 : losses[nearest];
    Arrays.setAll(losses, i -> losses[i] - loss);
  }

  private double choose() {
    if (values[0] > low || values[values.length - 1] < high) {
      return values[0] > low ? low : high;
    }
    double[] known = Arrays.stream(losses).filter(Double::isFinite).sorted().toArray();
    double aim = known[0] - AIM * (known[known.length / 2] - known[0]) - Double.MIN_NORMAL;
    double[] roots = new double[losses.length];
    Arrays.setAll(
        roots,
        i -> Math.sqrt((Double.isNaN(losses[i]) ? known[known.length - 1] : losses[i]) - aim));
    double chosen = Double.NaN;
    double easiest = Double.POSITIVE_INFINITY;
    for (int i = 1; i < values.length; i++) {
      double gap = values[i] - values[i - 1];
      double middle = values[i - 1] + (whole ? Math.floor(gap / 2) : gap / 2);
      double difficulty = (roots[i - 1] + roots[i]) / gap;
      if (middle > values[i - 1] && difficulty < easiest) {
        easiest = difficulty;
        chosen = middle;
      }
    }
    return chosen;
  }

  @Override
  public void visit(State state) {
    values = state.numbers("values", values);
    losses = state.numbers("losses", losses);
    next = state.number("next", next);
  }
}
