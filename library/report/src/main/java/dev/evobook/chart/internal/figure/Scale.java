package dev.evobook.chart.internal.figure;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Maps values to shares of an axis, from 0 to 1. A logarithmic scale takes any finite value:
 * magnitudes below {@code 10^floor} are spaced linearly through zero, and negatives mirror
 * positives.
 *
 * @param gap the room between zero and {@code 10^floor}, in decades
 * @param start where the axis starts, after the transform; likewise {@code end}
 */
public record Scale(boolean log, int floor, double gap, double start, double end) {
  private static final double MARGIN = 0.04;
  private static final double COLOR_SPAN = 1e6;

  /** The scale that shows the finite ones among the values as the axis asks. */
  public static Scale of(Axis axis, DoubleStream data) {
    if (axis.fixed() != null) {
      return axis.fixed();
    }
    if (!axis.categories().isEmpty()) {
      return ofCategories(axis);
    }
    double[] values = data.filter(Double::isFinite).toArray();
    double[] sizes = Arrays.stream(values).map(Math::abs).filter(v -> v > 0).sorted().toArray();
    var range = Arrays.stream(values).summaryStatistics();
    boolean bothSigns = range.getMin() < 0 && range.getMax() > 0;
    boolean log =
        axis.spacing() == Axis.Spacing.LOG
            || (axis.spacing() == Axis.Spacing.AUTO && logHelps(sizes, bothSigns));
    // An axis that counts from zero does not reach for it when it is logarithmic.
    axis.covered().stream()
        .filter(v -> Double.isFinite(v) && (!log || v > 0))
        .forEach(range::accept);
    if (axis.is(Axis.Trait.GROUNDED) && range.getCount() > 0) {
      // On a logarithmic axis the shortest bar needs some length.
      range.accept(log ? Math.min(range.getMin(), range.getMin() / 3) : 0);
    }
    double low = range.getCount() == 0 ? (log ? 1 : 0) : range.getMin();
    double high = range.getCount() == 0 ? (log ? 10 : 1) : range.getMax();
    low = Double.isNaN(axis.min()) ? Math.min(low, orElse(axis.max(), low)) : axis.min();
    high = Double.isNaN(axis.max()) ? Math.max(high, low) : axis.max();
    // All zeros, as of a violation, read best at the foot of the axis.
    high = low == 0 && high == 0 && Double.isNaN(axis.max()) ? 1 : high;
    Scale transform = log ? logTransform(sizes, low, high) : new Scale(false, 0, 0, 0, 1);
    return transform.spanning(axis, low, high);
  }

  /**
   * The scale of a colour bar. Colours cannot tell many decades apart, so what is tiny beside the
   * largest value counts as zero, unless the axis has a limit that asks for it.
   */
  public static Scale ofColors(Axis axis, DoubleStream data) {
    double[] values = data.filter(Double::isFinite).toArray();
    double tiny = Arrays.stream(values).map(Math::abs).max().orElse(0) / COLOR_SPAN;
    return of(axis, Arrays.stream(values).map(v -> Math.abs(v) < tiny ? 0 : v));
  }

  private static Scale ofCategories(Axis axis) {
    double room = axis.isParallel() ? 0.35 : axis.is(Axis.Trait.TIGHT) ? 0.5 : 0.6;
    double first = orElse(axis.min(), -room);
    double last = orElse(axis.max(), axis.categories().size() - 1 + room);
    return axis.is(Axis.Trait.DOWNWARD)
        ? new Scale(false, 0, 0, last, first)
        : new Scale(false, 0, 0, first, last);
  }

  /** The same scale, longer by a factor about its middle. */
  public Scale widened(double factor) {
    double more = (factor - 1) * (end / 2 - start / 2);
    return new Scale(log, floor, gap, start - more, end + more);
  }

  /** True if a linear axis would press a good part of the values flat against zero. */
  private static boolean logHelps(double[] sizes, boolean bothSigns) {
    if (sizes.length < 2) {
      return false;
    }
    double largest = sizes[sizes.length - 1];
    return sizes[0] < largest / 100 && sizes[sizes.length / 4] < largest / (bothSigns ? 200 : 20);
  }

  private static Scale logTransform(double[] sizes, double low, double high) {
    // A series that crosses zero passes by chance through tiny values, which deserve no decades.
    int skipped = low < 0 && high > 0 ? sizes.length / 20 : 0;
    double smallest = sizes.length == 0 ? 1 : sizes[skipped];
    for (double end : new double[] {low, high}) {
      smallest = end == 0 ? smallest : Math.min(smallest, Math.abs(end));
    }
    int floor = (int) Math.floor(StrictMath.log10(smallest));
    double decades = 0;
    for (double end : new double[] {low, high}) {
      decades += end == 0 ? 0 : StrictMath.log10(Math.abs(end)) - floor;
    }
    return new Scale(true, floor, Math.max(1, decades / 9), 0, 1);
  }

  private Scale spanning(Axis axis, double low, double high) {
    double from = transform(low);
    double to = transform(high);
    double size = Math.max(Math.abs(from), Math.abs(to));
    double margin = axis.is(Axis.Trait.TIGHT) ? 0 : MARGIN * to - MARGIN * from;
    boolean constant = to - from <= Math.max(size * 1e-13, Double.MIN_NORMAL);
    if (constant && (Double.isNaN(axis.min()) || Double.isNaN(axis.max()) || from == to)) {
      margin = log || size < Double.MIN_NORMAL ? 1 : size / 10;
    }
    boolean open = constant && from == to && axis.min() < axis.max();
    boolean grounded = axis.is(Axis.Trait.GROUNDED) && !constant;
    double below = grounded && low == 0 ? 0 : margin;
    double above = grounded && high == 0 ? 0 : margin;
    return new Scale(
        log,
        floor,
        gap,
        Double.isNaN(axis.min()) || open ? Math.max(from - below, -Double.MAX_VALUE) : from,
        Double.isNaN(axis.max()) || open ? Math.min(to + above, Double.MAX_VALUE) : to);
  }

  private static double orElse(double value, double fallback) {
    return Double.isNaN(value) ? fallback : value;
  }

  /** Where a value lies along the axis; NaN if the value is not finite. */
  public double share(double value) {
    return Double.isFinite(value) ? shareOfTransformed(transform(value)) : Double.NaN;
  }

  /** Where a power of ten, or its negative, lies; it need not fit in a double. */
  public double shareOfPower(int sign, double exponent) {
    return shareOfTransformed(sign * (gap + exponent - floor));
  }

  /** The value at a share of the axis. */
  public double valueAt(double share) {
    double at = start * (1 - share) + end * share;
    if (!log) {
      return at;
    }
    double size = Math.abs(at);
    double value =
        size < gap
            ? size / gap * StrictMath.pow(10, floor)
            : StrictMath.pow(10, size - gap + floor);
    return Math.copySign(Math.min(value, Double.MAX_VALUE), at);
  }

  private double shareOfTransformed(double at) {
    // Halves keep the differences of huge values finite.
    return (at / 2 - start / 2) / (end / 2 - start / 2);
  }

  private double transform(double value) {
    if (!log || value == 0) {
      return value;
    }
    double decades = StrictMath.log10(Math.abs(value)) - floor;
    return Math.copySign(decades >= 0 ? gap + decades : gap * StrictMath.pow(10, decades), value);
  }
}
