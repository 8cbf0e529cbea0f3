package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Scale;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The frames of an animation: a view of the run at each of its snapshots, on axes that hold still.
 */
public final class AnimationFrames {
  private static final int MAX_FRAMES = 60;

  private AnimationFrames() {}

  public static List<Figure> of(FrozenHistory run, Function<FrozenHistory, Figure> view) {
    int snapshots = run.snapshots().size();
    if (snapshots == 0) {
      throw new IllegalStateException(
          "There is nothing to animate, for " + run.name() + " has no snapshots. Run it first.");
    }
    int count = Math.min(snapshots, MAX_FRAMES);
    List<Figure> frames = new ArrayList<>();
    for (int frame = 0; frame < count; frame++) {
      int last = (int) (frame * (snapshots - 1L) / Math.max(1, count - 1));
      frames.add(
          view.apply(run.upTo(last + 1))
              .titled(run.name() + ", step " + run.snapshots().get(last).step()));
    }
    Figure end = frames.get(count - 1);
    List<Panel> still =
        IntStream.range(0, end.cells().size()).mapToObj(i -> stillPanel(frames, end, i)).toList();
    return frames.stream().map(frame -> onAxesOf(frame, end, still)).toList();
  }

  /** The last frame's panel, with scales that hold every frame. */
  private static Panel stillPanel(List<Figure> frames, Figure end, int index) {
    Panel last = end.panels().get(index);
    // A line over the course of the run is whole in the last frame; points come and go.
    List<Panel> all =
        last.series().stream().anyMatch(s -> s.style().marker() == null)
                && !last.hasColorBar()
                && last.x().is(Axis.Trait.TIGHT)
            ? List.of(last)
            : frames.stream().map(f -> f.panels().get(index)).toList();
    Axis y = last.x().isParallel() ? last.y() : fixed(last.y(), all, Panel::yValues);
    return last.withX(fixed(last.x(), all, Panel::xValues))
        .withY(y)
        .withColor(
            last.color()
                .fixedTo(
                    Scale.ofColors(
                        last.color().fixedTo(null),
                        all.stream().flatMapToDouble(Panel::colorValues))));
  }

  private static Axis fixed(Axis axis, List<Panel> panels, Function<Panel, DoubleStream> values) {
    return axis.fixedTo(Scale.of(axis.fixedTo(null), panels.stream().flatMapToDouble(values)));
  }

  private static Figure onAxesOf(Figure frame, Figure end, List<Panel> still) {
    Figure result = end.titled(frame.title());
    for (int i = 0; i < still.size(); i++) {
      Panel own = frame.panels().get(i);
      Panel axes = still.get(i);
      result =
          result.withPanel(
              i,
              own.withX(own.x().isParallel() ? own.x() : axes.x())
                  .withY(axes.y())
                  .withColor(axes.color())
                  .withLegend(Panel.Legend.ABOVE));
    }
    return result;
  }
}
