package dev.evobook.chart.internal.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Panels, the rule that places them, and the page that they are for. */
public record Figure(
    String title, List<Panel> panels, Arrangement arrangement, Paper paper, Typography typography) {
  /** The width in millimetres of most figures. */
  public static final double WIDTH = 160;

  /** The height in millimetres of the text on most journals' pages. */
  public static final double PAGE_HEIGHT = 225;

  /**
   * The room for a figure, in millimetres.
   *
   * @param exact whether the figure has that height; otherwise it takes what it needs, and tries to
   *     stay below it
   */
  public record Paper(double width, double height, boolean exact) {}

  /** A panel and its edges, as shares of the figure from its top left corner. */
  public record Cell(Panel panel, double left, double right, double top, double bottom) {
    /** A cell of a regular grid. */
    public static Cell at(Panel panel, int row, int rows, int column, int columns) {
      return in(panel, PanelArea.at(row, rows, column, columns));
    }

    private static Cell in(Panel panel, PanelArea slot) {
      return new Cell(panel, slot.left(), slot.right(), slot.top(), slot.bottom());
    }
  }

  /** Panels in places of the view's choice, at the size that suits them on a screen. */
  public Figure(String title, List<Cell> cells, double width, double height) {
    this(
        title,
        cells.stream().map(Cell::panel).toList(),
        new Arrangement.Fixed(
            cells.stream().map(c -> new PanelArea(c.left, c.right, c.top, c.bottom)).toList(),
            width,
            height),
        new Paper(width, PAGE_HEIGHT, false),
        Typography.STANDARD);
  }

  private static Figure arranged(List<Panel> panels, Arrangement arrangement, double width) {
    return new Figure(
        "",
        List.copyOf(panels),
        arrangement,
        new Paper(width, PAGE_HEIGHT, false),
        Typography.STANDARD);
  }

  public static Figure of(Panel panel) {
    return grid(List.of(panel), 1);
  }

  /** Unrelated panels in rows of so many columns, from left to right. */
  public static Figure grid(List<Panel> panels, int columns) {
    double width = Math.max(WIDTH, 55 * columns);
    double height = panels.size() == 1 ? 90 : 16 + 50 * Arrangement.rows(panels.size(), columns);
    return arranged(
        panels,
        new Arrangement.Fixed(Arrangement.grid(panels.size(), columns), width, height),
        width);
  }

  /** Panels of one kind, in rows and columns that suit the width; see {@link Sharing}. */
  public static Figure flow(List<Panel> panels) {
    return panels.size() == 1
        ? of(panels.get(0))
        : arranged(panels, new Arrangement.Flow(panels.size()), WIDTH);
  }

  /** Panels with the same x axis, which only the lowest of each column labels. */
  public static Figure stack(List<Panel> panels) {
    return stack(panels, panels.size() <= 4 ? 1 : panels.size() <= 12 ? 2 : 3);
  }

  public static Figure stack(List<Panel> panels, int columns) {
    return panels.size() == 1
        ? of(panels.get(0))
        : arranged(panels, new Arrangement.Stack(panels.size(), columns), WIDTH);
  }

  /** Panels one above the other over the same x axis, with heights in the given proportions. */
  public static Figure column(List<Panel> panels, double... heights) {
    return arranged(panels, new Arrangement.Column(Arrays.stream(heights).boxed().toList()), WIDTH);
  }

  /** A panel for each pair of three or more quantities, from the index of its x and of its y. */
  public static Figure pairs(int quantities, BiFunction<Integer, Integer, Panel> panel) {
    List<Panel> panels = new ArrayList<>();
    for (int y = 1; y < quantities; y++) {
      for (int x = 0; x < y; x++) {
        panels.add(panel.apply(x, y));
      }
    }
    return arranged(panels, new Arrangement.Pairs(quantities), Math.max(WIDTH, 28 * quantities));
  }

  /** Whole figures in rows of so many columns; the title of each goes to its first panel. */
  public static Figure combine(List<Figure> figures, int columns) {
    return nest(figures, columns, false, WIDTH);
  }

  /** Whole figures two abreast, or one above the other on a narrow page. */
  public static Figure beside(List<Figure> figures) {
    return nest(figures, 2, true, 200);
  }

  private static Figure nest(List<Figure> figures, int columns, boolean flexible, double least) {
    List<Panel> panels = new ArrayList<>();
    boolean math = figures.stream().anyMatch(figure -> figure.typography.math());
    for (Figure figure : figures) {
      // Plain text stays plain beside a part that has formulas.
      UnaryOperator<String> kept =
          text -> math && !figure.typography.math() ? text.replace("$", "\\$") : text;
      figure
          .withPanel(0, figure.firstPanelWithTitle())
          .panels
          .forEach(p -> panels.add(p.reworded(kept)));
    }
    var nest =
        new Arrangement.Nest(figures.stream().map(Figure::arrangement).toList(), columns, flexible);
    int across = nest.plan(new Arrangement.Room(least, PAGE_HEIGHT, 0)).columns();
    // A figure is set one way throughout, so the first part that asks for a way decides.
    Typography typography =
        figures.stream()
            .map(Figure::typography)
            .filter(t -> !t.equals(Typography.STANDARD))
            .findFirst()
            .orElse(Typography.STANDARD);
    return arranged(panels, nest, Math.max(least, 40 * across)).set(typography.withMath(math));
  }

  private Panel firstPanelWithTitle() {
    Panel first = panels.get(0);
    String joint = title.isEmpty() || first.title().isEmpty() ? "" : ": ";
    return first.titled(title + joint + first.title());
  }

  /** Where the panels go, with so many columns given up for their labels' sake. */
  public Plan plan(int relief) {
    return arrangement.plan(new Arrangement.Room(paper.width, paper.height, relief));
  }

  public List<Cell> cells() {
    List<PanelArea> slots = plan(0).slots();
    return IntStream.range(0, panels.size())
        .mapToObj(i -> Cell.in(panels.get(i), slots.get(i)))
        .toList();
  }

  public double width() {
    return paper.width;
  }

  /** The height before the labels are measured, which may call for more. */
  public double height() {
    return paper.exact ? paper.height : plan(0).height();
  }

  public Figure titled(String title) {
    return new Figure(title, panels, arrangement, paper, typography);
  }

  /**
   * The figure at the size that suits it on a screen. A rule that places panels keeps its height.
   */
  public Figure sized(double width, double height) {
    Arrangement next =
        arrangement instanceof Arrangement.Fixed fixed
            ? new Arrangement.Fixed(fixed.slots(), width, height)
            : arrangement;
    return new Figure(title, panels, next, new Paper(width, PAGE_HEIGHT, false), typography);
  }

  public Figure on(Paper paper) {
    return new Figure(title, panels, arrangement, paper, typography);
  }

  public Figure set(Typography typography) {
    return new Figure(title, panels, arrangement, paper, typography);
  }

  public Figure map(UnaryOperator<Panel> change) {
    return new Figure(title, panels.stream().map(change).toList(), arrangement, paper, typography);
  }

  public Figure withPanel(int index, Panel panel) {
    List<Panel> next = new ArrayList<>(panels);
    next.set(index, panel);
    return new Figure(title, List.copyOf(next), arrangement, paper, typography);
  }
}
