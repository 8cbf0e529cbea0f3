package dev.evobook.search.auto;

import static dev.evobook.search.auto.Member.AXES;
import static dev.evobook.search.auto.Member.BAYESIAN;
import static dev.evobook.search.auto.Member.CMA;
import static dev.evobook.search.auto.Member.DE;
import static dev.evobook.search.auto.Member.LOCAL;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Generation;
import dev.evobook.problem.Problem;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives the portfolio's members their turns. The next goes to the member that has had least for its
 * weight, and a weight doubles while the member's last turn found a new best. A turn ends when its
 * searcher has converged, has spent its allowance, or is heading for a worse optimum than the best.
 * A local search then polishes any new best.
 */
final class Schedule extends Algorithm {
  /** The evaluations for each variable that it plans for without a budget. */
  private static final long USUAL_HORIZON = 1_000;

  /** A turn whose solutions are all repeats or rejected ends after this many steps. */
  private static final int MOST_IDLE_STEPS = 10;

  private final Domain domain;
  private final Portfolio portfolio;
  private final Turns turns = new Turns();
  private long budget;
  private Portfolio.Choice choice;
  private int idleSteps;
  private EvaluatedRows best;
  private Race race = new Race(Double.POSITIVE_INFINITY, 0);
  private Algorithm running;

  /** With a budget of 0, it always plans for as much again as it has spent. */
  Schedule(Problem problem, Domain domain, long budget, Rng rng) {
    this.domain = domain;
    this.budget = budget;
    portfolio = new Portfolio(problem, domain);
    choice = portfolio.choose(horizon());
    best = EvaluatedRows.empty(domain.schema());
    running = begin(nextTurn(), rng);
  }

  private Turn nextTurn() {
    long left = left();
    long polish = portfolio.polishingCost();
    if (turns.isEmpty() || choice.members().size() == 1) {
      Member first = choice.members().get(0);
      Purpose purpose = turns.isEmpty() ? Purpose.BEGIN : Purpose.ELSEWHERE;
      return new Turn(first, purpose, isAlone(first) ? left : firstAllowance(first, left));
    } else if (needsPolish(turns.last())) {
      return new Turn(LOCAL, Purpose.POLISH, 5 * polish);
    }
    boolean descends = portfolio.favoursDescents() && choice.members().contains(LOCAL);
    Member member =
        descends && turns.last().purpose == Purpose.BEGIN
            ? LOCAL
            : choice.members().stream()
                .filter(candidate -> left >= portfolio.leastUseful(candidate))
                .filter(candidate -> candidate != AXES || hasUnsearchedBest())
                .min(Comparator.comparingDouble(m -> turns.served(m) / portfolio.weight(m)))
                .orElseThrow();
    long growing = Math.min(left, Math.max(turns.spent(), portfolio.leastUseful(DE)));
    long allowance =
        switch (member) {
          case LOCAL -> Math.max(turns.spent() / 8, Math.min(40 * polish, left / 7));
          case AXES -> 10 * portfolio.leastUseful(AXES);
          case CMA -> descends ? growing : left;
          default -> growing;
        };
    boolean hurried =
        member == CMA
            && portfolio.isShort(left)
            && (turns.count(CMA) == 0 || !choice.members().contains(LOCAL));
    boolean around = member == AXES || (hurried && best.size() > 0);
    return new Turn(member, around ? Purpose.AROUND : Purpose.ELSEWHERE, allowance);
  }

  private long firstAllowance(Member member, long left) {
    if (member == CMA) {
      // Whole variables settle early, often wrongly, and the axis search mends that cheaply.
      return portfolio.isShort(left) ? left / 4 : left;
    }
    // A descent is cut off only if the others can do something with the rest.
    return portfolio.isShort(left / 2) ? left : Math.min(40 * portfolio.polishingCost(), left / 2);
  }

  /** Why the current turn is over, or null. */
  private @Nullable String reasonToEnd() {
    Turn turn = turns.last();
    if (running.stopReason() != null || isAlone(turn.member)) {
      return running.stopReason();
    } else if (turn.spent >= turn.allowance && turns.spent() != budget) {
      return "it had spent its share";
    } else if (needsPolish(turn) && left() <= Math.min(portfolio.polishingCost(), budget / 25)) {
      return "the rest was kept for polishing";
    } else if (idleSteps >= MOST_IDLE_STEPS) {
      return "it proposed nothing new";
    }
    boolean races = turn.member == CMA || turn.member == DE;
    return races && race.isLost() ? "it was heading for a worse optimum" : null;
  }

  private long horizon() {
    return budget > 0 ? budget : USUAL_HORIZON * domain.length();
  }

  private long left() {
    long spent = turns.spent();
    return budget > spent ? budget - spent : Math.max(spent, horizon());
  }

  private boolean isAlone(Member member) {
    return choice.members().equals(List.of(member));
  }

  private boolean needsPolish(Turn turn) {
    return turn.improved && turn.member != LOCAL && portfolio.canPolish();
  }

  private boolean hasUnsearchedBest() {
    return Double.isFinite(leastCost()) && turns.hasNewsFor(AXES);
  }

  /** Infinite while no solution is feasible. */
  private double leastCost() {
    boolean feasible = best.size() > 0 && best.violations().at(0) == 0;
    return feasible ? best.costs(0).at(0) : Double.POSITIVE_INFINITY;
  }

  private synchronized Algorithm begin(Turn turn, Rng rng) {
    Algorithm made = make(turn, turns.count(turn.member), rng);
    turns.add(turn);
    race = new Race(leastCost(), made.popsize());
    idleSteps = 0;
    return made;
  }

  private Algorithm make(Turn turn, int earlier, Rng rng) {
    return portfolio.make(turn, earlier, best.values().toDoubles(), leastCost(), rng);
  }

  @Override
  public int popsize() {
    return running.popsize();
  }

  @Override
  public Matrix propose(Rng rng) {
    if (!turns.last().end.isEmpty() && stopReason() == null) {
      running = begin(nextTurn(), rng);
    }
    return running.propose(rng);
  }

  @Override
  public @Nullable Matrix proposeMore(Generation told, Matrix stillOut, int count, Rng rng) {
    return running.proposeMore(told, stillOut, count, rng);
  }

  @Override
  public boolean startFrom(Generation known) {
    best = known.solutions().take(known.solutions().best(0));
    race = new Race(leastCost(), running.popsize());
    if (running.startFrom(known)) {
      return true;
    } else if (running.center() != null) {
      running.setCenter(best.values().toType(DataType.FLOAT64));
    }
    return running.center() != null;
  }

  @Override
  public void learn(Generation generation, Rng rng) {
    running.learn(generation, rng);
    race.note(generation.solutions());
    note(generation.solutions().take(generation.solutions().best(0)));
  }

  private synchronized void note(EvaluatedRows leader) {
    Turn turn = turns.last();
    double cost = leader.costs(0).at(0);
    boolean feasible = leader.violations().at(0) == 0;
    turn.cost = feasible && cost < turn.cost ? cost : turn.cost;
    if (best.size() == 0 ? !Double.isNaN(cost) : leader.beat(best, 0).at(0) != 0) {
      best = leader;
      // The last digits of an optimum that was known are no news.
      turn.improved |= !feasible || race.rival() - cost > 1e-12 * Math.abs(cost);
    }
  }

  @Override
  public synchronized void counted(long evaluations) {
    Turn turn = turns.last();
    long paid = evaluations - turns.spent();
    idleSteps = paid == 0 ? idleSteps + 1 : 0;
    turn.spent += paid;
    running.counted(turn.spent);
    turn.end = Objects.requireNonNullElse(reasonToEnd(), "");
  }

  /**
   * Bayesian search ends only when it has nothing left to try, so a second turn would repeat it.
   */
  @Override
  public @Nullable String stopReason() {
    return isAlone(BAYESIAN) && turns.last().member == BAYESIAN ? running.stopReason() : null;
  }

  @Override
  public @Nullable EvaluatedRows population() {
    return running.population();
  }

  @Override
  public void describeResult(StatusEntries status) {
    turns.describe(status, choice.members(), portfolio);
  }

  synchronized SearchPlan plan() {
    return new SearchPlan(choice.reason(), turns.parts(portfolio, domain.schema().sign(0), budget));
  }

  @Override
  public synchronized void visit(State state) {
    // As in the loop, a receiver that has a budget keeps it.
    long saved = state.whole("budget", budget);
    budget = budget > 0 ? budget : saved;
    idleSteps = state.integer("idle_steps", idleSteps);
    turns.visit(state);
    best = best.visit(state.within("best"));
    race.visit(state.within("race"));
    if (state.isRestoring()) {
      choice = portfolio.choose(horizon());
      running = make(turns.last(), turns.count(turns.last().member) - 1, new Rng(0));
    }
    running.visit(state.within("running"));
  }
}
