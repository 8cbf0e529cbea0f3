package dev.evobook.internal.search;

import dev.evobook.internal.batch.ConstraintRule;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.batch.ValueKey;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.Recorder;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.problem.FitnessFailure;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.support.Console;
import dev.evobook.internal.support.Text;
import dev.evobook.variable.Variable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a checkpoint says of its problem, and whether the search in it is true of the receiver's.
 */
final class SavedProblem {
  private static final String ADVICE =
      ". To use its results here, restore it with the problem that it was saved with, and give that searcher's evaluations() to startFrom";

  private final State state;
  private final Evaluation evaluation;
  private final Schema schema;
  private final Recorder.Labels labels;

  /** Format 1 has the names alone, and its algorithms saw fixed variables. */
  private final boolean described;

  SavedProblem(State state, Recorder.Labels labels, Evaluation evaluation) {
    this.state = state;
    this.labels = labels;
    this.evaluation = evaluation;
    this.schema = evaluation.schema();
    this.described = state.has("problem.rules");
  }

  static void write(State state, SearchState search) {
    Domain domain = search.domain();
    state.texts("problem.rules", rules(domain.schema()));
    state.flag("problem.users_units", domain == domain.user());
    state.integers("problem.fixed", fixed(domain));
    state.whole("problem.bounds", boundsHash(domain.user()));
    Map<String, String> options = search.options();
    state.texts("options.names", List.copyOf(options.keySet()));
    state.texts("options.values", List.copyOf(options.values()));
  }

  SearchState restore(Recipe recipe, Path path) {
    requireSameOrder("variables", labels.variables(), schema.variableNames());
    requireSameOrder("objectives", labels.objectives(), schema.objectiveNames());
    requireSameOrder("constraints", labels.constraints(), schema.constraintNames());
    boolean sameBounds =
        described && state.whole("problem.bounds", 0) == boundsHash(evaluation.domain());
    if (described) {
      requireSameKindsAndRules();
    } else {
      requirePlainVariables();
    }
    boolean usersUnits = !described || state.flag("problem.users_units", true);
    Recipe used = usersUnits ? recipe.inUsersUnits() : recipe;
    boolean fits =
        usersUnits
            || Arrays.equals(state.integers("problem.fixed", new int[0]), fixed(recipe.domain()));
    SearchState search = new SearchState(used);
    search.algorithm().requireSavable();
    if (fits) {
      search.visit(state);
    } else {
      search.visitAllButTheAlgorithm(state);
    }
    String misfit = sameBounds ? null : firstMisfit(search);
    if (misfit != null && described) {
      throw new IllegalArgumentException(misfit + ADVICE);
    }
    if (misfit != null) {
      // Such a file may also come from its own problem, which once let edits leave the bounds.
      search = new SearchState(recipe);
      search.visitAllButTheAlgorithm(state);
    }
    requireSameConstraintValues(search);
    if (misfit != null || !fits) {
      Console.notice(
          path
              + " is restored without the algorithm's state, because "
              + (misfit != null ? misfit : "other variables are fixed there")
              + ". The search starts anew from the saved solutions that fit; the history of earlier steps is as it was.");
    } else {
      keepSavedOptions(search, recipe, path);
      Optional.ofNullable(search.algorithm().restoreNotice()).ifPresent(Console::notice);
    }
    return search;
  }

  private void keepSavedOptions(SearchState search, Recipe recipe, Path path) {
    Map<String, String> saved = new TreeMap<>();
    if (described) {
      List<String> values = state.texts("options.values", List.of());
      List<String> names = state.texts("options.names", List.of());
      IntStream.range(0, names.size()).forEach(i -> saved.put(names.get(i), values.get(i)));
    }
    search.setOptions(saved);
    List<String> lost =
        recipe.common().options().get().entrySet().stream()
            .filter(option -> !option.getValue().equals(saved.get(option.getKey())))
            .map(option -> option.getKey() + "(" + option.getValue() + ")")
            .toList();
    if (!lost.isEmpty()) {
      Console.notice(
          "The options saved in "
              + path
              + " replace "
              + String.join(" and ", lost)
              + (described ? "" : ", if they differ")
              + ". To keep yours, build a new searcher with them and with startFrom(restored."
              + (described ? "evaluations" : "population")
              + "()).");
    }
  }

  /** A name may change, but a name that has moved means that the columns have. */
  private static void requireSameOrder(String what, List<String> saved, List<String> here) {
    Set<String> changed = new HashSet<>();
    IntStream.range(0, saved.size())
        .filter(i -> !saved.get(i).equals(here.get(i)))
        .forEach(i -> changed.add(saved.get(i)));
    if (!changed.isEmpty() && here.stream().anyMatch(changed::contains)) {
      throw new IllegalArgumentException(
          "its "
              + what
              + " are in another order: "
              + saved.subList(0, Math.min(20, saved.size()))
              + " there, and "
              + here.subList(0, Math.min(20, here.size()))
              + " here");
    }
  }

  private void requireSameKindsAndRules() {
    for (int i = 0; labels.isDescribed() && i < schema.length(); i++) {
      Variable there = labels.described().get(i);
      Variable here = schema.variables().get(i);
      boolean sameSteps =
          there.step() == here.step()
              && (here.kind() != Variable.Kind.STEPPED || there.lower() == here.lower());
      if (there.kind() != here.kind()
          || !sameSteps
          || !there.choices().equals(here.choices())
          || there.group().size() != here.group().size()) {
        throw new IllegalArgumentException(
            "it has another kind of variable: \""
                + there
                + "\" there, and \""
                + here
                + "\" here"
                + ADVICE);
      }
    }
    List<String> saved = state.texts("problem.rules", List.of());
    for (int i = 0; i < saved.size(); i++) {
      if (!saved.get(i).equals(rules(schema).get(i))) {
        throw new IllegalArgumentException(
            "its constraint \""
                + labels.constraints().get(i)
                + "\" is "
                + saved.get(i)
                + " there, and "
                + rules(schema).get(i)
                + " here"
                + ADVICE);
      }
    }
  }

  private void requirePlainVariables() {
    for (Variable variable : schema.variables()) {
      if (variable.kind() == Variable.Kind.STEPPED
          || variable.kind() == Variable.Kind.SHARE
          || variable.kind() == Variable.Kind.LOG) {
        throw new IllegalArgumentException(
            "it has only reals and integers, and this problem has \"" + variable + "\"");
      }
    }
  }

  private @Nullable String firstMisfit(SearchState search) {
    PendingBatch pending = search.pending();
    Rows shown =
        Rows.join(List.of(search.findings().bestRows(), search.findings().populationRows()));
    Matrix values = shown.values();
    if (pending != null) {
      Rows rows = pending.allRows();
      int[] finished = IntStream.range(0, rows.size()).filter(rows::isEvaluated).toArray();
      values = values.concat(rows.values().takeRows(finished));
    }
    int[] outside = evaluation.domain().contains(values).not().nonzero().toInts();
    return outside.length == 0
        ? null
        : "it holds a solution that this problem's bounds or kinds of variable do not allow ("
            + schema.describe(values.takeRows(outside[0]).toDoubles())
            + ")";
  }

  /**
   * A changed function, or in format 1 a changed limit, shows in the constraints of the best
   * solution.
   */
  private void requireSameConstraintValues(SearchState search) {
    Rows best = search.findings().best(0);
    boolean hasFunctions =
        schema.rules().stream().anyMatch(rule -> rule.source() == ConstraintRule.Source.FUNCTION);
    boolean toldFromOutside =
        described && best.size() > 0 && Double.isNaN(best.details(0).seconds());
    if (!hasFunctions
        || best.size() == 0
        || toldFromOutside
        || evaluation.setup().nature().noisy()) {
      return;
    }
    double[] now = constraintsAt(search, best);
    for (int i = 0; i < now.length; i++) {
      double then = best.excess(0, i);
      if (Math.abs(now[i] - then)
              > 1e-9 * (Math.abs(then) + Math.abs(schema.rules().get(i).limit())) + 1e-12
          && isSteadyAndNoPlaceholder(search, best, i, now[i])) {
        throw new IllegalArgumentException(
            "its constraint \""
                + schema.rules().get(i).name()
                + "\" has changed: the saved best solution is "
                + standing(then)
                + " there, and "
                + standing(now[i])
                + " here"
                + ADVICE);
      }
    }
  }

  /** A noisy function proves nothing, and nor does a constant that stands in for a measurement. */
  private boolean isSteadyAndNoPlaceholder(
      SearchState search, Rows best, int constraint, double found) {
    double[] elsewhere = evaluation.domain().sample(1, 0).toDoubles();
    return constraintsAt(search, best)[constraint] == found
        && (described || quietly(elsewhere, 0)[constraint] != found);
  }

  private double[] constraintsAt(SearchState search, Rows one) {
    return quietly(one.values().toDoubles(), search.streamOf(one.id(0)));
  }

  private double[] quietly(double[] values, long stream) {
    try {
      return evaluation.feasibility().excessAt(values, stream);
    } catch (FitnessFailure cannotTell) {
      return DoubleStream.generate(() -> Double.NaN).limit(schema.constraints()).toArray();
    }
  }

  private static String standing(double excess) {
    return Text.number(Math.abs(excess)) + (excess > 0 ? " beyond" : " within") + " its limit";
  }

  private static List<String> rules(Schema schema) {
    return schema.rules().stream()
        .map(
            rule ->
                rule.demand()
                    + (rule.tolerance() > 0 ? " within " + Text.number(rule.tolerance()) : ""))
        .toList();
  }

  private static int[] fixed(Domain domain) {
    BitSet free = new BitSet();
    IntStream.range(0, domain.length()).map(domain::userIndex).forEach(free::set);
    return IntStream.range(0, domain.user().length()).filter(i -> !free.get(i)).toArray();
  }

  private static long boundsHash(Domain domain) {
    long kinds = new ValueKey(domain.wholeMask().toDoubles()).hash();
    return Rng.derive(
        Rng.derive(new ValueKey(domain.lower()).hash(), new ValueKey(domain.upper()).hash()),
        kinds);
  }
}
