package dev.evobook.table;

import dev.evobook.internal.batch.ConstraintRule;
import dev.evobook.internal.batch.ConstraintRule.Source;
import dev.evobook.internal.batch.Details;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.table.BatchColumns.Name;
import dev.evobook.table.Cell.Kind;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the evals, constraints, outputs and failures that the rows of a file give. */
final class ResultCells {
  private final Evaluation evaluation;
  private final List<ConstraintRule> rules;
  private final BatchColumns columns;
  private final BatchHeader header;
  private final Body body;
  private final boolean isRecord;

  /** The columns that a simulated problem keeps as further outputs. */
  private final Map<String, Integer> others = new LinkedHashMap<>();

  ResultCells(Evaluation evaluation, BatchColumns columns, BatchHeader header, Body body) {
    this.evaluation = evaluation;
    this.columns = columns;
    this.header = header;
    this.body = body;
    rules = evaluation.schema().rules();
    isRecord = header.position(columns.step) >= 0 && header.position(columns.seconds) >= 0;
    Set<Integer> used = new HashSet<>(header.positions().values());
    if (!isRecord) {
      used.remove(header.position(columns.step));
      used.remove(header.position(columns.seconds));
    }
    var names = new ColumnNames();
    for (int column : evaluation.setup().simulated() ? body.columns() : new int[0]) {
      if (!used.contains(column) && header.row().kind(column) != Kind.EMPTY) {
        others.put(names.claim(body.text(header.row(), column)), column);
      }
    }
  }

  void fill(Rows rows) {
    List<SheetRow> lines = body.rows();
    int objectives = columns.objectives.size();
    double[] evals = new double[lines.size() * objectives];
    double[] excess = new double[lines.size() * rules.size()];
    Details[] details = new Details[lines.size()];
    IntStream.Builder evaluated = IntStream.builder();
    IntStream.Builder succeeded = IntStream.builder();
    for (int i = 0; i < lines.size(); i++) {
      Interrupts.check();
      SheetRow row = lines.get(i);
      double[] own = columns.objectives.stream().mapToDouble(name -> number(row, name)).toArray();
      boolean hasResult = !Arrays.stream(own).allMatch(Double::isNaN);
      if (hasResult) {
        columns.objectives.forEach(name -> requireGiven(row, name));
        succeeded.add(i);
      }
      System.arraycopy(own, 0, evals, i * objectives, objectives);
      for (int c = 0; c < rules.size(); c++) {
        excess[i * rules.size() + c] = excess(row, c, hasResult);
      }
      details[i] = details(row, hasResult);
      if (details[i].failure() != null
          || columns.objectives.stream().anyMatch(name -> isGiven(row, name))) {
        evaluated.add(i);
      }
    }
    int[] done = evaluated.build().toArray();
    if (done.length > 0) {
      rows.select(done)
          .setEvals(
              Arrays.stream(done)
                  .mapToObj(i -> Arrays.stream(evals, i * objectives, (i + 1) * objectives))
                  .flatMapToDouble(own -> own)
                  .toArray());
    }
    rows.setExcess(excess);
    rows.setDetails(details);
    if (evaluation.hasRequirements()) {
      ArrayScope.run(
          () -> evaluation.feasibility().complete(rows.select(succeeded.build().toArray())));
    }
    if (isRecord) {
      rows.provenance().markAsRecord();
    }
  }

  /** Half a result would pass for a failed or an infeasible solution, so it is refused. */
  private double excess(SheetRow row, int constraint, boolean hasResult) {
    ConstraintRule rule = rules.get(constraint);
    Name violation = columns.violations.get(constraint);
    Name measured = columnOf(rule.output());
    double stated = number(row, violation);
    if (stated < 0) {
      throw error(row, violation, "a violation is 0 if met, and never negative.");
    }
    if (rule.source() == Source.REQUIREMENT || measured == null) {
      return hasResult ? Double.NaN : stated;
    }
    if (isGiven(row, measured)) {
      double excess = rule.excess(number(row, measured));
      // A simulation's violation follows from its output, and is stale once that has been edited.
      boolean overruled =
          rule.source() == Source.FUNCTION
              && isGiven(row, violation)
              && stated != Math.max(0, excess);
      return overruled ? stated : excess;
    }
    if (hasResult && !isGiven(row, violation)) {
      requireGiven(row, rule.source() == Source.OUTPUT ? measured : violation);
    }
    return stated;
  }

  private @Nullable Name columnOf(String output) {
    int objective = evaluation.schema().objectiveNames().indexOf(output);
    return objective >= 0 ? columns.objectives.get(objective) : columns.constrained.get(output);
  }

  private Details details(SheetRow row, boolean hasResult) {
    Map<String, Object> outputs = new LinkedHashMap<>();
    for (Name name : evaluation.setup().simulated() ? columns.objectives : List.<Name>of()) {
      putNumber(outputs, row, name);
    }
    columns.constrained.values().forEach(name -> putNumber(outputs, row, name));
    others.forEach(
        (name, column) -> {
          Kind kind = row.kind(column);
          if (kind.isText()) {
            outputs.put(name, body.text(row, column));
          } else if (kind.isValue()) {
            outputs.put(name, body.number(row, column));
          }
        });
    int failure = header.position(columns.failure);
    boolean isStated = failure >= 0 && row.kind(failure) == Kind.WORD;
    // Beside a result, a column of this name tells something else, such as how a specimen broke.
    if (isStated && hasResult && evaluation.setup().simulated()) {
      outputs.putIfAbsent(columns.failure.given(), body.text(row, failure));
    }
    double step = detail(row, columns.step);
    return Details.of(
        step > 0 ? (long) step : 0,
        detail(row, columns.seconds),
        outputs.isEmpty() ? Outputs.NONE : Outputs.of(outputs),
        isStated && !hasResult ? body.text(row, failure) : null);
  }

  private void putNumber(Map<String, Object> outputs, SheetRow row, Name name) {
    double number = number(row, name);
    if (!Double.isNaN(number)) {
      outputs.put(name.given(), number);
    }
  }

  /** No search depends on these, so a column of the same name with other content is no error. */
  private double detail(SheetRow row, Name name) {
    int column = header.position(name);
    return isRecord && row.kind(column).isNumber() ? body.number(row, column) : Double.NaN;
  }

  private double number(SheetRow row, Name name) {
    int column = header.position(name);
    if (column >= 0 && row.kind(column).isText()) {
      throw error(
          row,
          name,
          row.cell(column).quoted()
              + " under "
              + Cell.quoted(name.label())
              + " is not a number. Leave the cell empty if the result is still to come, or write"
              + " NaN if the evaluation failed.");
    }
    return column < 0 ? Double.NaN : body.number(row, column);
  }

  private boolean isGiven(SheetRow row, Name name) {
    int column = header.position(name);
    return column >= 0 && (row.kind(column).isNumber() || row.text(column).equalsIgnoreCase("NaN"));
  }

  private void requireGiven(SheetRow row, Name name) {
    if (header.position(name) < 0) {
      throw header
          .sheet()
          .error(
              "there are evals, but no column for "
                  + name.label()
                  + ". "
                  + header.found()
                  + " Add it, or delete the evals.");
    }
    if (!isGiven(row, name)) {
      throw error(
          row,
          name,
          name.label() + " is empty, but the row has an eval. Give all of its results or none.");
    }
  }

  private IllegalArgumentException error(SheetRow row, Name name, String message) {
    return header.sheet().error(row, header.position(name), message);
  }
}
