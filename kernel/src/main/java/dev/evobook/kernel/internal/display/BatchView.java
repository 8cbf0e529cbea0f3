package dev.evobook.kernel.internal.display;

import dev.evobook.solution.SolutionBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A batch as a table. It reads only the cells that it shows, and the evals. */
final class BatchView {
  private static final int MOST_ROWS = 20;
  private static final int ROWS_OF_LONG_BATCH = 10;
  private static final int MOST_VARIABLES = 10;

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
    List<Integer> variables = TextTable.ends(batch.solutionLength(), mostVariables);
    List<String> header = new ArrayList<>(List.of(""));
    header.addAll(TextTable.cells(variables, batch.variableNames()::get));
    header.addAll(batch.objectiveNames());
    batch.constraintNames().forEach(name -> header.add(name + " violation"));
    header.add("");

    List<Integer> rows =
        TextTable.ends(batch.size(), batch.size() <= MOST_ROWS ? MOST_ROWS : ROWS_OF_LONG_BATCH);
    if (best >= 0 && !rows.contains(best)) {
      rows.addAll(rows.indexOf(TextTable.GAP), List.of(TextTable.GAP, best));
    }
    TextTable grid = new TextTable(caption, header);
    grid.addRows(rows, row -> row(batch, row, variables, row == best));
    if (best >= 0) {
      grid.mark(rows.indexOf(best));
    }
    return grid.bundle();
  }

  private static List<String> row(
      SolutionBatch batch, int row, List<Integer> variables, boolean best) {
    boolean evaluated = batch.isEvaluated(row);
    List<String> cells = new ArrayList<>(List.of(Integer.toString(row)));
    cells.addAll(TextTable.cells(variables, column -> TextTable.number(batch.value(row, column))));
    for (int objective = 0; objective < batch.objectiveNames().size(); objective++) {
      cells.add(evaluated ? TextTable.number(batch.eval(row, objective)) : "–");
    }
    for (int constraint = 0; constraint < batch.constraintNames().size(); constraint++) {
      cells.add(evaluated ? TextTable.number(batch.violation(row, constraint)) : "–");
    }
    if (!evaluated) {
      cells.add("not evaluated");
    } else if (batch.isFeasible(row)) {
      cells.add(best ? "best" : "");
    } else {
      cells.add(best ? "best, infeasible" : "infeasible");
    }
    return cells;
  }
}
