package dev.evobook.chart.internal.figure;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A rule that places panels, whatever the width of the page. All lengths are in millimetres. */
public interface Arrangement {
  /**
   * The room for a figure.
   *
   * @param height the most that it should take
   * @param relief how many columns to give up, because labels were found not to fit
   */
  record Room(double width, double height, int relief) {}

  Plan plan(Room room);

  /** Places that a view chose, for a figure of the given size. */
  record Fixed(List<PanelArea> slots, double width, double height) implements Arrangement {
    @Override
    public Plan plan(Room room) {
      double rows = (double) slots.stream().mapToDouble(PanelArea::top).distinct().count();
      double scaled = height * room.width / width;
      return new Plan(
          slots,
          room.width == width ? height : Math.max(scaled, Math.min(height, 26 + 30 * rows)),
          List.of());
    }
  }

  /** Panels of one kind, in as many columns as suit the width. */
  record Flow(int count) implements Arrangement {
    private static final double ROOMY = 38;
    private static final double NARROWEST = 26;
    private static final double LOWEST = 22;

    @Override
    public Plan plan(Room room) {
      int best =
          IntStream.rangeClosed(1, Math.max(1, Math.min(count, (int) (room.width / NARROWEST))))
              .boxed()
              .min(Comparator.comparingDouble(columns -> cost(columns, room)))
              .orElse(1);
      int columns = Math.max(1, best - room.relief);
      return Plan.ofFamily(grid(count, columns), height(columns, room), Plan.Kinship.ALIKE);
    }

    /** Empty places, odd widths and height all count against a choice; leaving the page most. */
    private double cost(int columns, Room room) {
      double each = room.width / columns;
      double height = height(columns, room);
      double empty = 1 - count / (double) (columns * rows(count, columns));
      return 2.4 * empty
          + Math.abs(Math.log(each / Math.max(55, room.width / 2.4)))
          + height / 250
          + (each < ROOMY ? 1 : 0)
          + Math.max(0, height - room.height);
    }

    private double height(int columns, Room room) {
      int rows = rows(count, columns);
      double each = room.width / columns;
      double row = Math.max(28, Math.min(columns == 1 ? 34 : 50, 0.72 * each));
      return Math.max(20 + LOWEST * rows, Math.min(room.height, 20 + row * rows));
    }
  }

  /** Panels over one x axis, in at most so many columns. */
  record Stack(int count, int columns) implements Arrangement {
    @Override
    public Plan plan(Room room) {
      int used = Math.max(1, Math.min(columns, (int) (room.width / 52)) - room.relief);
      int rows = rows(count, used);
      double height = room.width >= Figure.WIDTH ? 30 + 36 * rows : 22 + 27 * rows;
      return Plan.ofFamily(
          grid(count, used),
          Math.max(16 + 22 * rows, Math.min(room.height, height)),
          Plan.Kinship.SAME_X);
    }
  }

  /** Panels one above the other over one x axis, with heights in these proportions. */
  record Column(List<Double> heights) implements Arrangement {
    @Override
    public Plan plan(Room room) {
      double total = heights.stream().mapToDouble(h -> h).sum();
      List<PanelArea> slots = new ArrayList<>();
      double top = 0;
      for (double height : heights) {
        slots.add(new PanelArea(0, 1, top / total, (top + height) / total));
        top += height;
      }
      double tallest = Math.max(42, 0.44 * room.width);
      return Plan.ofFamily(
          slots, 16 + tallest * total / Collections.max(heights), Plan.Kinship.SAME_X);
    }
  }

  /** Each pair of so many quantities: a triangle if there is room, or else rows. */
  record Pairs(int quantities) implements Arrangement {
    private static final double SMALLEST = 17;

    @Override
    public Plan plan(Room room) {
      int side = quantities - 1;
      boolean narrow = (room.width - 14) / side < SMALLEST;
      if (narrow || room.relief > 0 || (quantities == 3 && room.width >= 140)) {
        Plan rows =
            new Flow(quantities * side / 2)
                .plan(new Room(room.width, room.height, Math.max(0, room.relief - 1)));
        // Each panel has its own label under it.
        return new Plan(
            rows.slots(), rows.height() + 4 / rows.slots().get(0).height(), rows.families());
      }
      List<PanelArea> slots = new ArrayList<>();
      for (int y = 0; y < side; y++) {
        for (int x = 0; x <= y; x++) {
          slots.add(PanelArea.at(y, side, x, side));
        }
      }
      return Plan.ofFamily(slots, (room.width < 130 ? 1 : 0.9) * room.width, Plan.Kinship.ALIKE);
    }
  }

  /** Whole figures in rows. If they are flexible, a narrow page gets fewer columns. */
  record Nest(List<Arrangement> parts, int columns, boolean flexible) implements Arrangement {
    private static final double TALLEST_SINGLE = 70;

    /** Even columns that were asked for give way below this, if their labels do not fit. */
    private static final double NARROWEST = 34;

    @Override
    public Plan plan(Room room) {
      int kept = columns - (room.width / columns < NARROWEST ? room.relief : 0);
      int used = Math.max(1, flexible ? Math.min(columns, (int) (room.width / 60)) : kept);
      int rows = rows(parts.size(), used);
      Room each = new Room(room.width / used, room.height, room.relief);
      List<Plan> plans = parts.stream().map(part -> part.plan(each)).toList();
      double[] tops = new double[rows + 1];
      for (int i = 0; i < plans.size(); i++) {
        Plan plan = plans.get(i);
        double height =
            plan.slots().size() == 1 && rows > 1
                ? Math.min(plan.height(), TALLEST_SINGLE)
                : plan.height();
        height = Math.max(height, rows == 1 ? Math.min(84, 0.8 * each.width) : 0);
        tops[i / used + 1] = Math.max(tops[i / used + 1], tops[i / used] + height);
      }
      List<PanelArea> slots = new ArrayList<>();
      List<Plan.Family> families = new ArrayList<>();
      for (int i = 0; i < plans.size(); i++) {
        PanelArea area =
            new PanelArea(
                i % used / (double) used,
                (i % used + 1.0) / used,
                tops[i / used] / tops[rows],
                tops[i / used + 1] / tops[rows]);
        for (Plan.Family family : plans.get(i).families()) {
          families.add(
              new Plan.Family(
                  slots.size() + family.from(),
                  slots.size() + family.to(),
                  family.kinship(),
                  family.area().within(area)));
        }
        plans.get(i).slots().forEach(slot -> slots.add(slot.within(area)));
      }
      return new Plan(slots, tops[rows], families);
    }
  }

  static List<PanelArea> grid(int count, int columns) {
    return IntStream.range(0, count)
        .mapToObj(i -> PanelArea.at(i / columns, rows(count, columns), i % columns, columns))
        .toList();
  }

  static int rows(int count, int columns) {
    return (count + columns - 1) / columns;
  }
}
