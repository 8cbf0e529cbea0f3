package dev.evobook.table;

import dev.evobook.internal.batch.ConstraintRule;
import dev.evobook.internal.batch.Schema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The names of the columns that a problem's solutions are written as and read from. */
final class BatchColumns {
  /** A name as the problem gives it, its unit, and the label that it has among the others. */
  record Name(String given, String unit, String label) {}

  final List<Name> variables;
  final List<Name> objectives;

  /** One for each constraint. */
  final List<Name> violations;

  final Name id;

  /** The numbers that constraints are held against, by their names as outputs. */
  final Map<String, Name> constrained = new LinkedHashMap<>();

  final Name step;
  final Name seconds;
  final Name failure;
  private final ColumnNames taken = new ColumnNames();

  /** Only a record of evaluations keeps the names step and seconds from a simulation's outputs. */
  BatchColumns(Schema schema, boolean isRecord) {
    variables =
        schema.variables().stream()
            .map(
                variable ->
                    new Name(variable.name(), variable.unit(), taken.claim(variable.label())))
            .toList();
    objectives = schema.objectiveNames().stream().map(this::claim).toList();
    violations = schema.constraintNames().stream().map(c -> claim(c + "_violation")).toList();
    id = claim("id");
    for (ConstraintRule rule : schema.rules()) {
      if (rule.source() != ConstraintRule.Source.REQUIREMENT
          && !schema.objectiveNames().contains(rule.output())) {
        constrained.computeIfAbsent(rule.output(), this::claim);
      }
    }
    step = isRecord ? claim("step") : new Name("step", "", "step");
    seconds = isRecord ? claim("seconds") : new Name("seconds", "", "seconds");
    failure = claim("failure");
  }

  /** A further column. */
  Name claim(String name) {
    return new Name(name, "", taken.claim(name));
  }

  /** The columns that must not be there twice. */
  List<Name> essential() {
    List<Name> names = new ArrayList<>(variables);
    names.addAll(objectives);
    names.addAll(violations);
    names.add(id);
    names.addAll(constrained.values());
    return names;
  }

  /** The columns that tell how an evaluation went. */
  List<Name> details() {
    return List.of(step, seconds, failure);
  }
}
