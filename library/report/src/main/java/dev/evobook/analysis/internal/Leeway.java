package dev.evobook.analysis.internal;

import java.util.List;

/**
 * How far one variable can move from the best solution, with the others held, before the objective
 * is worse by the allowance or a constraint fails.
 */
public record Leeway(int variable, End down, End up) {
  private static final double ALLOWED_SHARE = 0.01;
  private static final int STRIDES = 16;
  private static final int HALVINGS = 14;

  /** What ends a move, if it is not a constraint's index. */
  static final int FITNESS = -1;

  static final int BOUND = -2;

  /**
   * The last value that is allowed, what stops the move, and whether the model can resolve that.
   */
  public record End(double value, int cause, boolean sure) {}

  public boolean isSure() {
    return down.sure && up.sure;
  }

  boolean isFree() {
    return down.cause == BOUND && up.cause == BOUND;
  }

  /** Whether the best fitness is so near 0 that a share of it is no measure. */
  static boolean isNearZero(Inquiry inquiry) {
    return Math.abs(bestFitness(inquiry))
        < 1e-3 * inquiry.within(true).model(inquiry.objectiveName()).deviation();
  }

  /** 1% of the best fitness; if that is about 0, of the fitness's deviation near the best. */
  static double allowance(Inquiry inquiry) {
    return ALLOWED_SHARE
        * (isNearZero(inquiry)
            ? inquiry.within(true).model(inquiry.objectiveName()).deviation()
            : Math.abs(bestFitness(inquiry)));
  }

  /** For a variable that varies and is no choice, at a feasible best solution. */
  public static Leeway of(Inquiry inquiry, int variable) {
    return new Leeway(variable, end(inquiry, variable, 0), end(inquiry, variable, 1));
  }

  /** Walks to one side of the near scope with its model, and on from there with the whole's. */
  private static End end(Inquiry inquiry, int variable, int side) {
    double reached = inquiry.best()[variable];
    boolean sure = true;
    for (Inquiry part : List.of(inquiry.within(true), inquiry.within(false))) {
      Walk walk = new Walk(part, variable);
      Scope scope = part.scope();
      double from = scope.share(variable, reached);
      for (int stride = 1; stride <= STRIDES && from != side; stride++) {
        double next = scope.valueAt(variable, from + (side - from) * stride / STRIDES);
        if (walk.obstacle(next) != BOUND) {
          End end = walk.between(reached, next);
          return new End(end.value, end.cause, sure && end.sure);
        }
        reached = next;
        sure &= walk.isSurelyAllowed(next);
      }
    }
    return new End(reached, BOUND, sure);
  }

  private static double bestFitness(Inquiry inquiry) {
    return inquiry.evidence().batch().eval(inquiry.bestRow(), inquiry.objective());
  }

  /** Moves of one variable, as the models of one scope see them. */
  private static final class Walk {
    private final Inquiry inquiry;
    private final int variable;
    private final Scope scope;
    private final Emulator model;
    private final List<Integer> constraints;
    private final double allowance;
    private final double start;

    Walk(Inquiry inquiry, int variable) {
      this.inquiry = inquiry;
      this.variable = variable;
      this.scope = inquiry.scope();
      this.model = inquiry.model(inquiry.objectiveName());
      this.constraints = inquiry.constraints();
      this.allowance = allowance(inquiry);
      this.start = model.at(inquiry.best());
    }

    /** What forbids the value; BOUND if nothing does. */
    int obstacle(double value) {
      List<double[]> moved = List.of(moved(value));
      return value == inquiry.best()[variable]
          ? BOUND
          : constraints.stream()
              .filter(c -> inquiry.excess(c, moved)[0] > 0)
              .findFirst()
              .orElse(loss(model.at(moved.get(0))) > allowance ? FITNESS : BOUND);
    }

    boolean isSurelyAllowed(double value) {
      Emulator.Estimate estimate = model.estimate(moved(value));
      return Math.max(loss(estimate.low()), loss(estimate.high())) < 2 * allowance;
    }

    End between(double allowed, double forbidden) {
      double good = allowed;
      double bad = forbidden;
      for (int halving = 0; halving < HALVINGS; halving++) {
        double middle =
            scope.valueAt(variable, (scope.share(variable, good) + scope.share(variable, bad)) / 2);
        boolean fine = obstacle(middle) == BOUND;
        good = fine ? middle : good;
        bad = fine ? bad : middle;
      }
      int cause = obstacle(bad);
      Emulator.Estimate beyond = model.estimate(moved(bad));
      boolean surelyWorse = Math.min(loss(beyond.low()), loss(beyond.high())) > 0;
      return new End(
          good,
          cause,
          isSurelyAllowed(good) && (cause < 0 ? surelyWorse : surelyBreaks(cause, forbidden)));
    }

    /**
     * At a best solution on its limit, any ripple of the model crosses it; a real slope goes on.
     */
    private boolean surelyBreaks(int constraint, double forbidden) {
      if (inquiry.isRequirement(constraint)) {
        return true;
      }
      double from = scope.share(variable, inquiry.best()[variable]);
      double[] further =
          moved(scope.valueAt(variable, from + 2 * (scope.share(variable, forbidden) - from)));
      Emulator limited =
          inquiry.model(inquiry.evidence().schema().rules().get(constraint).output());
      return Math.abs(limited.at(further) - limited.at(inquiry.best()))
          > limited.estimate(further).error();
    }

    private double loss(double fitness) {
      return inquiry.evidence().schema().sign(inquiry.objective()) * (fitness - start);
    }

    private double[] moved(double value) {
      return scope.moved(inquiry.best(), variable, value);
    }
  }
}
