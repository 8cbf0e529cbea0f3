package dev.evobook.chart.internal.paint;

/** The room that labels take around a plot, in points. */
record Margins(double left, double right, double top, double bottom) {
  static final Margins NONE = new Margins(0, 0, 0, 0);

  Margins atLeast(Margins other) {
    return new Margins(
        Math.max(left, other.left),
        Math.max(right, other.right),
        Math.max(top, other.top),
        Math.max(bottom, other.bottom));
  }
}
