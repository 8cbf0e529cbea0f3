package dev.evobook.chart;

import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Numbers;

/**
 * The size of a chart on the page. Text keeps its size in points whatever the chart's, so include
 * the file in a paper unscaled.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * Charts.convergence(snes).withSize(ChartSize.IEEE_ONE_COLUMN);
 * }</pre>
 */
public final class ChartSize {
  /** One column of an IEEE paper: 3.5 inches wide. */
  public static final ChartSize IEEE_ONE_COLUMN = new ChartSize(88.9, Double.NaN);

  /** Both columns of an IEEE paper: 7.14 inches wide. */
  public static final ChartSize IEEE_TWO_COLUMNS = new ChartSize(181.3, Double.NaN);

  /** One column of an ACM conference paper: 3.33 inches wide. */
  public static final ChartSize ACM_ONE_COLUMN = new ChartSize(84.6, Double.NaN);

  /** Both columns of an ACM conference paper: 7 inches wide. */
  public static final ChartSize ACM_TWO_COLUMNS = new ChartSize(177.8, Double.NaN);

  /** The text width of a paper in Springer's LNCS: 122 mm. */
  public static final ChartSize LNCS = new ChartSize(122, Double.NaN);

  /** One of two figures side by side in LNCS: 60 mm wide. */
  public static final ChartSize LNCS_HALF = new ChartSize(60, Double.NaN);

  private static final double MM_PER_INCH = 25.4;

  private final double width;

  /** NaN where the height is to suit the chart. */
  private final double height;

  private ChartSize(double width, double height) {
    this.width = width;
    this.height = height;
  }

  /**
   * A size in millimetres.
   *
   * @throws IllegalArgumentException unless each side is from 20 to 5,000 mm
   */
  public static ChartSize mm(double width, double height) {
    if (!(width >= 20 && height >= 20 && width <= 5000 && height <= 5000)) {
      throw new IllegalArgumentException(
          "A chart's sides must be from 20 to 5000 mm, but these are "
              + Numbers.brief(width, 4)
              + " and "
              + Numbers.brief(height, 4)
              + " mm. Use ChartSize.mm for millimetres and ChartSize.inches for inches.");
    }
    return new ChartSize(width, height);
  }

  /** A size in inches. */
  public static ChartSize inches(double width, double height) {
    return mm(width * MM_PER_INCH, height * MM_PER_INCH);
  }

  /** This width with a height in millimetres, where a preset would pick one to suit the chart. */
  public ChartSize withHeightMm(double height) {
    return mm(width, height);
  }

  Figure applyTo(Figure figure) {
    double suitable = Math.max(width * figure.height() / figure.width(), 26 + 30 * figure.rows());
    return figure.sized(width, Double.isNaN(height) ? Math.rint(suitable) : height);
  }

  @Override
  public String toString() {
    return Numbers.brief(width, 4)
        + (Double.isNaN(height) ? " mm wide" : " x " + Numbers.brief(height, 4) + " mm");
  }
}
