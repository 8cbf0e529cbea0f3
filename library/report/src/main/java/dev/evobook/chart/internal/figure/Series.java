package dev.evobook.chart.internal.figure;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Named points, and how to draw them. A point that is not finite is a gap in a line.
 *
 * @param listed whether the legend names the series
 * @param low the lower edge of a band around the line; empty for none, as is {@code high}
 * @param shade if not NaN, the value that colours the series by the panel's colour bar
 * @param errorBars whether {@code low} and {@code high} are the ends of error bars instead
 * @param label what a legend calls it, which is its name unless that is a status key
 */
@SuppressWarnings("ArrayRecordComponent")
public record Series(
    String name,
    Form form,
    double[] x,
    double[] y,
    double[] low,
    double[] high,
    Style style,
    boolean listed,
    double shade,
    boolean errorBars,
    String label) {

  /** The share of their room that the bars at one place fill. */
  public static final double FILL = 0.76;

  /** What the points stand for. */
  public enum Form {
    /** Each is drawn where it is. */
    PLAIN,
    /** Each holds until the next. */
    STEPS,
    /** They are a sample, which a box sums up. */
    BOX,
    /** Each is the top of a bar that stands on zero, beside the bars of other series. */
    BARS,
    /** The same lying down: x is the length, and {@code low} and {@code high} lie along x. */
    LEVEL_BARS,
    /** Each is the middle of the top of a bar that touches its neighbours. */
    BINS,
    /** Each has a bar from {@code low} to {@code high}, as in a stack. */
    SPANS,
    /** They are the corners of a filled polygon. */
    AREA;

    /** Whether the series is painted as surfaces of its colour. */
    public boolean isSolid() {
      return this != PLAIN && this != STEPS && this != BOX;
    }
  }

  public static Series of(String name, double[] x, double[] y, Style style) {
    return new Series(
        name, Form.PLAIN, x, y, new double[0], new double[0], style, true, Double.NaN, false, name);
  }

  public Series named(String name) {
    return new Series(name, form, x, y, low, high, style, listed, shade, errorBars, name);
  }

  public Series labelled(String label) {
    return new Series(name, form, x, y, low, high, style, listed, shade, errorBars, label);
  }

  /** Users may know a series by its name or by what they read in the legend. */
  public boolean isCalled(String word) {
    return name.equals(word) || label.equals(word);
  }

  public Series as(Form form) {
    return new Series(name, form, x, y, low, high, style, listed, shade, errorBars, label);
  }

  public Series at(double[] x, double[] y) {
    return new Series(name, form, x, y, low, high, style, listed, shade, errorBars, label);
  }

  public Series withBand(double[] low, double[] high) {
    return new Series(name, form, x, y, low, high, style, listed, shade, false, label);
  }

  public Series withErrorBars(double[] low, double[] high) {
    return new Series(name, form, x, y, low, high, style, listed, shade, true, label);
  }

  public Series styled(Style style) {
    return new Series(name, form, x, y, low, high, style, listed, shade, errorBars, label);
  }

  public Series unlisted() {
    return listedIf(false);
  }

  public Series listedIf(boolean listed) {
    return new Series(name, form, x, y, low, high, style, listed, shade, errorBars, label);
  }

  public Series shaded(double shade) {
    return new Series(name, form, x, y, low, high, style, listed, shade, errorBars, label);
  }

  /** Whether it has {@code low} and {@code high}, however they are drawn. */
  public boolean hasBand() {
    return low.length > 0;
  }

  /** Whether its bars share the room at a place with those of other series. */
  public boolean standsAside() {
    return form == Form.BARS || form == Form.LEVEL_BARS;
  }

  /** How far one of so many bars abreast is from the middle of their place, as a share of it. */
  public static double shift(int index, int count) {
    return FILL * ((index + 0.5) / count - 0.5);
  }

  /** The least distance between two places, which is the room for a bar; 1 if there is only one. */
  public static double pitch(double[] places) {
    double[] sorted = Arrays.stream(places).filter(Double::isFinite).sorted().toArray();
    return IntStream.range(1, sorted.length)
        .mapToDouble(i -> sorted[i] - sorted[i - 1])
        .filter(gap -> gap > 0)
        .min()
        .orElse(1);
  }
}
