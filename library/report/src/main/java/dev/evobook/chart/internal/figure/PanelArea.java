package dev.evobook.chart.internal.figure;

/** The edges of a part of a figure, as shares of it from its top left corner. */
public record PanelArea(double left, double right, double top, double bottom) {
  public static final PanelArea WHOLE = new PanelArea(0, 1, 0, 1);

  static PanelArea at(int row, int rows, int column, int columns) {
    return new PanelArea(
        column / (double) columns,
        (column + 1.0) / columns,
        row / (double) rows,
        (row + 1.0) / rows);
  }

  public double width() {
    return right - left;
  }

  public double height() {
    return bottom - top;
  }

  PanelArea within(PanelArea outer) {
    return new PanelArea(
        outer.left + left * outer.width(),
        outer.left + right * outer.width(),
        outer.top + top * outer.height(),
        outer.top + bottom * outer.height());
  }

  public boolean holds(PanelArea inner) {
    double x = (inner.left + inner.right) / 2;
    double y = (inner.top + inner.bottom) / 2;
    return left < x && x < right && top < y && y < bottom;
  }

  boolean isRightAbove(PanelArea other) {
    return same(left, other.left) && same(right, other.right) && same(bottom, other.top);
  }

  boolean isRightAfter(PanelArea other) {
    return same(top, other.top) && same(bottom, other.bottom) && same(left, other.right);
  }

  /** Whether two edges are one, but for rounding. */
  public static boolean same(double edge, double other) {
    return Math.abs(edge - other) < 1e-6;
  }
}
