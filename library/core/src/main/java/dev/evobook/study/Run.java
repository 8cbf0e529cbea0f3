package dev.evobook.study;

import dev.evobook.status.History;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One searcher's run on one problem with one seed, reduced to the steps at which it improved.
 *
 * <pre>{@code
 * StudyResults results = Study.on(TestFunctions.sphere(5).seed(1).build())
 *     .add("SNES", p -> Snes.on(p).build()).runs(3).maxEvaluations(200).quiet().run();
 * results.runs().get(0).finalValue();
 * }</pre>
 */
public final class Run {
  static final String BEST = "best_eval";
  private static final String WORST = "worst_eval";
  private static final String VIOLATION = "best_violation";

  private final Subject subject;
  private final String searcher;
  private final long seed;
  private final double[] times;
  private final double[] costs;
  private final double firstCost;
  private final long evaluations;
  private final boolean stoppedEarly;
  private final double seconds;

  /** Steps that end beyond the budget, and bests that are not feasible, do not count. */
  Run(Subject subject, String searcher, long seed, History history, String measure) {
    this.subject = subject;
    this.searcher = searcher;
    this.seed = seed;
    double[] counts = history.column("evaluations");
    double[] values = history.column(measure);
    double[] violations =
        history.keys().contains(VIOLATION) ? history.column(VIOLATION) : new double[counts.length];
    int steps = (int) DoubleStream.of(counts).filter(count -> count <= subject.budget()).count();
    if (steps == 0) {
      throw new IllegalArgumentException(
          "its first step takes "
              + (long) counts[0]
              + " evaluations, more than the budget of "
              + subject.budget()
              + ". Raise maxEvaluations.");
    }
    IntStream.Builder improving = IntStream.builder();
    double best = Double.POSITIVE_INFINITY;
    for (int step = 0; step < steps; step++) {
      if (violations[step] <= 0 && subject.cost(values[step]) < best) {
        best = subject.cost(values[step]);
        improving.add(step);
      }
    }
    int[] kept = improving.build().toArray();
    times = IntStream.of(kept).mapToDouble(step -> counts[step]).toArray();
    costs = IntStream.of(kept).mapToDouble(step -> subject.cost(values[step])).toArray();
    boolean ranked = measure.equals(BEST) && history.constraintNames().isEmpty();
    double worst = ranked ? subject.cost(history.column(WORST)[0]) : Double.NaN;
    firstCost = Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
    evaluations = (long) counts[steps - 1];
    double lastStep = Math.max(1, counts[steps - 1] - (steps > 1 ? counts[steps - 2] : 0));
    stoppedEarly = steps == counts.length && counts[steps - 1] + lastStep <= subject.budget();
    seconds = history.seconds()[steps - 1];
  }

  /** The problem's name in the study. */
  public String problem() {
    return subject.name();
  }

  /** The searcher's name in the study. */
  public String searcher() {
    return searcher;
  }

  /** The seed of this run's copy of the problem. */
  public long seed() {
    return seed;
  }

  /** The evaluations spent, at most the budget. */
  public long evaluations() {
    return evaluations;
  }

  /** Whether its searcher stopped itself while the budget had room for another step. */
  public boolean stoppedEarly() {
    return stoppedEarly;
  }

  /** The time that the run took. */
  public double seconds() {
    return seconds;
  }

  /** The best feasible value; the worst infinity if there was none. */
  public double finalValue() {
    return subject.cost(costAt((double) evaluations));
  }

  /** The best feasible value so far, at each step that improved it. */
  public Curve improvements() {
    return new Curve(times, DoubleStream.of(costs).map(subject::cost).toArray());
  }

  /** Stands for the first evaluation, which the history does not single out: its step's worst. */
  double firstCost() {
    return firstCost;
  }

  double costAt(double count) {
    int found = Arrays.binarySearch(times, count);
    int last = found >= 0 ? found : -found - 2;
    return last < 0 ? Double.POSITIVE_INFINITY : costs[last];
  }

  /** The evaluations until the cost came within a precision of a reference; infinite if never. */
  double runtime(double referenceCost, double precision) {
    for (int i = 0; i < costs.length; i++) {
      if (costs[i] - referenceCost <= precision) {
        return times[i];
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** See {@link Subject#standing}. */
  double standing(double precision) {
    double runtime = runtime(subject.cost(subject.optimum().orElse(Double.NaN)), precision);
    return subject.standing(costAt((double) evaluations), runtime, precision);
  }

  @Override
  public String toString() {
    return searcher + " on " + problem() + ", seed " + seed + ": " + finalValue();
  }
}
