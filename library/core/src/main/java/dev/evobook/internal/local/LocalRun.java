package dev.evobook.internal.local;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.local.Differences.Kind;
import java.util.Arrays;
import java.util.List;

/**
 * One descent: it measures the slopes, tries points until one is better, and moves there. A
 * subclass chooses the points, and answers each call with {@link #attempt}, {@link #moveTo} or
 * {@link #stall}.
 */
abstract class LocalRun implements Stateful {
  /** So many moves in a row that gain next to nothing count as a stall. */
  private static final int IDLE_MOVES = 4;

  /** A run is taken to have this many times its recent gain still before it, at most. */
  private static final double OUTLOOK = 20;

  final DescentSpace space;
  final Differences differences;
  Point here = Point.NONE;

  private double[] trial;
  private int moves;
  private int idleMoves;

  /** A fading sum of what the moves have gained. */
  private double recentGain;

  private String end = "";

  LocalRun(DescentSpace space, double[] start) {
    this.space = space;
    differences = new Differences(space);
    trial = start;
  }

  /** Called when the slopes at {@link #here} are known. */
  abstract void choose();

  /** Called with the result of the last {@link #attempt}. */
  abstract void judge(Point tried);

  /** Forgets what it has learnt from slopes that turned out to be wrong. */
  abstract void forget();

  final double[][] propose() {
    return differences.isComplete() ? new double[][] {trial} : differences.batch(here);
  }

  final void learn(List<Point> told) {
    if (!here.isUsable()) {
      here = told.get(0);
      if (here.isUsable()) {
        differences.begin(here, Kind.FORWARD);
      } else {
        end = "the start could not be evaluated";
      }
    } else if (differences.isComplete()) {
      judge(told.get(0));
    } else {
      differences.learn(here, told);
      if (differences.isComplete()) {
        slopesMeasured();
      }
    }
  }

  private void slopesMeasured() {
    double[] all = Arrays.stream(differences.slopes()).flatMapToDouble(Arrays::stream).toArray();
    if (Algebra.isFinite(all) && Arrays.stream(all).anyMatch(slope -> slope != 0)) {
      choose();
    } else if (differences.kind() == Kind.WIDE) {
      end = "the fitness is level";
    } else {
      differences.begin(here, Kind.WIDE);
    }
  }

  final void attempt(double[] step) {
    trial = space.after(here.x, step);
  }

  final void moveTo(Point better, double gain) {
    double spacings = differences.spacings(here.x, space.stepBetween(here.x, better.x));
    here = better;
    moves++;
    recentGain = 0.6 * recentGain + gain;
    idleMoves = gain > 100 * noise() ? 0 : idleMoves + 1;
    // Within a few spacings of the minimum, forward differences point beside it.
    if (idleMoves >= IDLE_MOVES || (differences.kind() == Kind.FORWARD && spacings < 10)) {
      stall(0);
    } else {
      differences.begin(here, differences.kind());
    }
  }

  /** No better point was found, though the slopes promised this gain. */
  final void stall(double promised) {
    idleMoves = 0;
    boolean misled = promised > Math.sqrt(space.epsilon) * Math.abs(here.cost()) + 1e3 * noise();
    if (differences.kind() == Kind.FORWARD) {
      differences.begin(here, Kind.CENTRAL);
    } else if (differences.kind() == Kind.CENTRAL && misled) {
      forget();
      differences.begin(here, Kind.WIDE);
    } else {
      end =
          here.violation() > 0
              ? "no step comes nearer to meeting the constraints"
              : "no step improves the fitness";
    }
  }

  /** The change in cost that rounding alone can cause. */
  final double noise() {
    return space.epsilon * Math.abs(here.cost()) + space.rounding(here.x, differences.slopes()[0]);
  }

  /** Ends the run if, at its pace, it will not catch up with a cost that is known already. */
  final void raceAgainst(double rival) {
    if (moves >= 3 && here.cost() - rival > OUTLOOK * recentGain) {
      end = "it was heading for a worse optimum";
    }
  }

  /** Why the run is over, or "". */
  final String end() {
    return end;
  }

  @Override
  public void visit(State state) {
    differences.visit(state.within("differences"));
    here = here.visit(state.within("here"));
    trial = state.numbers("trial", trial);
    moves = state.integer("moves", moves);
    idleMoves = state.integer("idle_moves", idleMoves);
    recentGain = state.number("recent_gain", recentGain);
    end = state.text("end", end);
  }
}
