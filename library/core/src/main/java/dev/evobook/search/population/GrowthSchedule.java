package dev.evobook.search.population;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;

/**
 * The size of DE's population when the user names none. A small one is quick and a large one is
 * thorough, so the search starts small, and starts again twice as large whenever it has settled. A
 * longer run is thus a shorter one continued, and a journal stays of use when the budget is raised.
 */
final class GrowthSchedule implements Stateful {
  private static final int SMALLEST = 16;
  private static final int LARGEST = 100;

  /** Fitnesses that agree to this share count as the same. */
  private static final double SAME = 1e-12;

  private final Domain domain;
  private boolean active;
  private boolean endless;

  private int idleSteps;
  private int age;

  /** The best solution of the populations that have been given up; none before the first. */
  private EvaluatedRows champion;

  /** An {@code endless} search also starts again once it has the largest population. */
  GrowthSchedule(Domain domain, boolean active, boolean endless) {
    this.domain = domain;
    this.active = active;
    this.endless = endless;
    this.champion = EvaluatedRows.empty(domain.schema());
  }

  /** There is room for the solutions that the user {@code gave}. */
  static int firstSize(int length, int gave) {
    return Math.min(LARGEST, Math.max(gave, Math.max(SMALLEST, 10 + length)));
  }

  /** Notes a step, and whether it brought the population a new best. */
  void note(boolean improved) {
    idleSteps = improved ? 0 : idleSteps + 1;
    age++;
  }

  boolean isRestartDue(EvaluatedRows ranked) {
    if (!active || (ranked.size() >= LARGEST && !endless)) {
      return false;
    }
    return idleSteps > 50 + 10 * domain.length() || (idleSteps > 0 && isLevel(ranked));
  }

  /** Whether the better half is as good as the best. */
  private static boolean isLevel(EvaluatedRows ranked) {
    return agree(ranked.violations()) && agree(ranked.costs(0));
  }

  private static boolean agree(Matrix column) {
    double best = column.at(0);
    return Math.abs(column.at(column.rows() / 2) - best) <= SAME * Math.abs(best);
  }

  /** Gives up that population, and returns the size of the next. */
  int restart(EvaluatedRows ranked) {
    champion = withChampion(ranked).take(0);

    return doubled(ranked.size());
  }

  /** A small population can creep along a valley without ever settling. It needs newcomers. */
  boolean isGrowthDue(int size) {
    return active && size < LARGEST && age > 150 + 50 * domain.length();
  }

  /** Begins the count for a population after one of that size, and returns its size. */
  int doubled(int size) {
    idleSteps = 0;
    age = 0;
    return Math.min(LARGEST, 2 * size);
  }

  /**
   * The champion has no children, which would lead back to it, but users see it in the first place.
   */
  EvaluatedRows withChampion(EvaluatedRows ranked) {
    if (champion.size() == 0 || ranked.size() == 0 || champion.beat(ranked.take(0), 0).at(0) == 0) {
      return ranked;
    }
    return champion.concat(ranked.take(ranked.backend().range(ranked.size() - 1)));
  }

  boolean hasRestarted() {
    return champion.size() > 0;
  }

  @Override
  public void visit(State state) {
    active = state.has("active") && state.flag("active", active);
    if (active) {
      endless = state.flag("endless", endless) || endless;

      idleSteps = state.integer("idle_steps", idleSteps);
      age = state.has("age") ? state.integer("age", age) : 0;
      champion = champion.visit(state.within("champion"));
    }
  }
}
