package dev.evobook.internal.bayesian;

import dev.evobook.internal.model.SpaceFilling;
import dev.evobook.internal.random.Rng;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the solutions of one batch, one after the other. Steps over the whole box take turns with
 * steps in a trust region around the best solution, as in TREGO (Diouane and others, 2023). The
 * region has a model of its own, which sees detail that is lost in the range of the whole.
 *
 * <p>The region reaches to the best solution's nearest neighbours. So it shrinks as they gather and
 * widens when the best moves away from them, and nothing but the observations need be remembered.
 */
final class Proposer {
  /** One step in this many is over the whole box. */
  private static final int TURNS = 3;

  private static final int MOST_MODELLED = 400;
  private static final double SHRINKAGE = 0.8;

  private final SearchBox box;
  private final List<Observation> known;
  private final Task task;
  private final Observation best;
  private final List<double[]> out = new ArrayList<>();
  private @Nullable Stage wide;
  private @Nullable Stage near;

  /** A box to search, with the models for it. */
  private final class Stage {
    private final Acquisition acquisition;
    private final SearchBox region;
    private int expected;

    Stage(SearchBox frame, SearchBox region, List<Observation> modelled) {
      this.acquisition = new Acquisition(frame, modelled, task);
      this.region = region;
    }

    Optional<double[]> next(Rng rng) {
      acquisition.expect(out.subList(expected, out.size()));
      expected = out.size();
      return new AcquisitionSearch(acquisition, region, task, Proposer.this::isNew).best(rng);
    }
  }

  /** The box holds all that is known, and at least one observation is informative. */
  Proposer(SearchBox box, List<Observation> known, Task task) {
    this.box = box;
    this.known = known;
    this.task = task;
    this.best = known.stream().min(Observation.BEST_FIRST).orElseThrow();
  }

  /**
   * The proposal of that number, given all that are out. It is a repeat only if nothing new was
   * found.
   */
  double[] next(int number, List<double[]> stillOut, Rng rng) {
    out.addAll(stillOut.subList(out.size(), stillOut.size()));
    // Under noise, a small region holds nothing but noise.
    boolean local = !task.noisy() && number % TURNS != 0 && radius() > SearchBox.RESOLUTION;
    return (local ? near().next(rng) : Optional.<double[]>empty())
        .or(() -> wide().next(rng))
        .orElse(best.solution());
  }

  private Stage wide() {
    if (wide == null) {
      double[][] points =
          known.stream().map(o -> box.toUnit(o.solution())).toArray(double[][]::new);
      int[] rows =
          SpaceFilling.farthestFirst(points, box.choice(), known.indexOf(best), MOST_MODELLED, 0);
      wide = new Stage(box, box, IntStream.of(rows).mapToObj(known::get).toList());
    }
    return wide;
  }

  private Stage near() {
    if (near == null) {
      // Enough to settle a quadratic, and some more.
      int length = box.length();
      int count = Math.min(100, (length + 1) * (length + 2) / 2 + 3 * length + 4);
      List<Observation> nearest =
          known.stream().sorted(Comparator.comparingDouble(this::distance)).limit(count).toList();
      double reach = distance(nearest.get(nearest.size() - 1));
      near =
          new Stage(
              box.around(best.solution(), reach),
              box.around(best.solution(), SHRINKAGE * radius()),
              nearest.contains(best) ? nearest : List.of(best));
    }
    return near;
  }

  private double radius() {
    double[] distances = known.stream().mapToDouble(this::distance).sorted().toArray();
    return distances[Math.min(distances.length - 1, Math.min(box.length(), 30) + 2)];
  }

  private double distance(Observation other) {
    return box.distance(other.solution(), best.solution());
  }

  /** Under noise a solution may be measured again, unless it failed. */
  private boolean isNew(double[] solution) {
    Stream<double[]> settled =
        known.stream().filter(o -> !task.noisy() || !o.succeeded()).map(Observation::solution);
    return box.isApart(solution, Stream.concat(settled, out.stream()).toList());
  }
}
