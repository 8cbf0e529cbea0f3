package dev.evobook.chart.internal.figure;

/**
 * How a figure's text is set.
 *
 * @param size the size in points of axis labels and ticks
 * @param math whether text between dollar signs is a formula
 * @param letters whether the panels are marked (a), (b) and so on
 */
public record Typography(boolean serif, double size, boolean math, boolean letters) {
  public static final Typography STANDARD = new Typography(false, 9, false, false);

  public Typography inSerif(boolean serif) {
    return new Typography(serif, size, math, letters);
  }

  public Typography sized(double size) {
    return new Typography(serif, size, math, letters);
  }

  public Typography withMath(boolean math) {
    return new Typography(serif, size, math, letters);
  }

  public Typography lettered(boolean letters) {
    return new Typography(serif, size, math, letters);
  }
}
