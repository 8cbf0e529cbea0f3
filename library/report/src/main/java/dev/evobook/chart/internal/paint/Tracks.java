package dev.evobook.chart.internal.paint;

import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Shares out one direction of a figure. Panels that meet at an edge share the margins there, so
 * their plots line up, and what the margins leave goes to the plots in proportion.
 */
final class Tracks {
  private static final double RESOLUTION = 1e6;

  /** For each edge, the margin of the panels that end there and of those that start there. */
  private final NavigableMap<Long, double[]> edges = new TreeMap<>();

  private final double origin;
  private final double length;
  private final double gutter;

  Tracks(double origin, double length, double gutter) {
    this.origin = origin;
    this.length = length;
    this.gutter = gutter;
  }

  void reserve(double start, double before, double end, double after) {
    edge(start)[1] = Math.max(edge(start)[1], before);
    edge(end)[0] = Math.max(edge(end)[0], after);
  }

  double marginBefore(double start) {
    return edge(start)[1];
  }

  double marginAfter(double end) {
    return edge(end)[0];
  }

  /** Where the plots that start at this edge start. */
  double start(double share) {
    return end(share) + room(key(share));
  }

  /** Where the plots that end at this edge end. */
  double end(double share) {
    double free = length - edges.keySet().stream().mapToDouble(this::room).sum();
    return origin
        + share * free
        + edges.headMap(key(share)).keySet().stream().mapToDouble(this::room).sum();
  }

  private double room(long key) {
    double[] margins = edge(key / RESOLUTION);
    return margins[0] + margins[1] + (key == 0 || key == key(1) ? 0 : gutter);
  }

  private double[] edge(double share) {
    return edges.computeIfAbsent(key(share), unused -> new double[2]);
  }

  private static long key(double share) {
    return Math.round(share * RESOLUTION);
  }
}
