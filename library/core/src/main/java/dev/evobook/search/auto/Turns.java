package dev.evobook.search.auto;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.history.StatusEntries;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The account of the turns so far. */
final class Turns implements Stateful {
  private final List<Turn> all = new ArrayList<>();

  /** The evaluations of all turns but the last. */
  private long spentBefore;

  boolean isEmpty() {
    return all.isEmpty();
  }

  Turn last() {
    return all.get(all.size() - 1);
  }

  void add(Turn turn) {
    spentBefore = spent();
    all.add(turn);
  }

  long spent() {
    return isEmpty() ? 0 : spentBefore + last().spent;
  }

  int count(Member member) {
    return (int) all.stream().filter(turn -> turn.member == member).count();
  }

  /** What the member has spent; it counts half if the member's last turn found a new best. */
  double served(Member member) {
    double spent = 0;
    boolean paid = false;
    for (Turn turn : all) {
      if (turn.member == member) {
        // A turn that evaluated nothing must count too, or the member would get every later one.
        spent += (double) turn.spent + 1;
        paid = turn.improved;
      }
    }
    return paid ? spent / 2 : spent;
  }

  /**
   * Whether the member has had no turn, or another has since found a new best by more than polish.
   */
  boolean hasNewsFor(Member member) {
    boolean news = true;
    for (Turn turn : all) {
      news = turn.member != member && (news || (turn.improved && turn.purpose != Purpose.POLISH));
    }
    return news;
  }

  /** The evaluations by member and by purpose, from which the convergence chart finds the turns. */
  void describe(StatusEntries status, List<Member> members, Portfolio portfolio) {
    Map<Member, Long> byMember = new EnumMap<>(Member.class);
    Map<Purpose, Long> byPurpose = new EnumMap<>(Purpose.class);
    members.forEach(member -> byMember.put(member, 0L));
    if (members.size() > 1 && portfolio.canPolish()) {
      byMember.put(Member.LOCAL, 0L);
    }
    for (Turn turn : all) {
      byMember.merge(turn.member, turn.spent, Long::sum);
      byPurpose.merge(turn.purpose, turn.spent, Long::sum);
    }
    byMember.forEach(
        (member, spent) ->
            status.number("evaluations_by_" + portfolio.label(member), (double) spent));
    for (Purpose purpose : members.size() > 1 ? Purpose.values() : new Purpose[0]) {
      status.number(
          "evaluations_" + purpose.words.replace(' ', '_'),
          (double) byPurpose.getOrDefault(purpose, 0L));
    }
  }

  /** {@code sign} turns a cost into a fitness. */
  List<SearchPlan.Part> parts(Portfolio portfolio, double sign, long budget) {
    boolean over = budget > 0 && spent() >= budget;
    return all.stream()
        .map(
            turn ->
                new SearchPlan.Part(
                    portfolio.label(turn.member),
                    turn.purpose.words,
                    turn.spent,
                    Double.isFinite(turn.cost) ? sign * turn.cost : Double.NaN,
                    turn.improved,
                    over && turn.end.isEmpty() ? "the budget was spent" : turn.end))
        .toList();
  }

  @Override
  public void visit(State state) {
    int count = state.integer("turns", all.size());
    if (state.isRestoring()) {
      all.clear();
    }
    for (int i = 0; i < count; i++) {
      if (state.isRestoring()) {
        add(new Turn(Member.LOCAL, Purpose.BEGIN, 0));
      }
      all.get(i).visit(state.within("turn." + i));
    }
  }
}
