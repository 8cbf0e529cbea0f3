package dev.evobook.chart.internal.figure;

/**
 * Named points, and how to draw them. A point that is not finite is a gap in a line.
 *
 * @param listed whether the legend names the series
 * @param low the lower edge of a band around the line; empty for none, as is {@code high}
 * @param shade if not NaN, the value that colours the series by the panel's colour bar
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
    double shade) {

  /** What the points stand for. */
  public enum Form {
    /** Each is drawn where it is. */
    PLAIN,
    /** Each holds until the next. */
    STEPS,
    /** They are a sample, which a box sums up. */
    BOX
  }

  public static Series of(String name, double[] x, double[] y, Style style) {
    return new Series(
        name, Form.PLAIN, x, y, new double[0], new double[0], style, true, Double.NaN);
  }

  public Series named(String name) {
    return new Series(name, form, x, y, low, high, style, listed, shade);
  }

  public Series as(Form form) {
    return new Series(name, form, x, y, low, high, style, listed, shade);
  }

  public Series at(double[] x, double[] y) {
    return new Series(name, form, x, y, low, high, style, listed, shade);
  }

  public Series withBand(double[] low, double[] high) {
    return new Series(name, form, x, y, low, high, style, listed, shade);
  }

  public Series styled(Style style) {
    return new Series(name, form, x, y, low, high, style, listed, shade);
  }

  public Series unlisted() {
    return new Series(name, form, x, y, low, high, style, false, shade);
  }

  public Series shaded(double shade) {
    return new Series(name, form, x, y, low, high, style, listed, shade);
  }

  public boolean hasBand() {
    return low.length > 0;
  }
}
