package dev.evobook.internal.search;

import dev.evobook.internal.batch.Result;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.ValueKey;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.support.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which proposals are paid for: not those that are rejected, repeat, or pass the budget.
 */
final class Admission implements Stateful {
  // A search has nothing new to offer after both this many steps and this many proposals in vain.
  private static final int IDLE_STEPS = 100;
  private static final int IDLE_PROPOSALS = 2_000;

  private final Evaluation evaluation;
  private final boolean skipsRepeats;
  private final SeenResults seen = new SeenResults();
  private long budget;
  private long idleSteps;
  private long idleProposals;

  Admission(Evaluation evaluation, long budget) {
    this.evaluation = evaluation;
    this.skipsRepeats = evaluation.setup().nature().skipsRepeats();
    this.budget = budget;
  }

  /** 0 for none. */
  long budget() {
    return budget;
  }

  long left(long spent) {
    return budget == 0 ? Long.MAX_VALUE : Math.max(0, budget - spent);
  }

  /** Gives the rows from {@code from} on their roles, and those that cost nothing their results. */
  void screen(PendingBatch pending, int from, long spent) {
    Rows rows = pending.allRows();
    boolean compares = skipsRepeats || !seen.isEmpty();
    if (!compares && !evaluation.hasRequirements() && left(spent) >= rows.size()) {
      return;
    }
    int[] roles = pending.roles();
    int[] fresh = IntStream.range(from, rows.size()).toArray();
    Arrays.fill(roles, from, roles.length, PendingBatch.KNOWN);
    HostMatrix values = compares ? rows.values().toHost() : null;
    Map<ValueKey, Integer> firsts = new HashMap<>();
    long left = left(spent);
    for (int row = 0; row < from; row++) {
      if (roles[row] == PendingBatch.WANTED) {
        left--;
        if (values != null) {
          firsts.put(new ValueKey(values.row(row)), row);
        }
      }
    }
    for (int row :
        evaluation.hasRequirements()
            ? evaluation.feasibility().meetingRequirements(rows, fresh)
            : fresh) {
      ValueKey key = values == null ? null : new ValueKey(values.row(row));
      Result known = key == null ? null : seen.find(key);
      Integer first = skipsRepeats && known == null ? firsts.putIfAbsent(key, row) : null;
      if (known != null) {
        rows.setResult(row, known);
      } else {
        roles[row] =
            first != null ? first : left-- > 0 ? PendingBatch.WANTED : PendingBatch.DROPPED;
      }
    }
    pending.setRoles(roles);
  }

  /** Notes the rows that a step paid for. */
  void endStep(Rows paid, int proposed) {
    idleSteps = paid.size() > 0 ? 0 : idleSteps + 1;
    idleProposals = paid.size() > 0 ? 0 : idleProposals + proposed;
    if (skipsRepeats) {
      remember(paid);
    } else {
      seen.clear();
    }
  }

  void remember(Rows rows) {
    seen.add(rows);
  }

  boolean skipsRepeats() {
    return skipsRepeats;
  }

  /** Why nothing more will be evaluated, or null. */
  @Nullable String stopReason(long spent) {
    if (left(spent) == 0) {
      return "spent its budget of " + Text.count(budget, "evaluation");
    }
    return idleSteps >= IDLE_STEPS && idleProposals >= IDLE_PROPOSALS
        ? "found nothing new to evaluate in "
            + idleSteps
            + " steps, since every proposal was a repeat"
            + (evaluation.hasRequirements() ? " or failed a requirement" : "")
        : null;
  }

  /** A budget is a way to stop, so a receiver that has one keeps it. */
  @Override
  public void visit(State state) {
    long saved = state.whole("budget", budget);
    budget = budget > 0 ? budget : saved;
    idleSteps = state.whole("idle_steps", idleSteps);
    idleProposals = state.whole("idle_proposals", idleProposals);
  }
}
