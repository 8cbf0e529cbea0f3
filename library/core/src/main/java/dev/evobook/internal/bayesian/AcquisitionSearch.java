package dev.evobook.internal.bayesian;

import dev.evobook.internal.model.BoxMinimizer;
import dev.evobook.internal.random.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds the most promising solution in a box: random draws, then a climb from the best of them. */
final class AcquisitionSearch {
  private static final int DRAWS = 128;
  private static final int CLIMBS = 2;
  private static final int STEPS = 40;
  private static final int DISCRETE_MOVES = 8;

  @SuppressWarnings("ArrayRecordComponent")
  private record Candidate(double[] solution, double promise) {}

  private static final Comparator<Candidate> BY_PROMISE =
      Comparator.comparingDouble(Candidate::promise);

  private final Acquisition acquisition;
  private final SearchBox box;
  private final Task task;
  private final Predicate<double[]> isNew;

  AcquisitionSearch(Acquisition acquisition, SearchBox box, Task task, Predicate<double[]> isNew) {
    this.task = task;
    this.acquisition = acquisition;
    this.box = box;
    this.isNew = isNew;
  }

  /** Empty if no new solution was found. */
  Optional<double[]> best(Rng rng) {
    List<double[]> anywhere = new ArrayList<>();
    List<double[]> nearby = new ArrayList<>();
    for (int draw = 0; draw < DRAWS; draw++) {
      anywhere.add(box.random(rng));
      nearby.add(nearLeader(rng));
    }
    List<Candidate> found = new ArrayList<>();
    for (List<Candidate> drawn : List.of(rateAdmitted(anywhere), rateAdmitted(nearby))) {
      drawn.stream()
          .sorted(BY_PROMISE.reversed())
          .limit(CLIMBS)
          .map(this::climb)
          .forEach(found::add);
      found.addAll(drawn);
    }
    return found.stream()
        .sorted(BY_PROMISE.reversed())
        .map(Candidate::solution)
        .filter(isNew)
        .findFirst();
  }

  /** The leader with a few variables changed, on a scale from the whole box to a thousandth. */
  private double[] nearLeader(Rng rng) {
    double[] solution = acquisition.leader().solution().clone();
    double[] other = box.random(rng);
    double scale = StrictMath.pow(1e-3, rng.nextDouble());
    for (int i = 0; i < solution.length; i++) {
      if (!box.whole()[i]) {
        solution[i] += scale * (box.upper()[i] - box.lower()[i]) * (rng.nextDouble() - 0.5);
      } else if (rng.nextInt(solution.length + 1) == 0) {
        solution[i] = other[i];
      }
    }
    return box.nearest(solution);
  }

  /** Integers glide as if they were real, are rounded, and then move by whole steps. */
  private Candidate climb(Candidate start) {
    Candidate current = glide(start, box.choice());
    if (IntStream.range(0, box.length()).noneMatch(i -> box.whole()[i])) {
      return current;
    }
    for (int move = 0; move < DISCRETE_MOVES; move++) {
      Candidate next = neighbours(current.solution).stream().max(BY_PROMISE).orElse(current);
      if (next.promise <= current.promise) {
        break;
      }
      current = next;
    }
    return glide(current, box.whole());
  }

  private Candidate glide(Candidate start, boolean[] held) {
    SearchBox frame = acquisition.frame();
    double[] point = frame.toUnit(start.solution);
    double[] lower = frame.toUnit(box.lower());
    double[] upper = frame.toUnit(box.upper());
    for (int i = 0; i < point.length; i++) {
      if (held[i]) {
        lower[i] = point[i];
        upper[i] = point[i];
      }
    }
    BoxMinimizer minimizer =
        new BoxMinimizer(frame.onMixtures(acquisition::negated), point, lower, upper, 0.05);
    double[] end = box.nearest(frame.fromUnit(minimizer.descend(STEPS, 1e-3).point()));
    return rate(lastAdmitted(start.solution, end));
  }

  /** The end of the way, or else the place on it where a requirement begins to fail. */
  private double[] lastAdmitted(double[] start, double[] end) {
    double[] last = start;
    double reached = 0;
    for (double stride = 1; stride > 1e-4 && reached < 1; stride /= 2) {
      double share = reached + stride;
      double[] between = new double[start.length];
      Arrays.setAll(between, i -> start[i] + share * (end[i] - start[i]));
      double[] trial = share == 1 ? end : box.nearest(between);
      if (!task.admitted(List.of(trial)).isEmpty()) {
        last = trial;
        reached = share;
      }
    }
    return last;
  }

  private List<Candidate> neighbours(double[] solution) {
    List<double[]> neighbours = new ArrayList<>();
    for (int i = 0; i < solution.length; i++) {
      int reach = box.choice()[i] ? (int) (box.upper()[i] - box.lower()[i]) : 1;
      for (int step = -reach; box.whole()[i] && step <= reach; step++) {
        double[] other = solution.clone();
        other[i] += step;
        if (step != 0 && other[i] >= box.lower()[i] && other[i] <= box.upper()[i]) {
          neighbours.add(other);
        }
      }
    }
    return rateAdmitted(neighbours);
  }

  private List<Candidate> rateAdmitted(List<double[]> solutions) {
    return task.admitted(solutions).stream().map(this::rate).toList();
  }

  private Candidate rate(double[] solution) {
    double promise = acquisition.at(acquisition.frame().toUnit(solution));
    return new Candidate(solution, Double.isNaN(promise) ? Double.NEGATIVE_INFINITY : promise);
  }
}
