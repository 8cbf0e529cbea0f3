package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds places for the text of a panel's notes, clear of the data and of each other. */
final class NoteLabels {
  private static final double GAP = 2.5;
  private static final double[][] WAYS = {
    {1, -1}, {-1, -1}, {1, 1}, {-1, 1}, {0, -1}, {0, 1}, {1, 0}, {-1, 0}
  };

  /**
   * Text in its box.
   *
   * @param point what a leader line points at, if there is one
   * @param backed whether it needs a white ground, for it lies over data
   */
  record Placed(
      Paragraph text, Rectangle2D box, Color color, @Nullable Point2D point, boolean backed) {
    void draw(Surface surface) {
      if (point != null) {
        Point2D from =
            new Point2D.Double(
                Math.max(box.getMinX() - 1, Math.min(box.getMaxX() + 1, point.getX())),
                Math.max(box.getMinY(), Math.min(box.getMaxY(), point.getY())));
        double part = 1 - 2 / from.distance(point);
        surface.stroke(
            new Line2D.Double(
                from.getX(),
                from.getY(),
                from.getX() + part * (point.getX() - from.getX()),
                from.getY() + part * (point.getY() - from.getY())),
            color,
            Theme.solid(0.5f));
      }
      if (backed) {
        surface.fill(grown(box, 1, 0), Color.WHITE);
      }
      text.draw(surface, box.getCenterX(), box.getY(), 0.5, color);
    }
  }

  private final Plot plot;
  private final List<Placed> placed = new ArrayList<>();

  NoteLabels(List<Note> notes, Plot plot, Lettering lettering, Supplier<List<Trace>> traces) {
    this.plot = plot;
    List<Note> shown =
        notes.stream().filter(note -> !note.text().isBlank() && plot.shows(note)).toList();
    for (Note note : shown.stream().filter(n -> n.side() != Note.Side.FREE).toList()) {
      Paragraph text = lettering.wrap(note.text(), Math.max(90, plot.box().getWidth() / 2), 200);
      int across = note.side() == Note.Side.LEFT ? -1 : note.side() == Note.Side.RIGHT ? 1 : 0;
      int down = note.side() == Note.Side.ABOVE ? -1 : note.side() == Note.Side.BELOW ? 1 : 0;
      Rectangle2D box = beside(text, plot.x(note.x()), plot.y(note.y()), across, down, GAP);
      // A number that would run into another is left out, for it can be read off its axis.
      if (note.text().codePoints().anyMatch(Character::isLetter)
          || placed.stream().noneMatch(p -> grown(p.box, 1, -1).intersects(box))) {
        placed.add(new Placed(text, box, note.style().color(), null, false));
      }
    }
    List<Note> free = shown.stream().filter(n -> n.side() == Note.Side.FREE).toList();
    List<Trace> data = free.isEmpty() ? List.of() : traces.get();
    free.forEach(
        note ->
            placeFreely(
                note,
                lettering.wrap(note.text(), 0.8 * plot.box().getWidth(), plot.box().getWidth()),
                data));
  }

  /** Text centred on a point, on a white ground. */
  static Placed backed(Paragraph text, double x, double y) {
    return new Placed(text, beside(text, x, y, 0, 0, 0), Surface.INK, null, true);
  }

  private void placeFreely(Note note, Paragraph text, List<Trace> data) {
    List<Rectangle2D> places = places(note, text);
    List<Rectangle2D> open =
        places.stream()
            .filter(
                box ->
                    plot.box().contains(box)
                        && placed.stream().noneMatch(p -> grown(p.box, 2, 0).intersects(box)))
            .toList();
    Optional<Rectangle2D> clear =
        open.stream()
            .filter(box -> data.stream().noneMatch(trace -> trace.touches(grown(box, 1.5, 0.5))))
            .findFirst();
    Point2D point = note.isLine() ? null : new Point2D.Double(plot.x(note.x()), plot.y(note.y()));
    placed.add(
        new Placed(
            text,
            clear.orElse((open.isEmpty() ? places : open).get(0)),
            note.style().color(),
            point,
            clear.isEmpty()));
  }

  /** The places for a note's text, the best first. */
  private List<Rectangle2D> places(Note note, Paragraph text) {
    Rectangle2D box = plot.box();
    List<Rectangle2D> places = new ArrayList<>();
    if (Double.isNaN(note.x())) {
      for (double share : new double[] {1, 0, 0.5, 0.75, 0.25}) {
        double x =
            box.getMinX()
                + GAP
                + text.width() / 2
                + share * (box.getWidth() - text.width() - 2 * GAP);
        places.add(beside(text, x, plot.y(note.y()), 0, -1, 1.2));
        places.add(beside(text, x, plot.y(note.y()), 0, 1, 1.2));
      }
    } else if (Double.isNaN(note.y())) {
      for (double down = 1 + text.height() / 2;
          places.isEmpty() || down < box.getHeight();
          down += 4) {
        places.add(beside(text, plot.x(note.x()), box.getMinY() + down, 1, 0, GAP));
        places.add(beside(text, plot.x(note.x()), box.getMinY() + down, -1, 0, GAP));
      }
    } else {
      for (double distance : new double[] {8, 16, 28}) {
        for (double[] way : WAYS) {
          places.add(beside(text, plot.x(note.x()), plot.y(note.y()), way[0], way[1], distance));
        }
      }
    }
    return places;
  }

  private static Rectangle2D beside(
      Paragraph text, double x, double y, double across, double down, double distance) {
    return new Rectangle2D.Double(
        x + across * distance + (across - 1) * text.width() / 2,
        y + down * distance + (down - 1) * text.height() / 2,
        text.width(),
        text.height());
  }

  private static Rectangle2D grown(Rectangle2D box, double across, double down) {
    return new Rectangle2D.Double(
        box.getX() - across,
        box.getY() - down,
        box.getWidth() + 2 * across,
        box.getHeight() + 2 * down);
  }

  /** The height of the plot at which names that stand over each other would be apart. */
  double wantedHeight() {
    double stretch = 0;
    for (int i = 0; i < placed.size(); i++) {
      Rectangle2D one = placed.get(i).box;
      for (Placed other : placed.subList(0, i)) {
        double apart = Math.abs(one.getCenterY() - other.box.getCenterY());
        if (apart > 1 && grown(one, 0, -1).intersects(other.box)) {
          stretch = Math.max(stretch, (one.getHeight() + other.box.getHeight()) / 2 / apart);
        }
      }
    }
    return Math.min(stretch * plot.box().getHeight(), 240);
  }

  /** How far text reaches out of the plot. */
  Margins margins() {
    Rectangle2D box = plot.box();
    return placed.stream()
        .map(
            p ->
                new Margins(
                    box.getMinX() - p.box.getMinX(),
                    p.box.getMaxX() - box.getMaxX(),
                    box.getMinY() - p.box.getMinY(),
                    p.box.getMaxY() - box.getMaxY()))
        .reduce(Margins.NONE, Margins::atLeast);
  }

  /** The ground that the text takes, for a legend to avoid. */
  Stream<Trace> taken() {
    return placed.stream()
        .map(
            p ->
                Trace.area(
                    Trace.rectangle(
                        p.box.getMinX(), p.box.getMinY(), p.box.getMaxX(), p.box.getMaxY()),
                    p.color));
  }

  void draw(Surface surface) {
    placed.forEach(p -> p.draw(surface));
  }
}
