package dev.evobook.chart.internal.figure;

import java.util.List;

/**
 * Where the panels of a figure go at one width.
 *
 * @param slots one for each panel, in the panels' order
 * @param height the height in millimetres that suits them
 */
public record Plan(List<PanelArea> slots, double height, List<Family> families) {
  /** What neighbouring panels have in common. */
  enum Kinship {
    /** They show different things along the same x axis. */
    SAME_X,
    /** They show the same thing for different cases. */
    ALIKE
  }

  /** The panels from one index up to another, which fill an area and may share their axes. */
  record Family(int from, int to, Kinship kinship, PanelArea area) {}

  static Plan ofFamily(List<PanelArea> slots, double height, Kinship kinship) {
    return new Plan(slots, height, List.of(new Family(0, slots.size(), kinship, PanelArea.WHOLE)));
  }

  /** How many of the narrowest panel would fill the width. */
  int columns() {
    return (int) Math.round(1 / slots.stream().mapToDouble(PanelArea::width).min().orElse(1));
  }

  /** The first of the panels that are related to this one, which may be itself. */
  public int firstOfFamily(int panel) {
    return families.stream()
        .filter(f -> f.from <= panel && panel < f.to)
        .mapToInt(Family::from)
        .findFirst()
        .orElse(panel);
  }
}
