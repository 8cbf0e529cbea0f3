package dev.evobook.chart.internal.paint;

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
}
