package dev.evobook.live;

import dev.evobook.status.Status;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Words how far one run has come: step, best, rate and time left. */
final class ProgressCaption {
  static final long OPEN_ENDED = -1;

  private final String name;
  private final long firstStep;
  private final long steps;

  ProgressCaption(String name, long firstStep, long steps) {
    this.name = name;
    this.firstStep = firstStep;
    this.steps = steps;
  }

  static long step(Status status) {
    return (long) status.number("iter");
  }

  /** The share of the run that is done; NaN if it has no set length. */
  double fraction(long step) {
    return steps > 0 ? (double) (step - firstStep) / steps : Double.NaN;
  }

  /** The line for a run that has taken these seconds, and has ended if there is an ending. */
  String line(
      Map<String, Double> status, List<String> keys, double seconds, @Nullable String ending) {
    long step = status.getOrDefault("iter", 0.0).longValue();
    StringJoiner line = new StringJoiner(" | ").add(name);
    line.add(format("step %,d", step) + (steps >= 0 ? format(" of %,d", firstStep + steps) : ""));
    if (step > 0) {
      status.forEach(
          (key, value) -> {
            boolean best = key.matches("(obj\\d+_)?best_eval");
            if (best || keys.contains(key)) {
              line.add((best ? key.replace("_eval", "") : key) + format(" %.6g", value));
            }
          });
    }
    double rate = (step - firstStep) / seconds;
    if (rate > 0) {
      line.add(rate < 1 ? duration(1 / rate) + " a step" : rate(rate));
    }
    if (ending != null) {
      line.add(ending + " after " + duration(seconds));
    } else if (rate > 0 && steps > 0) {
      line.add(duration((firstStep + steps - step) / rate) + " left");
    } else {
      line.add(duration(seconds) + " so far");
    }
    return line.toString();
  }

  private static String rate(double rate) {
    return format(rate < 10 ? "%.1f steps/s" : "%,.0f steps/s", rate);
  }

  private static String duration(double seconds) {
    long whole = Math.round(seconds);
    if (whole < 60) {
      return format(whole < 10 ? "%.1f s" : "%.0f s", seconds);
    }
    return whole < 3600
        ? format("%d min %d s", whole / 60, whole % 60)
        : format("%d h %d min", whole / 3600, whole % 3600 / 60);
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
