package dev.evobook.explore.internal;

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
  private static final Set<String> COUNTS = Set.of("iter", "evaluations");
  private static final List<String> LEADING =
      List.of("hypervolume", "qd_score", "best_eval", "mean_eval");

  /** The most telling keys first, over some steps. What is left out is added to the notes. */
  static List<SeriesData> of(History history, StepRange range, List<String> notes) {
    List<String> keys = new ArrayList<>(history.keys());
    keys.removeAll(COUNTS);
    keys.sort(Comparator.comparingInt(key -> priority(key, history)));
    if (keys.size() > MOST_SERIES) {
      notes.add("Only " + MOST_SERIES + " of " + keys.size() + " status keys are shown.");
    }
    double[] all = history.column("iter");
    int from = (int) Arrays.stream(all).filter(step -> step <= range.after()).count();
    double[] steps = Arrays.stream(all).filter(range::holds).toArray();
    if (steps.length > range.mostPoints()) {
      notes.add("Status curves are thinned to their highs and lows.");
    }
    return keys.stream()
        .limit(MOST_SERIES)
        .map(
            key ->
                thinned(
                    key,
                    steps,
                    Arrays.copyOfRange(history.column(key), from, from + steps.length),
                    range.mostPoints() / 2))
        .toList();
  }

  private static int priority(String key, History history) {
    if (LEADING.contains(key)) {
      return LEADING.indexOf(key);
    }
    boolean bestOfAnObjective = key.endsWith("_best_eval") && !key.endsWith("pop_best_eval");
    return LEADING.size() + (bestOfAnObjective ? 0 : history.hookKeys().contains(key) ? 1 : 2);
  }

  private static SeriesData thinned(String key, double[] steps, double[] values, int buckets) {
    int[] kept = extremes(values, buckets);
    return new SeriesData(
        RowSet.shortened(key),
        Packing.of(IntStream.of(kept).mapToDouble(i -> steps[i]).toArray()),
        Packing.of(IntStream.of(kept).mapToDouble(i -> values[i]).toArray()));
  }

  /** The ends, and the lowest and highest of each bucket. */
  static int[] extremes(double[] values, int buckets) {
    int n = values.length;
    if (n <= 2 * buckets) {
      return IntStream.range(0, n).toArray();
    }
    IntStream.Builder kept = IntStream.builder().add(0).add(n - 1);
    for (long bucket = 0; bucket < buckets; bucket++) {
      int low = (int) (bucket * n / buckets);
      int high = low;
      for (int i = low; i < (bucket + 1) * n / buckets; i++) {
        low = values[i] < values[low] || Double.isNaN(values[low]) ? i : low;
        high = values[i] > values[high] || Double.isNaN(values[high]) ? i : high;
      }
      kept.add(low).add(high);
    }
    return kept.build().sorted().distinct().toArray();
  }
}
