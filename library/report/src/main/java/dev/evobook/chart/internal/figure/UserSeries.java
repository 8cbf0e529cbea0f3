package dev.evobook.chart.internal.figure;

import java.awt.Color;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Series of a user's own numbers, which are checked and copied. */
public final class UserSeries {
  private static final int MAX_BINS = 10_000;

  private UserSeries() {}

  public static Series of(String name, double[] x, double[] y) {
    if (x.length != y.length) {
      throw new IllegalArgumentException(
          "The series '"
              + name
              + "' has "
              + x.length
              + " x values and "
              + y.length
              + " y values. Give one y for each x.");
    }
    return Series.of(Objects.requireNonNull(name, "name"), x.clone(), y.clone(), Style.line(0));
  }

  /** The panel with one more series, in the first of the theme's styles that it has not used. */
  public static Panel added(Panel panel, Series series, IntFunction<Style> styles) {
    Set<Color> used =
        panel.series().stream().map(s -> s.style().color()).collect(Collectors.toSet());
    int count = panel.series().size();
    int index =
        IntStream.range(0, count)
            .filter(i -> !used.contains(Theme.color(i)))
            .findFirst()
            .orElse(count);
    // Dashes tell lines apart, so the first line needs none.
    boolean firstLine = panel.series().stream().allMatch(s -> s.style().stroke() == null);
    Style style = styles.apply(index);
    style =
        firstLine && style.stroke() != null
            ? Style.line(style.color(), Theme.solid(Theme.LINE_WIDTH))
            : style;
    return panel.withSeries(
        Stream.concat(panel.series().stream(), Stream.of(series.styled(style))).toList());
  }

  /** Bars at the named places of the x axis, which gains the names that it lacks. */
  public static Panel withBars(Panel panel, String name, List<String> categories, double[] values) {
    if (panel.x().isParallel()
        || (panel.x().categories().isEmpty() && panel.xValues().anyMatch(Double::isFinite))) {
      throw new IllegalStateException(
          "Bars stand on named places, and this chart's x axis has numbers. Start with Charts.bars.");
    }
    if (new HashSet<>(categories).size() < categories.size()) {
      throw new IllegalArgumentException(
          "The bars of '"
              + name
              + "' name a category twice, so one bar would hide another. Give one value for each category.");
    }
    List<String> names =
        Stream.concat(panel.x().categories().stream().map(Axis.Category::name), categories.stream())
            .distinct()
            .toList();
    Series bars = of(name, categories.stream().mapToDouble(names::indexOf).toArray(), values);
    return added(
        panel.withX(panel.x().of(Axis.named("", names).categories())),
        bars.as(Series.Form.BARS),
        UserSeries::fill);
  }

  private static Style fill(int index) {
    return Style.fill(Theme.color(index));
  }

  /**
   * Counts of the finite values in bins that hold their lower edge, and the last its upper edge
   * too. With 0 bins it takes those of the panel's first histogram, or else bins of a round width.
   */
  public static Panel withHistogram(Panel panel, String name, double[] values, int bins) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    double[] edges = sorted.length == 0 ? new double[] {0} : edges(panel, sorted, bins);
    double[] counts = new double[edges.length - 1];
    int bin = 0;
    for (double value : sorted) {
      while (bin < counts.length - 1 && value >= edges[bin + 1]) {
        bin++;
      }
      counts[bin]++;
    }
    double[] middles =
        IntStream.range(0, counts.length)
            .mapToDouble(i -> edges[i] / 2 + edges[i + 1] / 2)
            .toArray();
    int missing = values.length - sorted.length;
    String shown = missing == 0 ? name : name + " (" + missing + " not finite)";
    Panel next = added(panel, of(shown, middles, counts).as(Series.Form.BINS), UserSeries::fill);
    return panel.series().stream().anyMatch(s -> s.form() == Series.Form.BINS)
        ? overlaid(next)
        : next;
  }

  /** Several histograms show through each other, and none gives its name to the x axis. */
  private static Panel overlaid(Panel panel) {
    boolean named = panel.series().get(0).name().equals(panel.x().label());
    return panel
        .withX(named ? panel.x().labelled("") : panel.x())
        .withSeries(
            panel.series().stream()
                .map(
                    s ->
                        s.form() == Series.Form.BINS
                            ? s.styled(Style.fill(Theme.translucent(s.style().color(), 0.6)))
                            : s)
                .toList());
  }

  public static void checkBins(int bins) {
    if (bins < 2 || bins > MAX_BINS) {
      throw new IllegalArgumentException(
          "A histogram takes from 2 to " + MAX_BINS + " bins, not " + bins + ".");
    }
  }

  private static double[] edges(Panel panel, double[] sorted, int bins) {
    double low = sorted[0];
    double high = sorted[sorted.length - 1];
    if (bins > 0) {
      double pad = low < high ? 0 : Math.max(0.5, Math.abs(low) / 1000);
      return IntStream.rangeClosed(0, bins)
          .mapToDouble(i -> low - pad + i * ((high - low + 2 * pad) / bins))
          .toArray();
    }
    double[] earlier =
        panel.series().stream()
            .filter(s -> s.form() == Series.Form.BINS && s.x().length > 1)
            .map(Series::x)
            .findFirst()
            .orElse(new double[0]);
    boolean inherit = earlier.length > 0 && (high - low) / Series.pitch(earlier) < MAX_BINS;
    double width = inherit ? Series.pitch(earlier) : roundWidth(sorted);
    // Whole numbers belong in the middle of their bins.
    boolean whole = width == 1 && Arrays.stream(sorted).allMatch(v -> v == Math.rint(v));
    double origin = inherit ? earlier[0] - width / 2 : whole ? 0.5 : 0;
    double first = Math.floor((low - origin) / width + 1e-9);
    int count = (int) Math.max(2, Math.floor((high - origin) / width + 1e-9) + 1 - first);
    // Three tenths must be an edge of bins a tenth wide, which three times 0.1 is not.
    return IntStream.rangeClosed(0, count)
        .mapToDouble(i -> Double.parseDouble(Numbers.brief(origin + (first + i) * width, 14)))
        .toArray();
  }

  /** The width of Rice's rule, rounded to 1, 2 or 5 times a power of ten. */
  private static double roundWidth(double[] sorted) {
    double range = sorted[sorted.length - 1] / 2 - sorted[0] / 2;
    double rough = Math.max(range / Math.cbrt(sorted.length), Math.abs(sorted[0]) * 1e-11);
    rough = range == 0 ? Math.max(1, rough) : rough;
    rough = Arrays.stream(sorted).allMatch(v -> v == Math.rint(v)) ? Math.max(1, rough) : rough;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    return power
        * (rough < 1.6 * power ? 1 : rough < 3.5 * power ? 2 : rough < 7.5 * power ? 5 : 10);
  }

  /** The series with a band or error bars from low to high. */
  public static Series spread(Series series, double[] low, double[] high, boolean errorBars) {
    if (low.length != series.x().length || high.length != series.x().length) {
      throw new IllegalArgumentException(
          "The series '"
              + series.name()
              + "' has "
              + series.x().length
              + " points, but there are "
              + low.length
              + " lower and "
              + high.length
              + " upper ends. Give one of each for each point.");
    }
    if (series.form() == Series.Form.BOX
        || series.form() == Series.Form.SPANS
        || series.form() == Series.Form.AREA
        || (series.form().isSolid() && !errorBars)) {
      throw new IllegalArgumentException(
          "The series '"
              + series.name()
              + "' cannot take "
              + (errorBars
                  ? "error bars, which are for lines, points and bars."
                  : "a band, which is for lines and points."));
    }
    for (int i = 0; i < low.length; i++) {
      if (low[i] > high[i]) {
        throw new IllegalArgumentException(
            "At point "
                + i
                + " of '"
                + series.name()
                + "' the lower end, "
                + low[i]
                + ", is above the upper end, "
                + high[i]
                + ". Give the ends themselves, or errors that are not negative.");
      }
    }
    return errorBars
        ? series.withErrorBars(low.clone(), high.clone())
        : series.withBand(low.clone(), high.clone());
  }

  /** The series with error bars that reach so far to each side. */
  public static Series withErrors(Series series, double[] errors) {
    double[] values = series.form() == Series.Form.LEVEL_BARS ? series.x() : series.y();
    if (errors.length != values.length) {
      throw new IllegalArgumentException(
          "The series '"
              + series.name()
              + "' has "
              + values.length
              + " points, but there are "
              + errors.length
              + " errors. Give one for each point.");
    }
    return spread(
        series,
        IntStream.range(0, errors.length).mapToDouble(i -> values[i] - errors[i]).toArray(),
        IntStream.range(0, errors.length).mapToDouble(i -> values[i] + errors[i]).toArray(),
        true);
  }
}
