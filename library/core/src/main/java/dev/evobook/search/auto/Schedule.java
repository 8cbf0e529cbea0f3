package dev.evobook.search.auto;

import static dev.evobook.search.auto.Member.CMA;
import static dev.evobook.search.auto.Member.DE;
import static dev.evobook.search.auto.Member.LOCAL;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Generation;
import dev.evobook.problem.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the portfolio's members their turns. The next goes to the member that has had least for its
 * weight, and a weight doubles while the member's last turn found a new best. A turn ends when its
 * searcher has converged, has spent its allowance, or is heading for a worse optimum than the best.
 * A local search then polishes any new best.
 */
final class Schedule extends Algorithm {
  private static final double[] ANYWHERE = {};

  /** Evaluations for each variable: the plan without a budget, and the least that DE can use. */
  private static final long USUAL_HORIZON = 1_000;

  private static final long LEAST_FOR_DE = (long) Portfolio.P("leastde", 200);

  /** A turn whose solutions are all repeats or rejected ends after this many steps. */
  private static final int MOST_IDLE_STEPS = 10;

  private final Domain domain;
  private final Portfolio portfolio;
  private final List<Turn> turns = new ArrayList<>();
  private long budget;
  private Portfolio.Choice choice;
  private long spent;
  private int idleSteps;
  private EvaluatedRows best;
  private Race race = new Race(Double.POSITIVE_INFINITY, 0);
  private Algorithm running;

  /** With a budget of 0, it plans for one that doubles whenever it is reached. */
  Schedule(Problem problem, Domain domain, long budget, Rng rng) {
    this.domain = domain;
    this.budget = budget;
    portfolio = new Portfolio(problem, domain);
    choice = portfolio.choose(left());
    best = EvaluatedRows.empty(domain.schema());
    running = nextTurn(rng);
  }

  private long left() {
    return budget > spent ? budget - spent : Math.max(spent, USUAL_HORIZON * domain.length());
  }

  private Algorithm nextTurn(Rng rng) {
    long left = left();
    if (choice.members().size() == 1) {
      return begin(choice.members().get(0), "with all that is left", left, ANYWHERE, rng);
    }
    Turn last = turns.isEmpty() ? null : current();
    if (last != null && last.improved && last.member != LOCAL && portfolio.canPolish()) {
      return begin(LOCAL, "to polish the best", 5 * portfolio.polishingCost(), bestValues(), rng);
    }
    Member member =
        choice.members().stream()
            .filter(candidate -> candidate != DE || left >= LEAST_FOR_DE * domain.length())
            .min(Comparator.comparingDouble(this::served))
            .orElseThrow();
    boolean first = turnsOf(member).findAny().isEmpty();
    long kept =
        portfolio.canPolish()
            ? Math.min(portfolio.polishingCost(), (long) (left * Portfolio.P("keep", 0.05)))
            : 0;
    long allowance =
        switch (member) {
          case LOCAL -> first ? Math.max(8 * portfolio.polishingCost(), left / 5) : spent / 8;
          case DE -> Math.max(spent, 600L * domain.length());
          default -> left;
        };
    boolean fromBest = first && member == CMA && best.size() > 0 && Portfolio.P("frombest", 1) > 0;
    return begin(
        member,
        fromBest ? "to look around the best" : first ? "for a first look" : "to look elsewhere",
        Math.min(allowance, member == LOCAL ? left : left - kept),
        fromBest ? bestValues() : ANYWHERE,
        rng);
  }

  /** What the member has spent, for its weight. */
  private double served(Member member) {
    boolean paid = turnsOf(member).reduce((a, b) -> b).filter(turn -> turn.improved).isPresent();
    return (double) spentBy(member)
        / (Portfolio.P("w" + member.name().charAt(0), member.weight) * (paid ? 2 : 1));
  }

  private synchronized Algorithm begin(
      Member member, String reason, long allowance, double[] start, Rng rng) {
    boolean feasible = best.size() > 0 && best.violations().at(0) == 0;
    double rival = feasible ? best.costs(0).at(0) : Double.POSITIVE_INFINITY;
    int earlier = (int) turnsOf(member).count();
    Algorithm made = portfolio.make(member, earlier, allowance, start, rival, rng);
    turns.add(new Turn(member, reason, allowance));
    race = new Race(rival, made.popsize());
    idleSteps = 0;
    return made;
  }

  private @Nullable String reasonToEnd() {
    Turn turn = current();
    String own = running.stopReason();
    if (own != null) {
      return own;
    } else if (spent == budget) {
      return "the budget was spent";
    } else if (choice.members().size() == 1) {
      return null;
    } else if (turn.spent >= turn.allowance) {
      return "it had spent its share";
    } else if (idleSteps >= MOST_IDLE_STEPS) {
      return "it proposed nothing new";
    }
    return race.isLost() && turn.member != LOCAL ? "it was heading for a worse optimum" : null;
  }

  @Override
  public int popsize() {
    return running.popsize();
  }

  @Override
  public Matrix propose(Rng rng) {
    if (!current().end.isEmpty()) {
      running = nextTurn(rng);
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
    return running.startFrom(known);
  }

  @Override
  public void learn(Generation generation, Rng rng) {
    running.learn(generation, rng);
    race.note(generation.solutions());
    note(generation.solutions().take(generation.solutions().best(0)));
  }

  private synchronized void note(EvaluatedRows leader) {
    Turn turn = current();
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
    Turn turn = current();
    idleSteps = evaluations == spent ? idleSteps + 1 : 0;
    turn.spent += evaluations - spent;
    spent = evaluations;
    running.counted(turn.spent);
    turn.end = Objects.requireNonNullElse(reasonToEnd(), "");
  }

  @Override
  public @Nullable EvaluatedRows population() {
    return running.population();
  }

  /** The convergence chart finds its marks by these keys. */
  @Override
  public void describeResult(StatusEntries status) {
    List<Member> members = choice.members();
    boolean polishes = members.size() > 1 && portfolio.canPolish();
    Stream.concat(members.stream(), polishes ? Stream.of(LOCAL) : Stream.empty())
        .forEach(m -> status.number("evaluations_by_" + portfolio.label(m), (double) spentBy(m)));
  }

  synchronized SearchPlan plan() {
    return new SearchPlan(
        choice.reason(),
        turns.stream()
            .map(
                turn ->
                    new SearchPlan.Part(
                        portfolio.label(turn.member),
                        turn.reason,
                        turn.spent,
                        Double.isFinite(turn.cost)
                            ? domain.schema().sign(0) * turn.cost
                            : Double.NaN,
                        turn.improved,
                        turn.end))
            .toList());
  }

  private Turn current() {
    return turns.get(turns.size() - 1);
  }

  private Stream<Turn> turnsOf(Member member) {
    return turns.stream().filter(turn -> turn.member == member);
  }

  private long spentBy(Member member) {
    return turnsOf(member).mapToLong(turn -> turn.spent).sum();
  }

  private double[] bestValues() {
    return best.values().toDoubles();
  }

  @Override
  public synchronized void visit(State state) {
    budget = state.whole("budget", budget);
    spent = state.whole("spent", spent);
    idleSteps = state.integer("idle_steps", idleSteps);
    List<String> members =
        state.texts("members", choice.members().stream().map(Member::name).toList());
    choice =
        new Portfolio.Choice(
            state.text("choice", choice.reason()), members.stream().map(Member::valueOf).toList());
    int count = state.integer("turns", turns.size());
    for (int i = 0; i < count; i++) {
      if (i == turns.size()) {
        turns.add(new Turn(LOCAL, "", 0));
      }
      turns.get(i).visit(state.within("turn." + i));
    }
    turns.subList(count, turns.size()).clear();
    best = best.visit(state.within("best"));
    race.visit(state.within("race"));
    if (state.isRestoring()) {
      Turn turn = current();
      int earlier = (int) turnsOf(turn.member).count() - 1;
      running =
          portfolio.make(turn.member, earlier, turn.allowance, ANYWHERE, race.rival(), new Rng(0));
    }
    running.visit(state.within("running"));
  }
}
