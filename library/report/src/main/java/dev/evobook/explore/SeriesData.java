package dev.evobook.explore;

import dev.evobook.status.History;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** One key of the history against steps, as the page's script takes it. */
record SeriesData(String key, String steps, String values) {
  private static final int MOST_SERIES = 16;
  private static final int BUCKETS = 400;
  private static final Set<String> COUNTS = Set.of("iter", "evaluations");
  private static final List<String> LEADING =
      List.of("hypervolume", "qd_score", "best_eval", "mean_eval");

  /** The most telling keys first. What is left out or thinned is added to the notes. */
  static List<SeriesData> of(History history, List<String> notes) {
    List<String> keys = new ArrayList<>(history.keys());
    keys.removeAll(COUNTS);
    keys.sort(Comparator.comparingInt(key -> priority(key, history)));
    if (keys.size() > MOST_SERIES) {
      notes.add(ThinnedSnapshots.share(MOST_SERIES, keys.size(), "status keys"));
    }
    double[] steps = history.column("iter");
    if (steps.length > 2 * BUCKETS) {
      notes.add("curves thinned to their highs and lows");
    }
    return keys.stream()
        .limit(MOST_SERIES)
        .map(key -> thinned(key, steps, Arrays.copyOf(history.column(key), steps.length)))
        .toList();
  }

  private static int priority(String key, History history) {
    if (LEADING.contains(key)) {
      return LEADING.indexOf(key);
    }
    boolean bestOfAnObjective = key.endsWith("_best_eval") && !key.endsWith("pop_best_eval");
    return LEADING.size() + (bestOfAnObjective ? 0 : history.hookKeys().contains(key) ? 1 : 2);
  }

  private static SeriesData thinned(String key, double[] steps, double[] values) {
    int[] kept = extremes(values);
    return new SeriesData(
        Payload.name(key),
        Payload.doubles(IntStream.of(kept).mapToDouble(i -> steps[i]).toArray()),
        Payload.doubles(IntStream.of(kept).mapToDouble(i -> values[i]).toArray()));
  }

  /** The ends, and the lowest and highest of each bucket. */
  private static int[] extremes(double[] values) {
    int n = values.length;
    if (n <= 2 * BUCKETS) {
      return IntStream.range(0, n).toArray();
    }
    IntStream.Builder kept = IntStream.builder().add(0).add(n - 1);
    for (long bucket = 0; bucket < BUCKETS; bucket++) {
      int low = (int) (bucket * n / BUCKETS);
      int high = low;
      for (int i = low; i < (bucket + 1) * n / BUCKETS; i++) {
        low = values[i] < values[low] || Double.isNaN(values[low]) ? i : low;
        high = values[i] > values[high] || Double.isNaN(values[high]) ? i : high;
      }
      kept.add(low).add(high);
    }
    return kept.build().sorted().distinct().toArray();
  }
}
