package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Scale;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;

/** The box between a panel's axes, and where values fall in it. */
record Plot(Rectangle2D box, Scale xScale, Scale yScale) {
  /** Far enough off the page to keep a line's slope, near enough for any reader of the file. */
  private static final double FAR = 25;

  double left(double share) {
    return box.getMinX() + box.getWidth() * Math.max(-FAR, Math.min(FAR, share));
  }

  double down(double share) {
    return box.getMaxY() - box.getHeight() * Math.max(-FAR, Math.min(FAR, share));
  }

  double x(double value) {
    return left(xScale.share(value));
  }

  double y(double value) {
    return down(yScale.share(value));
  }

  double[] x(double[] values) {
    return Arrays.stream(values).map(this::x).toArray();
  }

  double[] y(double[] values) {
    return Arrays.stream(values).map(this::y).toArray();
  }

  /** Whether a note lies between the ends of the axes. */
  boolean shows(Note note) {
    return (Double.isNaN(note.x()) || Ticks.isOnAxis(xScale.share(note.x())))
        && (Double.isNaN(note.y()) || Ticks.isOnAxis(yScale.share(note.y())));
  }

  /** The height at which a unit of y would be as long as a unit of x. */
  double squareHeight() {
    return box.getWidth()
        * Math.abs((yScale.end() - yScale.start()) / (xScale.end() - xScale.start()));
  }

  /** Equal units on both axes: an axis that is free shows more, and any other is made shorter. */
  Plot squared(boolean freeX, boolean freeY) {
    double excess = squareHeight() / box.getHeight();
    if (!(excess > 0 && excess < Double.POSITIVE_INFINITY)) {
      return this;
    }
    if (excess > 1 ? freeX : freeY) {
      return new Plot(
          box, xScale.widened(Math.max(1, excess)), yScale.widened(Math.max(1, 1 / excess)));
    }
    double width = box.getWidth() / Math.max(1, excess);
    double height = box.getHeight() * Math.min(1, excess);
    return new Plot(
        new Rectangle2D.Double(
            box.getCenterX() - width / 2, box.getCenterY() - height / 2, width, height),
        xScale,
        yScale);
  }
}
