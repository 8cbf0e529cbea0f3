package dev.evobook.internal.local;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import java.util.Arrays;

/**
 * Finds the temperature at which a wanted share of the recent worse moves would be accepted (Ben-
 * Ameur, 2004). The fitness's units and offset thus make no difference.
 */
final class Thermostat implements Stateful {
  private static final int WINDOW = 1_000;

  private double[] losses = new double[0];
  private int next;
  private int unread;
  private double temperature;

  double temperature() {
    return temperature;
  }

  void note(double loss) {
    if (losses.length < WINDOW) {
      losses = Arrays.copyOf(losses, losses.length + 1);
    }
    losses[next] = loss;
    next = (next + 1) % WINDOW;
    unread++;
  }

  /** Adjusts the temperature, once a fifth of the window is new. */
  void aimAt(double share) {
    if (unread <= losses.length / 5) {
      return;
    }
    unread = 0;
    double[] sorted = losses.clone();
    Arrays.sort(sorted);
    double cold = sorted[0] / 100;
    double hot = sorted[sorted.length - 1];
    while (hot > 1.02 * cold && cold > 0) {
      temperature = Math.sqrt(cold) * Math.sqrt(hot);
      double accepted = 0;
      for (int i = 0; i < sorted.length && sorted[i] < 20 * temperature; i++) {
        accepted += Math.exp(-sorted[i] / temperature);
      }
      if (accepted > share * sorted.length) {
        hot = temperature;
      } else {
        cold = temperature;
      }
    }
  }

  @Override
  public void visit(State state) {
    losses = state.numbers("losses", losses);
    next = state.integer("next", next);
    unread = state.integer("unread", unread);
    temperature = state.number("temperature", temperature);
  }
}
