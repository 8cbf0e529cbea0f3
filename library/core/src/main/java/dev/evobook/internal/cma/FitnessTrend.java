package dev.evobook.internal.cma;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.support.Text;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The stopping criteria of Hansen's tutorial that watch the fitness over one run of CMA-ES. */
final class FitnessTrend implements Stateful {
  static final String CREEPING = "the fitness improves ever more slowly (creeping)";

  private static final int LONGEST_WINDOW = 20_000;
  private static final double USUAL_TOLERANCE = 1e-12;

  // Each step notes its best fitness, that solution's violation, and its median fitness.
  private static final int BEST = 0;
  private static final int VIOLATION = 1;
  private static final int SERIES = 3;

  /** At this share of its first extent, a quadratic has fallen below the usual tolerance. */
  private static final double NARROW = 1e-7;

  private final boolean discrete;
  private double[] notes = new double[0];
  private int used;
  private long steps;

  /** The first spread of fitnesses, so that one in tiny units does not look settled at once. */
  private double firstSpread;

  /** With {@code discrete} variables, some samples differ however long the run lasts. */
  FitnessTrend(boolean discrete) {
    this.discrete = discrete;
  }

  /**
   * Notes a step, and returns the criterion that holds, or null.
   *
   * @param tolFun the least change that counts, or NaN for the usual one
   * @param mayRestart whether another run would follow, so that a slow one is worth giving up
   */
  @Nullable String add(EvaluatedRows solutions, Cma cma, double tolFun, boolean mayRestart) {
    Matrix order = solutions.order(0);
    Matrix costs = solutions.costs(0).take(order);
    note(costs.at(0));
    note(solutions.violations().take(order).at(0));
    note(costs.at(costs.rows() / 2));
    steps++;
    double best = recent(BEST, 0);
    Matrix distances = (discrete ? costs.rowRange(0, costs.rows() / 2) : costs).sub(best).abs();
    double spread = distances.isFinite().select(distances, 0).largest();
    firstSpread = firstSpread > 0 ? firstSpread : spread;
    double rounding =
        solutions.schema().dataType() == DataType.FLOAT32 ? Math.ulp((float) best) : Math.ulp(best);
    double tolerance =
        Double.isNaN(tolFun)
            ? Math.max(USUAL_TOLERANCE * Math.min(1, firstSpread), 4 * rounding)
            : tolFun;
    int length = solutions.schema().length();
    double pace = (double) length / solutions.size();
    int brief = (int) Math.min(LONGEST_WINDOW, 10 + Math.ceil(30 * pace));
    if (spread <= tolerance
        && isLevel(brief, tolerance)
        // A penalty in the first step hides tiny units, but then the distribution is still wide.
        && (!Double.isNaN(tolFun) || spread <= 4 * rounding || cma.narrowness() < NARROW)) {
      return "the fitness has changed by at most "
          + Text.number(tolerance)
          + " in "
          + brief
          + " steps (tolFun)";
    }
    // The tutorial's 30 * pace ends sound runs that are still learning an ill-conditioned shape.
    double patience = 120 + 100 * pace * Math.sqrt(length);
    int window = (int) Math.min(LONGEST_WINDOW, Math.max(patience, 0.2 * (double) steps));
    // The medians take sorting, so they are looked at only ten times in a window.
    if (steps >= window
        && steps % (window / 10) == 0
        && IntStream.range(0, SERIES).noneMatch(series -> improves(series, window))) {
      return "the fitness has not improved in " + window + " steps (stagnation)";
    }
    return mayRestart && steps >= 4 * patience && steps % (window / 10) == 0 && creeps()
        ? CREEPING
        : null;
  }

  /**
   * Whether the last half of the run gained less than the quarter before it, but not far less.
   * Steady progress gains twice as much, and convergence next to nothing. What lies between is a
   * valley that flattens without end.
   */
  private boolean creeps() {
    int quarter = (int) Math.min(steps, LONGEST_WINDOW) / 4;
    double halfway = recent(BEST, 2 * quarter);
    double earlier = recent(BEST, 3 * quarter) - halfway;
    double later = halfway - recent(BEST, 0);
    return later < earlier && later > earlier / 10;
  }

  private boolean isLevel(int window, double tolerance) {
    if (steps < window) {
      return false;
    }
    double[] bests = sorted(BEST, 0, window);
    double[] violations = sorted(VIOLATION, 0, window);
    return bests[window - 1] - bests[0] <= tolerance
        && violations[window - 1] <= violations[0] * (1 + USUAL_TOLERANCE);
  }

  /** Whether the median of the window's last 30% is better than that of its first 30%. */
  private boolean improves(int series, int window) {
    int part = window * 3 / 10;
    return sorted(series, 0, part)[part / 2] < sorted(series, window - part, window)[part / 2];
  }

  private double[] sorted(int series, int fromAge, int toAge) {
    return IntStream.range(fromAge, toAge)
        .mapToDouble(age -> recent(series, age))
        .sorted()
        .toArray();
  }

  private double recent(int series, int age) {
    return notes[used - SERIES * (age + 1) + series];
  }

  private void note(double value) {
    if (used == notes.length) {
      int kept = Math.min(used, SERIES * (LONGEST_WINDOW + 1));
      notes = Arrays.copyOfRange(notes, used - kept, used + kept + SERIES);
      used = kept;
    }
    notes[used++] = Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
  }

  @Override
  public void visit(State state) {
    int kept = Math.min(used, SERIES * LONGEST_WINDOW);
    double[] stored = state.numbers("notes", Arrays.copyOfRange(notes, used - kept, used));
    if (state.isRestoring()) {
      notes = stored;
      used = stored.length;
    }
    steps = state.whole("steps", steps);
    firstSpread = state.number("first_spread", firstSpread);
  }
}
