package dev.evobook.chart.internal.figure;

import dev.evobook.chart.internal.figure.Plan.Family;
import dev.evobook.chart.internal.figure.Plan.Kinship;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A figure's panels without what their neighbours already say. Related panels get one kind of axis
 * and, where their ranges are near each other, one scale; equal ticks and labels are shown once.
 * This is worked out at each drawing, so a panel that a user changed keeps its own axes.
 */
public final class Sharing {
  /** Panels share a scale if each would still fill this much of it. */
  private static final double LEAST_FILL = 0.55;

  /** An axis label for all the panels of an area: on its left if upright, or else under it. */
  public record Caption(String text, boolean upright, PanelArea area) {}

  private enum Direction {
    X,
    Y;

    Axis of(Panel panel) {
      return this == X ? panel.x() : panel.y();
    }

    Panel set(Panel panel, Axis axis) {
      return this == X ? panel.withX(axis) : panel.withY(axis);
    }

    DoubleStream values(Panel panel) {
      return this == X ? panel.xValues() : panel.yValues();
    }

    Scale scale(Panel panel) {
      return Scale.of(of(panel), values(panel));
    }

    /** Whether the other slot is where this one's ticks would be read instead. */
    boolean defersTo(PanelArea slot, PanelArea other) {
      return this == X ? slot.isRightAbove(other) : slot.isRightAfter(other);
    }
  }

  private final List<Panel> panels;
  private final List<PanelArea> slots;
  private final List<Caption> captions = new ArrayList<>();

  public Sharing(Figure figure, Plan plan) {
    panels = new ArrayList<>(figure.map(Panel::settled).panels());
    slots = plan.slots();
    for (Family family : plan.families()) {
      List<Integer> members = IntStream.range(family.from(), family.to()).boxed().toList();
      for (Direction direction : Direction.values()) {
        if (family.kinship() == Kinship.ALIKE) {
          spaceAlike(members, direction);
          joinScales(members, direction, LEAST_FILL);
        } else if (direction == Direction.X) {
          joinScales(members, direction, 0);
        }
        dropRepeats(members, direction, family.area());
      }
    }
  }

  public List<Panel> panels() {
    return panels;
  }

  public List<Caption> captions() {
    return captions;
  }

  private Axis axis(int index, Direction direction) {
    return direction.of(panels.get(index));
  }

  private void set(int index, Direction direction, Axis axis) {
    panels.set(index, direction.set(panels.get(index), axis));
  }

  /** A logarithm is for all or for none, since it shows any values and a linear axis does not. */
  private void spaceAlike(List<Integer> members, Direction direction) {
    List<Integer> free =
        members.stream()
            .filter(
                i ->
                    axis(i, direction).spacing() == Axis.Spacing.AUTO
                        && axis(i, direction).fixed() == null)
            .toList();
    boolean log = free.stream().anyMatch(i -> direction.scale(panels.get(i)).log());
    free.forEach(
        i ->
            set(
                i,
                direction,
                axis(i, direction).spaced(log ? Axis.Spacing.LOG : Axis.Spacing.LINEAR)));
  }

  private void joinScales(List<Integer> members, Direction direction, double leastFill) {
    for (List<Integer> equal : groups(members, i -> axis(i, direction).covering(0, 0))) {
      if (!join(equal, direction, leastFill)) {
        groups(equal, i -> direction == Direction.X ? slots.get(i).left() : slots.get(i).top())
            .forEach(line -> join(line, direction, leastFill));
      }
    }
  }

  private static Collection<List<Integer>> groups(
      List<Integer> members, Function<Integer, Object> key) {
    return members.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  private boolean join(List<Integer> members, Direction direction, double leastFill) {
    Axis first = axis(members.get(0), direction);
    if (members.size() == 1 || !first.categories().isEmpty()) {
      return true;
    }
    var covered =
        members.stream()
            .flatMap(i -> axis(i, direction).covered().stream())
            .mapToDouble(v -> v)
            .summaryStatistics();
    Scale joint =
        Scale.of(
            first.covering(covered.getMin(), covered.getMax()),
            members.stream().flatMapToDouble(i -> direction.values(panels.get(i))));
    for (int i : members) {
      Scale own = direction.scale(panels.get(i));
      if (leastFill > 0
          && !(joint.share(own.valueAt(1)) - joint.share(own.valueAt(0)) >= leastFill)) {
        return false;
      }
    }
    members.forEach(i -> set(i, direction, axis(i, direction).covering(0, 0).fixedTo(joint)));
    return true;
  }

  private void dropRepeats(List<Integer> members, Direction direction, PanelArea area) {
    List<Panel> before = List.copyOf(panels);
    String label = axis(members.get(0), direction).label();
    boolean oneLine =
        groups(members, i -> direction == Direction.X ? slots.get(i).left() : slots.get(i).top())
                .size()
            == 1;
    boolean captioned =
        !oneLine
            && !label.isEmpty()
            && members.stream()
                .allMatch(
                    i ->
                        axis(i, direction).label().equals(label)
                            && !axis(i, direction).is(Axis.Trait.HIDDEN));
    if (captioned) {
      captions.add(new Caption(label, direction == Direction.Y, area));
    }
    for (int i : members) {
      Axis own = direction.of(before.get(i));
      Axis shown = captioned ? own.labelled("") : own;
      for (int j : members) {
        Axis other = direction.of(before.get(j));
        if (direction.defersTo(slots.get(i), slots.get(j)) && other.label().equals(own.label())) {
          boolean same =
              other.equals(own)
                  && direction.scale(before.get(i)).equals(direction.scale(before.get(j)));
          shown = same ? shown.with(Axis.Trait.SHARED) : shown.labelled("");
        }
      }
      set(i, direction, shown);
    }
  }
}
