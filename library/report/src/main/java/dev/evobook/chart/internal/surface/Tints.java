package dev.evobook.chart.internal.surface;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Area;
import java.util.ArrayList;
import java.util.List;

/** Stands in for transparency, which PostScript lacks, by mixing the colours of overlaps. */
final class Tints {
  /** Overlaps multiply; past this many, new shapes simply cover the old. */
  private static final int MAX_PATCHES = 64;

  record Patch(Area area, Color color) {}

  private final List<Patch> painted = new ArrayList<>();

  /** The opaque patches that show a translucent shape over the earlier ones, in painting order. */
  List<Patch> add(Shape shape, Color color) {
    Area area = new Area(shape);
    List<Patch> patches = new ArrayList<>(List.of(new Patch(area, over(color, Color.WHITE))));
    if (painted.size() < MAX_PATCHES) {
      for (Patch below : painted) {
        Area overlap = new Area(below.area());
        overlap.intersect(area);
        if (!overlap.isEmpty()) {
          patches.add(new Patch(overlap, over(color, below.color())));
        }
      }
      painted.addAll(patches);
    }
    return patches;
  }

  void clear() {
    painted.clear();
  }

  static Color over(Color top, Color ground) {
    float share = top.getAlpha() / 255f;
    return new Color(
        Math.round(share * top.getRed() + (1 - share) * ground.getRed()),
        Math.round(share * top.getGreen() + (1 - share) * ground.getGreen()),
        Math.round(share * top.getBlue() + (1 - share) * ground.getBlue()));
  }
}
