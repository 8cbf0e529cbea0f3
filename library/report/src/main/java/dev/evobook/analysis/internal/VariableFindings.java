package dev.evobook.analysis.internal;

import dev.evobook.variable.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the models say of each variable: whether it matters, presses on a bound, or may move. */
final class VariableFindings {
  private static final double NEGLIGIBLE = 0.01;
  private static final double SURELY_SMALL = 0.05;
  private static final int MOST_NAMED = 4;

  /** A value within this share of its range of a bound lies on it. */
  private static final double ON_BOUND = 0.01;

  private static final double INWARD = 0.05;

  private final Inquiry inquiry;
  private final Inquiry whole;
  private final Inquiry near;
  private final List<Variable> variables;
  private final boolean modelled;
  private final Map<Integer, Leeway> leeways = new LinkedHashMap<>();

  VariableFindings(Inquiry inquiry) {
    this.inquiry = inquiry;
    this.whole = inquiry.within(false);
    this.near = inquiry.within(true);
    this.variables = inquiry.evidence().variables();
    this.modelled =
        inquiry.evidence().feasible(inquiry.bestRow())
            && near.about(inquiry.objectiveName()).flaw().isEmpty();
    for (int i : modelled ? near.ranked() : new int[0]) {
      leeways.put(i, Leeway.of(inquiry, i));
    }
  }

  List<String> importance() {
    String output = Phrases.output(inquiry.output());
    Optional<String> obstacle = inquiry.obstacle();
    if (obstacle.isPresent()) {
      return List.of(
          "The analysis cannot tell which variables matter, since " + obstacle.get() + ".");
    }
    if (whole.model().isConstant()) {
      return List.of("Every evaluation gave " + output + " the same value.");
    }
    return (inquiry.isNear() ? Stream.of(near) : Stream.of(whole, near))
        .map(this::importance)
        .toList();
  }

  private String importance(Inquiry part) {
    boolean open =
        variables.stream().anyMatch(v -> !Scope.isBound(v.lower()) || !Scope.isBound(v.upper()));
    String where =
        part.isNear()
            ? "Near the best"
            : open ? "Over the range of the search" : "Over the whole space";
    Optional<String> flaw = part.flaw();
    if (flaw.isPresent()) {
      return where
          + ", the analysis cannot tell which variables matter: "
          + flaw.get()
          + ". More evaluations may help, as in Analysis.of(searcher, 500).";
    }
    List<Sensitivity.Effect> effects = part.effects();
    double first = effects.get(0).total().value();
    List<Sensitivity.Effect> leading =
        effects.stream().filter(e -> e.total().value() >= first / 8).toList();
    List<String> named =
        leading.stream()
            .limit(MOST_NAMED)
            .map(e -> name(e.variable()) + " (" + Phrases.percent(e.total().value()) + ")")
            .collect(Collectors.toCollection(ArrayList::new));
    if (leading.size() > MOST_NAMED) {
      named.add(leading.size() - MOST_NAMED + " more");
    }
    double interplay = 1 - effects.stream().mapToDouble(e -> e.main().value()).sum();
    return where
        + ", "
        + Phrases.output(part.output())
        + " depends most on "
        + Phrases.list(named)
        + "."
        + (interplay > 0.15
            ? " Interactions cause " + Phrases.percent(interplay) + " of its variance."
            : "")
        + " The model's cross-validated R² is "
        + Phrases.fit(part.model().fit())
        + ".";
  }

  List<String> irrelevant() {
    if (whole.effects().isEmpty() || whole.model().isConstant()) {
      return List.of();
    }
    List<Sensitivity.Effect> idle =
        whole.effects().stream()
            .filter(e -> isIrrelevant(e.variable()))
            .sorted(Comparator.comparingInt(Sensitivity.Effect::variable))
            .toList();
    double most = idle.stream().mapToDouble(e -> e.total().high()).max().orElse(0);
    return idle.isEmpty()
        ? List.of()
        : List.of(
            Phrases.list(idle.stream().map(e -> name(e.variable())).toList())
                + (idle.size() == 1 ? " does" : " do")
                + " not matter for "
                + Phrases.output(inquiry.output())
                + (idle.size() == 1 ? ": it causes " : ": each causes ")
                + (most < 0.001 ? "" : "at most ")
                + Phrases.percent(most)
                + " of the variance.");
  }

  /** A small share of a large variance may still decide the last percent, or a constraint. */
  private boolean isIrrelevant(int variable) {
    double negligible = Math.min(NEGLIGIBLE, 0.1 / whole.effects().size());
    boolean small =
        Stream.concat(whole.effects().stream(), near.effects().stream())
                .filter(e -> e.variable() == variable)
                .allMatch(e -> e.total().value() < negligible)
            && whole.effects().stream()
                .anyMatch(e -> e.variable() == variable && e.total().high() < SURELY_SMALL);
    Leeway leeway = leeways.get(variable);
    return small
        && (leeway == null
            || !inquiry.output().equals(inquiry.objectiveName())
            || Stream.of(leeway.down(), leeway.up())
                .noneMatch(end -> end.sure() && end.cause() != Leeway.BOUND));
  }

  List<String> onBounds() {
    if (!inquiry.evidence().feasible(inquiry.bestRow()) || inquiry.evidence().isPermutation()) {
      return List.of();
    }
    Scope scope = whole.scope();
    Map<String, String> found = new LinkedHashMap<>();
    for (int i : modelled ? near.ranked() : scope.varying()) {
      Variable variable = variables.get(i);
      double share = scope.share(i, inquiry.best()[i]);
      int side = share > 0.5 ? 1 : 0;
      double bound = side == 1 ? variable.upper() : variable.lower();
      // Shares cannot be widened, and a variable of two values is always on a bound.
      boolean widens =
          Scope.isBound(bound)
              && !scope.isChoice(i)
              && variable.kind() != Variable.Kind.SHARE
              && scope.grid(i, 3).length > 2;
      if (widens
          && Math.abs(share - side) <= ON_BOUND
          && !(inquiry.output().equals(inquiry.objectiveName())
              && inquiry.obstacle().isEmpty()
              && isIrrelevant(i))) {
        (modelled ? pressure(i, side) : Optional.<String>empty())
            .or(() -> crowding(i, side))
            .ifPresent(
                evidence ->
                    found.put(
                        name(i),
                        name(i)
                            + " lies on its "
                            + (side == 1 ? "upper" : "lower")
                            + " bound of "
                            + Phrases.value(variable, bound)
                            + ", which could be widened: "
                            + evidence
                            + "."));
      }
    }
    List<String> rest = found.keySet().stream().skip(MOST_NAMED).toList();
    return rest.size() < 2
        ? List.copyOf(found.values())
        : Stream.concat(
                found.values().stream().limit(MOST_NAMED),
                Stream.of(Phrases.list(rest) + " also lie on bounds that could be widened."))
            .toList();
  }

  /** What the models say is lost by leaving the bound, if anything is. */
  private Optional<String> pressure(int i, int side) {
    Scope scope = whole.scope();
    double bound = scope.valueAt(i, side);
    double step = variables.get(i).step() / (scope.upper(i) - scope.lower(i));
    double inward = scope.valueAt(i, Math.abs(side - Math.max(INWARD, step)));
    double[] moved = scope.moved(inquiry.best(), i, inward);
    Emulator model = near.model(inquiry.objectiveName());
    double sign = inquiry.evidence().schema().sign(inquiry.objective());
    Emulator.Estimate there = model.estimate(moved);
    double onBound = model.at(scope.moved(inquiry.best(), i, bound));
    double loss = sign * (there.value() - onBound);
    // An optimum just inside the bound gets worse towards it.
    double slope =
        sign
            * (model.at(
                    scope.moved(
                        inquiry.best(), i, scope.valueAt(i, Math.abs(side - Math.max(1e-3, step)))))
                - onBound);
    String at = "at " + Phrases.value(variables.get(i), inward) + ", ";
    if (slope > 0 && loss > there.error() && loss > 1e-3 * model.deviation()) {
      return Optional.of(
          at
              + Phrases.output(inquiry.objectiveName())
              + " would be worse by "
              + Phrases.number(loss, 2));
    }
    return inquiry.constraints().stream()
        .filter(c -> near.excess(c, List.of(moved))[0] > 0.01)
        .findFirst()
        .map(c -> at + inquiry.evidence().schema().rules().get(c) + " would fail");
  }

  /** Where no model can tell, the evidence is that the best solutions all lie there. */
  private Optional<String> crowding(int i, int side) {
    Measurements evidence = inquiry.evidence();
    Scope scope = whole.scope();
    List<Integer> leaders =
        evidence
            .rows()
            .filter(evidence::feasible)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> evidence.cost(row, inquiry.objective())))
            .limit(Math.min(20, evidence.size() / 3))
            .toList();
    long there =
        leaders.stream()
            .filter(
                row -> Math.abs(scope.share(i, evidence.values(row)[i]) - side) <= ON_BOUND / 10)
            .count();
    return there < Math.max(5, 0.75 * leaders.size())
        ? Optional.empty()
        : Optional.of(there + " of the " + leaders.size() + " best solutions lie on it");
  }

  List<String> leeway() {
    if (leeways.isEmpty() || whole.model(inquiry.objectiveName()).isConstant()) {
      return List.of();
    }
    List<Leeway> sure = leeways.values().stream().filter(Leeway::isSure).toList();
    List<String> free = sure.stream().filter(Leeway::isFree).map(l -> name(l.variable())).toList();
    List<String> known =
        Stream.concat(
                sure.stream().filter(l -> !l.isFree()).map(this::range),
                free.isEmpty()
                    ? Stream.empty()
                    : Stream.of(Phrases.list(free) + " over the whole range"))
            .toList();
    List<String> unknown =
        leeways.values().stream().filter(l -> !l.isSure()).map(l -> name(l.variable())).toList();
    String objective = Phrases.output(inquiry.objectiveName());
    String allowance =
        Leeway.isNearZero(inquiry)
            ? Phrases.number(Leeway.allowance(inquiry), 2)
                + " of "
                + objective
                + " (1% of its deviation nearby, since the best is about 0)"
            : "1% of " + objective;
    return List.of(
        known.isEmpty()
            ? "The analysis cannot tell how far the variables may move for "
                + allowance
                + ", since the model's error is larger."
            : "For "
                + allowance
                + ", each variable alone may move this far: "
                + String.join("; ", known.subList(0, Math.min(12, known.size())))
                + (known.size() > 12 ? "; and leeway(name) gives the rest." : ".")
                + (unknown.isEmpty()
                    ? ""
                    : " The model's error is too large to tell for "
                        + Phrases.list(unknown)
                        + "."));
  }

  private String range(Leeway leeway) {
    Variable variable = variables.get(leeway.variable());
    double low = leeway.down().value();
    double high = leeway.up().value();
    return variable.name()
        + (low == high
            ? " not at all"
            : " from "
                + Phrases.number(low)
                + cause(leeway.down())
                + " to "
                + Phrases.value(variable, high)
                + cause(leeway.up()));
  }

  private String cause(Leeway.End end) {
    return end.cause() < 0
        ? ""
        : " (the limit of " + inquiry.evidence().schema().rules().get(end.cause()).name() + ")";
  }

  private String name(int variable) {
    return variables.get(variable).name();
  }
}
