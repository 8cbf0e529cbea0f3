package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.internal.support.Text;
import dev.evobook.study.MeanRanks;
import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The critical-difference diagram of Demšar (2006), with the ranks along its foot. */
public final class RankView {
  private static final Style THIN = Style.line(Color.DARK_GRAY, Theme.stroke(0, 0.7f));
  private static final Style THICK = Style.line(Color.BLACK, Theme.stroke(0, 2.4f));

  /** Bars lie closer together than names, whose rows are 1 apart. */
  private static final double BAR_PITCH = 0.45;

  private static final double ROW_MILLIMETRES = 6;

  private RankView() {}

  public static Figure criticalDifference(MeanRanks ranks) {
    List<String> order = ranks.order();
    int count = order.size();
    if (count < 2 || ranks.problems() == 0) {
      throw new IllegalArgumentException(
          "Ranks need at least two searchers, and a problem on which each has a finished run.");
    }
    double difference = ranks.criticalDifference();
    double right = Math.max(count, 1 + difference);
    List<Series> series = bars(order.stream().mapToDouble(ranks::of).toArray(), difference);
    double lowestName = BAR_PITCH * series.size() + 0.7;
    List<Note> notes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      // The better half is named on the left, and the outer lines end lowest, so that none cross.
      boolean left = i < (count + 1) / 2;
      double rank = ranks.of(order.get(i));
      double edge = left ? 1 : right;
      double y = lowestName + (left ? i : count - 1 - i);
      series.add(line(order.get(i), new double[] {rank, rank, edge}, new double[] {0, y, y}, THIN));
      notes.add(
          Note.text(edge, y, String.format(Locale.ROOT, "%s (%.2f)", order.get(i), rank))
              .on(left ? Note.Side.LEFT : Note.Side.RIGHT));
    }
    double ruler = lowestName + Math.ceil(count / 2.0);
    series.add(
        line(
            "critical difference",
            new double[] {1, 1, 1 + difference, 1 + difference},
            new double[] {ruler - 0.2, ruler, ruler, ruler - 0.2},
            THIN));
    notes.add(
        Note.text(1 + difference / 2, ruler, String.format(Locale.ROOT, "CD = %.2f", difference))
            .on(Note.Side.ABOVE));
    Axis x =
        Axis.linear("Mean rank over " + Text.count(ranks.problems(), "problem"))
            .limited(0.9, right + 0.1)
            .with(Axis.Trait.WHOLE);
    Axis y = Axis.linear("").limited(0, ruler + 1).with(Axis.Trait.HIDDEN);
    return Figure.of(Panel.of(x, y, series).withNotes(notes).withGrid(false))
        .sized(Figure.WIDTH, 14 + ROW_MILLIMETRES * (ruler + 1));
  }

  /** One for each longest stretch of searchers whose ends are within the critical difference. */
  private static List<Series> bars(double[] ascending, double difference) {
    List<Series> bars = new ArrayList<>();
    for (int first = 0, joined = 0; first < ascending.length; first++) {
      int last = first;
      while (last + 1 < ascending.length && ascending[last + 1] - ascending[first] <= difference) {
        last++;
      }
      if (last > Math.max(first, joined)) {
        double y = BAR_PITCH * (bars.size() + 1);
        double[] ends = {ascending[first] - 0.04, ascending[last] + 0.04};
        bars.add(line("group " + (bars.size() + 1), ends, new double[] {y, y}, THICK));
        joined = last;
      }
    }
    return bars;
  }

  private static Series line(String name, double[] x, double[] y, Style style) {
    return Series.of(name, x, y, style).unlisted();
  }
}
