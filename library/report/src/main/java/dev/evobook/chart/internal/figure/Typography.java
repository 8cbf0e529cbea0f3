package dev.evobook.chart.internal.figure;

/**
 * How a figure's text is set.
 *
 * @param size the size in points of axis labels and ticks
 * @param math whether text between dollar signs is a formula
 * @param letters whether the panels are marked (a), (b) and so on
 */
public record Typography(
    boolean serif,
    double size,
    double titleSize,
    double legendSize,
    boolean math,
    boolean letters) {
  public static final Typography STANDARD = new Typography(false, 9, 10, 8, false, false);

  public Typography inSerif(boolean serif) {
    return new Typography(serif, size, titleSize, legendSize, math, letters);
  }

  /** The title and the legend keep their usual proportions. */
  public Typography sized(double size) {
    return sized(size, size * 10 / 9, size * 8 / 9);
  }

  public Typography sized(double size, double titleSize, double legendSize) {
    return new Typography(serif, size, titleSize, legendSize, math, letters);
  }

  public Typography withMath(boolean math) {
    return new Typography(serif, size, titleSize, legendSize, math, letters);
  }

  public Typography lettered(boolean letters) {
    return new Typography(serif, size, titleSize, legendSize, math, letters);
  }
}
