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
  /** One column of an IEEE paper: 252 of TeX's points, or 88.56 mm. */
  public static final ChartSize IEEE_ONE_COLUMN = preset(88.56, Figure.PAGE_HEIGHT);

  /** Both columns of an IEEE paper: 7.14 inches wide. */
  public static final ChartSize IEEE_TWO_COLUMNS = preset(181.3, Figure.PAGE_HEIGHT);

  /** One column of an ACM conference paper: 3.33 inches wide. */
  public static final ChartSize ACM_ONE_COLUMN = preset(84.6, Figure.PAGE_HEIGHT);

  /** Both columns of an ACM conference paper: 7 inches wide. */
  public static final ChartSize ACM_TWO_COLUMNS = preset(177.8, Figure.PAGE_HEIGHT);

  /** The text width of a paper in Springer's LNCS: 122 mm. */
  public static final ChartSize LNCS = preset(122, 180);

  /** One of two figures side by side in LNCS: 60 mm wide. */
  public static final ChartSize LNCS_HALF = preset(60, 180);

  private static final double MM_PER_INCH = 25.4;

  private final Figure.Paper paper;

  private ChartSize(Figure.Paper paper) {
    this.paper = paper;
  }

  /** A width, on a page that has room for a figure of that height and its caption. */
  private static ChartSize preset(double width, double tallest) {
    return new ChartSize(new Figure.Paper(width, tallest, false));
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
    return new ChartSize(new Figure.Paper(width, height, true));
  }

  /** A size in inches. */
  public static ChartSize inches(double width, double height) {
    return mm(width * MM_PER_INCH, height * MM_PER_INCH);
  }

  /** This width with a height in millimetres, where a preset would pick one to suit the chart. */
  public ChartSize withHeightMm(double height) {
    return mm(paper.width(), height);
  }

  Figure applyTo(Figure figure) {
    return figure.on(paper);
  }

  @Override
  public String toString() {
    return Numbers.brief(paper.width(), 4)
        + (paper.exact() ? " x " + Numbers.brief(paper.height(), 4) + " mm" : " mm wide");
  }
}
