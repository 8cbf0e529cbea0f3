package dev.evobook.analysis.internal;

import dev.evobook.constraint.Comparison;
import dev.evobook.internal.batch.ConstraintRule;
import dev.evobook.internal.support.Text;
import dev.evobook.variable.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which constraints hold the best solution back, or allow no solution at all. */
final class ConstraintFindings {
  private static final double ON_LIMIT = 1e-3;

  /** Each better evaluation that broke a constraint vouches for this much more slack. */
  private static final double SLACK_A_WITNESS = 0.02;

  private static final int MOST_WITNESSES = 5;

  private static final double NUDGE = 0.005;

  private ConstraintFindings() {}

  static List<String> active(Inquiry inquiry) {
    Measurements evidence = inquiry.evidence();
    int best = inquiry.bestRow();
    List<String> found = new ArrayList<>();
    List<String> loose = new ArrayList<>();
    for (int c = 0; c < evidence.schema().constraints() && evidence.feasible(best); c++) {
      ConstraintRule rule = evidence.schema().rules().get(c);
      double value = evidence.batch().output(best, rule.output());
      if (inquiry.isRequirement(c)) {
        blocked(inquiry, c)
            .ifPresent(
                name ->
                    found.add(
                        "The requirement \""
                            + rule.name()
                            + "\" is active: the best solution would fail it if "
                            + name
                            + " moved by 0.5% of its range."));
      } else if (Double.isFinite(value)) {
        long better = betterBreaking(inquiry, c);
        String price =
            better == 0
                ? ""
                : ", and "
                    + Text.count(better, "better evaluation")
                    + " broke this constraint alone";
        if (rule.comparison() == Comparison.EQUAL
            || inquiry.slack(c) <= ON_LIMIT + SLACK_A_WITNESS * Math.min(MOST_WITNESSES, better)) {
          found.add(
              "The constraint "
                  + rule
                  + " is active: the best solution has "
                  + Phrases.number(value)
                  + price
                  + ".");
        } else {
          loose.add(rule + " (it has " + Phrases.number(value) + price + ")");
        }
      }
    }
    if (!loose.isEmpty()) {
      found.add("The best solution has room to spare in " + Phrases.list(loose) + ".");
    }
    return found;
  }

  /** How many evaluations were better, and broke this constraint alone. */
  private static long betterBreaking(Inquiry inquiry, int constraint) {
    Measurements evidence = inquiry.evidence();
    double best = evidence.cost(inquiry.bestRow(), inquiry.objective());
    return evidence
        .rows()
        .filter(row -> evidence.cost(row, inquiry.objective()) < best)
        .filter(
            row ->
                evidence.violation(row) > 0
                    && evidence.violation(row) == evidence.batch().violation(row, constraint))
        .count();
  }

  /** A real variable that cannot move a little without failing the requirement. */
  private static Optional<String> blocked(Inquiry inquiry, int requirement) {
    Scope scope = inquiry.within(false).scope();
    List<Variable> variables = inquiry.evidence().variables();
    int[] reals =
        Arrays.stream(scope.varying())
            .filter(i -> variables.get(i).step() == 0)
            .limit(100)
            .toArray();
    for (int i : reals) {
      double share = scope.share(i, inquiry.best()[i]);
      List<double[]> nudged =
          Stream.of(-NUDGE, NUDGE)
              .map(by -> scope.moved(inquiry.best(), i, scope.valueAt(i, share + by)))
              .toList();
      if (Arrays.stream(inquiry.excess(requirement, nudged)).anyMatch(excess -> excess > 0)) {
        return Optional.of(variables.get(i).name());
      }
    }
    return Optional.empty();
  }

  static List<String> nothingFeasible(Inquiry inquiry) {
    Measurements evidence = inquiry.evidence();
    if (evidence.failed(inquiry.bestRow()) || evidence.rows().anyMatch(evidence::feasible)) {
      return List.of();
    }
    List<ConstraintRule> rules = evidence.schema().rules();
    List<String> blamed =
        IntStream.range(0, rules.size())
            .filter(c -> meeting(evidence, List.of(c)) == 0)
            .mapToObj(
                c ->
                    rules.get(c)
                        + " is to blame, since no evaluation meets it"
                        + closest(evidence, c))
            .toList();
    return List.of(
        "Nothing is feasible: "
            + (blamed.isEmpty() ? conflict(evidence) : String.join("; ", blamed))
            + ".");
  }

  private static String closest(Measurements evidence, int constraint) {
    String output = evidence.schema().rules().get(constraint).output();
    return evidence
        .rows()
        .filter(row -> Double.isFinite(evidence.batch().output(row, output)))
        .boxed()
        .min(Comparator.comparingDouble(row -> evidence.batch().violation(row, constraint)))
        .map(
            row ->
                " (the closest has " + Phrases.number(evidence.batch().output(row, output)) + ")")
        .orElse("");
  }

  /** Constraints that are never met together, of which none can be left out. */
  private static String conflict(Measurements evidence) {
    List<ConstraintRule> rules = evidence.schema().rules();
    List<Integer> set = IntStream.range(0, rules.size()).boxed().toList();
    List<Integer> easiestFirst =
        set.stream().sorted(Comparator.comparingLong(c -> -meeting(evidence, List.of(c)))).toList();
    for (int dropped : easiestFirst) {
      List<Integer> rest = set.stream().filter(c -> c != dropped).toList();
      set = meeting(evidence, rest) == 0 ? rest : set;
    }
    return Phrases.list(set.stream().map(c -> rules.get(c).toString()).toList())
        + " are to blame, since no evaluation meets them together, although "
        + Phrases.list(
            set.stream()
                .map(c -> meeting(evidence, List.of(c)) + " meet " + rules.get(c).name())
                .toList());
  }

  private static long meeting(Measurements evidence, List<Integer> constraints) {
    return evidence
        .rows()
        .filter(
            row ->
                !evidence.failed(row)
                    && constraints.stream().allMatch(c -> evidence.batch().violation(row, c) == 0))
        .count();
  }
}
