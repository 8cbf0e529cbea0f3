package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Broad strokes along the best fitness of an AutoSearch, which tell what ran there and why. */
final class TurnMarks {
  private static final String BY = "evaluations_by_";
  private static final String TO = "evaluations_to_";
  private static final float WIDTH = 4.5f;

  private TurnMarks() {}

  static boolean fit(FrozenHistory run) {
    return !keys(run, BY).isEmpty();
  }

  /** One series for each searcher and purpose, with gaps where others ran. */
  static List<Series> of(FrozenHistory run, Reading reading) {
    double[] x = run.x(reading);
    double[] y = reading.distances(run.column("best_eval"), run.goals().senses().get(0));
    String[] searchers = counting(run, BY);
    String[] purposes = counting(run, TO);
    Map<String, List<Integer>> rows = new LinkedHashMap<>();
    for (int step = 0; step < x.length; step++) {
      String purpose = purposes[step].isEmpty() ? "" : ", to " + purposes[step].replace('_', ' ');
      List<Integer> own =
          rows.computeIfAbsent(searchers[step] + purpose, name -> new ArrayList<>());
      // A step is drawn from the end of the one before; -1 is a gap.
      if (step > 0 && (own.isEmpty() || own.get(own.size() - 1) != step - 1)) {
        own.addAll(List.of(-1, step - 1));
      }
      own.add(step);
    }
    rows.remove("");
    List<Series> marks = new ArrayList<>();
    rows.forEach(
        (name, own) -> {
          int index = marks.size() + 1;
          Style style =
              Style.line(
                  Theme.translucent(
                      Theme.color(1 + marks.size() % (Theme.HUES - 1)),
                      index < Theme.HUES ? 0.6 : 0.25),
                  Theme.solid(WIDTH));
          marks.add(Series.of(name, at(x, own), at(y, own), style));
        });
    return marks;
  }

  private static double[] at(double[] values, List<Integer> rows) {
    return rows.stream().mapToDouble(row -> row < 0 ? Double.NaN : values[row]).toArray();
  }

  /** For each step, the end of the key whose count rose in it, or else that of the step before. */
  private static String[] counting(FrozenHistory run, String prefix) {
    String[] names = new String[run.column("iter").length];
    Arrays.fill(names, "");
    for (String key : keys(run, prefix)) {
      double[] counts = run.column(key);
      String name = key.substring(prefix.length());
      IntStream.range(0, counts.length)
          .filter(step -> counts[step] > (step > 0 && counts[step - 1] > 0 ? counts[step - 1] : 0))
          .forEach(step -> names[step] = name);
    }
    for (int step = 1; step < names.length; step++) {
      names[step] = names[step].isEmpty() ? names[step - 1] : names[step];
    }
    return names;
  }

  private static List<String> keys(FrozenHistory run, String prefix) {
    return run.keys().stream()
        .filter(key -> key.startsWith(prefix) && !run.hookKeys().contains(key))
        .toList();
  }
}
