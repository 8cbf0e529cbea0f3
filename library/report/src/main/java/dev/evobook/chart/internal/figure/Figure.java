package dev.evobook.chart.internal.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Panels and their places.
 *
 * @param width the width in millimetres that suits the figure on a screen; likewise {@code height}
 */
public record Figure(String title, List<Cell> cells, double width, double height) {
  /** The width in millimetres of most figures. */
  public static final double WIDTH = 160;

  /** A panel and its edges, as shares of the figure from its top left corner. */
  public record Cell(Panel panel, double left, double right, double top, double bottom) {
    /** A cell of a regular grid. */
    public static Cell at(Panel panel, int row, int rows, int column, int columns) {
      return new Cell(
          panel,
          column / (double) columns,
          (column + 1.0) / columns,
          row / (double) rows,
          (row + 1.0) / rows);
    }

    public Cell holding(Panel other) {
      return new Cell(other, left, right, top, bottom);
    }

    Cell within(Cell outer) {
      double width = outer.right - outer.left;
      double height = outer.bottom - outer.top;
      return new Cell(
          panel,
          outer.left + left * width,
          outer.left + right * width,
          outer.top + top * height,
          outer.top + bottom * height);
    }
  }

  public static Figure of(Panel panel) {
    return grid(List.of(panel), 1);
  }

  /** Panels in rows, from left to right. */
  public static Figure grid(List<Panel> panels, int columns) {
    int rows = (panels.size() + columns - 1) / columns;
    List<Cell> cells =
        IntStream.range(0, panels.size())
            .mapToObj(i -> Cell.at(panels.get(i), i / columns, rows, i % columns, columns))
            .toList();
    return new Figure(
        "", cells, Math.max(WIDTH, 55 * columns), panels.size() == 1 ? 90 : 16 + 50 * rows);
  }

  /** Panels with the same x axis, which only the lowest of each column labels. */
  public static Figure stack(List<Panel> panels) {
    return stack(panels, panels.size() <= 4 ? 1 : panels.size() <= 12 ? 2 : 3);
  }

  public static Figure stack(List<Panel> panels, int columns) {
    int count = panels.size();
    Figure grid =
        grid(
            IntStream.range(0, count)
                .mapToObj(
                    i ->
                        panels
                            .get(i)
                            .withX(panels.get(i).x().with(Axis.Trait.SHARED, i + columns < count)))
                .toList(),
            columns);
    return count == 1 ? grid : grid.sized(grid.width, 30 + 36 * grid.rows());
  }

  /** Whole figures in rows; the title of each goes to its first panel. */
  public static Figure combine(List<Figure> figures, int columns) {
    int rows = (figures.size() + columns - 1) / columns;
    List<Cell> cells = new ArrayList<>();
    for (int i = 0; i < figures.size(); i++) {
      Figure figure = figures.get(i);
      for (int j = 0; j < figure.cells.size(); j++) {
        Cell cell = figure.cells.get(j);
        Panel panel = j == 0 ? figure.firstPanelWithTitle() : cell.panel;
        cells.add(
            cell.holding(panel).within(Cell.at(panel, i / columns, rows, i % columns, columns)));
      }
    }
    Figure combined = new Figure("", List.copyOf(cells), WIDTH, 0);
    return combined.sized(
        Math.max(WIDTH, 55 * combined.columns()),
        Math.max(rows * (columns == 1 ? 70 : 64), 20 + 40 * combined.rows()));
  }

  private Panel firstPanelWithTitle() {
    Panel first = cells.get(0).panel;
    String joint = title.isEmpty() || first.title().isEmpty() ? "" : ": ";
    return first.titled(title + joint + first.title());
  }

  public List<Panel> panels() {
    return cells.stream().map(Cell::panel).toList();
  }

  /** How many of the lowest panel would fill the height. */
  public int rows() {
    return (int) Math.round(1 / cells.stream().mapToDouble(c -> c.bottom - c.top).min().orElse(1));
  }

  private int columns() {
    return (int) Math.round(1 / cells.stream().mapToDouble(c -> c.right - c.left).min().orElse(1));
  }

  public Figure titled(String title) {
    return new Figure(title, cells, width, height);
  }

  public Figure sized(double width, double height) {
    return new Figure(title, cells, width, height);
  }

  public Figure map(UnaryOperator<Panel> change) {
    return new Figure(
        title, cells.stream().map(c -> c.holding(change.apply(c.panel))).toList(), width, height);
  }

  public Figure withPanel(int index, Panel panel) {
    List<Cell> next = new ArrayList<>(cells);
    next.set(index, cells.get(index).holding(panel));
    return new Figure(title, List.copyOf(next), width, height);
  }
}
