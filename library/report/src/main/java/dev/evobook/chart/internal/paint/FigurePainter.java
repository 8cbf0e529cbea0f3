package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.FigureData;
import dev.evobook.chart.internal.surface.Drawing;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Lays out a figure so that no labels overlap and no legend covers data. */
public final class FigurePainter {
  private static final double PADDING = 2.5;
  private static final double TITLE_SIZE = 10;
  private static final double SMALLEST_PLOT = 16;

  /** About how many points of long series a figure keeps; it bounds the size of its file. */
  private static final int POINTS = 9000;

  private final Figure figure;
  private final double width;
  private final double height;
  private final List<Label> title;
  private final LegendBox legend;
  private final List<PanelPainter> painters;
  private final Tracks across;
  private final Tracks down;

  private FigurePainter(Figure figure, double width, double height) {
    this.figure = figure;
    this.width = width;
    this.height = height;
    List<LegendBox.Entry> shared = sharedEntries(figure);
    title = Label.wrap(figure.title(), TITLE_SIZE, width - 2 * PADDING);
    legend = LegendBox.across(shared, width - 2 * PADDING);
    long longSeries =
        figure.panels().stream()
            .flatMap(p -> p.series().stream())
            .filter(s -> s.x().length > 100)
            .mapToInt(s -> s.hasBand() ? 3 : 1)
            .sum();
    int budget = (int) Math.max(160, POINTS / Math.max(1, longSeries));
    painters =
        figure.panels().stream().map(p -> new PanelPainter(p, shared.isEmpty(), budget)).toList();
    double top = legendTop() + legend.height() + (shared.isEmpty() ? 0 : 3);
    across = new Tracks(PADDING, width - 2 * PADDING, 9);
    down = new Tracks(top, height - top - PADDING, 2);
  }

  /** The figure at a size in points. */
  public static Drawing layOut(Figure figure, double width, double height) {
    FigurePainter painter = new FigurePainter(figure, width, height);
    painter.settle();
    String title =
        figure.title().isEmpty() ? FigureData.Summary.axes(figure.panels().get(0)) : figure.title();
    return new Drawing(width, height, title, painter::draw);
  }

  /** Panels that would all have the same legend get one for the figure. */
  private static List<LegendBox.Entry> sharedEntries(Figure figure) {
    List<List<LegendBox.Entry>> legends =
        figure.panels().stream().map(LegendBox::entries).distinct().toList();
    return figure.cells().size() > 1 && legends.size() == 1 ? legends.get(0) : List.of();
  }

  /** Labels depend on the plots' sizes, and those on the labels: margins grow until all fit. */
  private void settle() {
    painters.forEach(p -> reserve(painters.indexOf(p), new Margins(20, 2, 0, 0)));
    List<Rectangle2D> boxes = List.of();
    while (!boxes.equals(boxes())) {
      boxes = boxes();
      for (int i = 0; i < painters.size(); i++) {
        reserve(i, painters.get(i).margins(boxes.get(i)));
      }
      if (boxes.equals(boxes())) {
        for (int i = 0; i < painters.size(); i++) {
          if (painters.get(i).evictLegend(boxes.get(i))) {
            reserve(i, painters.get(i).margins(boxes.get(i)));
          }
        }
      }
    }
  }

  private void reserve(int index, Margins margins) {
    Figure.Cell cell = figure.cells().get(index);
    across.reserve(
        cell.left(), Math.ceil(margins.left()), cell.right(), Math.ceil(margins.right()));
    down.reserve(cell.top(), Math.ceil(margins.top()), cell.bottom(), Math.ceil(margins.bottom()));
  }

  private List<Rectangle2D> boxes() {
    List<Rectangle2D> boxes = new ArrayList<>();
    for (Figure.Cell cell : figure.cells()) {
      double left = across.start(cell.left());
      double top = down.start(cell.top());
      Rectangle2D box =
          new Rectangle2D.Double(
              left, top, across.end(cell.right()) - left, down.end(cell.bottom()) - top);
      if (box.getWidth() < SMALLEST_PLOT || box.getHeight() < SMALLEST_PLOT) {
        throw new IllegalArgumentException(
            String.format(
                Locale.ROOT,
                "At %.0f x %.0f mm this chart's labels leave no room for its data."
                    + " Give it a larger size with withSize, or fewer panels.",
                width * 25.4 / 72,
                height * 25.4 / 72));
      }
      boxes.add(box);
    }
    return boxes;
  }

  private double legendTop() {
    return PADDING + (title.isEmpty() ? 0 : title.size() * Label.LEADING + 2);
  }

  private void draw(Surface surface) {
    List<Rectangle2D> boxes = boxes();
    // Centred over the plots, not the page, unless that would push it off the page.
    double middle = (across.start(0) + across.end(1)) / 2;
    Label.drawCentred(
        surface, title, Math.min(middle, width - PADDING - Label.widest(title) / 2), PADDING);
    legend.draw(
        surface,
        Math.min(middle - legend.width() / 2, width - PADDING - legend.width()),
        legendTop());
    for (int i = 0; i < painters.size(); i++) {
      painters
          .get(i)
          .draw(surface, boxes.get(i), across.marginBefore(figure.cells().get(i).left()));
    }
  }
}
