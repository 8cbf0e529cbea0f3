package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.FigureData;
import dev.evobook.chart.internal.figure.Plan;
import dev.evobook.chart.internal.surface.Drawing;
import java.util.Locale;

/** Finds the columns and the height at which a figure's labels fit. */
public final class FigureLayout {
  public static final double POINTS_PER_MM = 72 / 25.4;

  private static final int MAX_RELIEF = 3;
  private static final int MAX_GROWTHS = 5;

  private FigureLayout() {}

  /**
   * The figure, ready to draw.
   *
   * @throws IllegalArgumentException if its labels leave no room for its data
   */
  public static Drawing of(Figure figure) {
    FigurePainter painter = tallEnough(figure, figure.plan(0));
    for (int relief = 1; relief <= MAX_RELIEF && painter.isCramped(); relief++) {
      Plan plan = figure.plan(relief);
      if (!plan.equals(figure.plan(relief - 1))) {
        FigurePainter wider = tallEnough(figure, plan);
        painter = wider.hasRoom() ? wider : painter;
      }
    }
    double width = figure.width() * POINTS_PER_MM;
    if (!painter.hasRoom()) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "At %.0f x %.0f mm this chart's labels leave no room for its data."
                  + " Give it a larger size with withSize, or fewer panels.",
              figure.width(),
              painter.height() / POINTS_PER_MM));
    }
    String title =
        figure.title().isEmpty() ? FigureData.Summary.axes(figure.panels().get(0)) : figure.title();
    return new Drawing(width, painter.height(), title, painter::draw);
  }

  private static FigurePainter tallEnough(Figure figure, Plan plan) {
    boolean exact = figure.paper().exact();
    double height = exact ? figure.height() : Math.rint(plan.height());
    FigurePainter painter = new FigurePainter(figure, plan, height * POINTS_PER_MM);
    for (int i = 0; i < MAX_GROWTHS && !exact && painter.lackingHeight() > 0.01; i++) {
      height = Math.ceil(height + painter.lackingHeight() / POINTS_PER_MM);
      painter = new FigurePainter(figure, plan, height * POINTS_PER_MM);
    }
    return painter;
  }
}
