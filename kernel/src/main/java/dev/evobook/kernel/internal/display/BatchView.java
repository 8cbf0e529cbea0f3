package dev.evobook.kernel.internal.display;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.ConstraintRule;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.variable.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A batch as a table. It reads only the cells that it shows, and the evals. */
final class BatchView {
  private static final int MOST_ROWS = 20;
  private static final int ROWS_OF_LONG_BATCH = 10;
  private static final int MOST_VARIABLES = 10;
  private static final int LONGEST_TEXT = 60;

  private record Column(String name, IntFunction<String> cell) {
    static final Column GAP = new Column("…", row -> "…");
  }

  private BatchView() {}

  static Bundle of(SolutionBatch batch) {
    long unevaluated = IntStream.range(0, batch.size()).filter(r -> !batch.isEvaluated(r)).count();
    String caption =
        TextTable.count(batch.size(), "solution")
            + " of "
            + TextTable.count(batch.solutionLength(), "variable")
            + (unevaluated == 0
                ? ""
                : ", " + TextTable.count(unevaluated, "row") + " not evaluated");
    return table(batch, caption, batch.size() > 1 ? batch.bestIndex() : -1, MOST_VARIABLES);
  }

  static Bundle ofOne(SolutionBatch one) {
    return table(one, "A solution of " + TextTable.count(one.solutionLength(), "variable"), -1, 20);
  }

  private static Bundle table(SolutionBatch batch, String caption, int best, int mostVariables) {
    List<Integer> rows =
        TextTable.ends(batch.size(), batch.size() <= MOST_ROWS ? MOST_ROWS : ROWS_OF_LONG_BATCH);
    if (best >= 0 && !rows.contains(best)) {
      rows.addAll(rows.indexOf(TextTable.GAP), List.of(TextTable.GAP, best));
    }
    List<Column> columns = new ArrayList<>(List.of(new Column("", Integer::toString)));
    for (int index : TextTable.ends(batch.solutionLength(), mostVariables)) {
      columns.add(index == TextTable.GAP ? Column.GAP : variable(batch, index));
    }
    for (int index : IntStream.range(0, batch.objectiveNames().size()).toArray()) {
      columns.add(result(batch, batch.objectiveNames().get(index), row -> batch.eval(row, index)));
    }
    List<String> outputs = outputNames(batch, rows);
    for (int index : TextTable.ends(outputs.size(), mostVariables)) {
      columns.add(index == TextTable.GAP ? Column.GAP : output(batch, outputs.get(index)));
    }
    List<ConstraintRule> rules = Facades.open(batch).schema().rules();
    for (int index : IntStream.range(0, rules.size()).toArray()) {
      // A solution that fails a requirement says so in its remark.
      if (rules.get(index).source() != ConstraintRule.Source.REQUIREMENT) {
        String name = rules.get(index).name() + " violation";
        columns.add(result(batch, name, row -> batch.violation(row, index)));
      }
    }
    columns.add(new Column("", row -> remark(batch, row, row == best)));

    TextTable grid = new TextTable(caption, columns.stream().map(Column::name).toList());
    grid.addRows(rows, row -> columns.stream().map(column -> column.cell().apply(row)).toList());
    if (best >= 0) {
      grid.mark(rows.indexOf(best));
    }
    return grid.bundle();
  }

  private static Column variable(SolutionBatch batch, int index) {
    Variable variable = batch.variables().get(index);
    DoubleFunction<String> text =
        variable.kind() == Variable.Kind.CHOICE ? variable::format : TextTable::number;
    return new Column(variable.label(), row -> text.apply(batch.value(row, index)));
  }

  private static Column result(SolutionBatch batch, String name, IntToDoubleFunction value) {
    return new Column(
        name, row -> batch.isEvaluated(row) ? TextTable.number(value.applyAsDouble(row)) : "–");
  }

  /** The outputs of the rows that are shown, without the values of constraint functions. */
  private static List<String> outputNames(SolutionBatch batch, List<Integer> rows) {
    int[] shown = rows.stream().mapToInt(row -> row).filter(row -> row != TextTable.GAP).toArray();
    List<String> names = new ArrayList<>(batch.select(shown).outputNames());
    Facades.open(batch).schema().rules().stream()
        .filter(rule -> rule.source() != ConstraintRule.Source.OUTPUT)
        .forEach(rule -> names.remove(rule.output()));
    return names;
  }

  private static Column output(SolutionBatch batch, String name) {
    return new Column(
        name,
        row -> {
          Object value = batch.outputs(row).getOrDefault(name, "–");
          return value instanceof Double number
              ? TextTable.number(number)
              : brief(value.toString());
        });
  }

  private static String remark(SolutionBatch batch, int row, boolean best) {
    String failure = batch.failure(row);
    if (!batch.isEvaluated(row)) {
      return "not evaluated";
    } else if (failure != null) {
      return Facades.open(batch).isRejected(row) ? failure : "failed: " + brief(failure);
    } else if (batch.isFeasible(row)) {
      return best ? "best" : "";
    }
    return best ? "best, infeasible" : "infeasible";
  }

  private static String brief(String text) {
    return TextTable.shortened(text.replaceAll("\\s+", " "), LONGEST_TEXT);
  }
}
