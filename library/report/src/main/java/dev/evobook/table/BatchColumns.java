package dev.evobook.table;

import dev.evobook.solution.SolutionBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.Table;

/** The columns that a batch is written as and read from. */
record BatchColumns(Name id, List<Name> variables, List<Name> objectives, List<Name> violations) {
  /** A name as the problem gives it, and the label that it has among the others. */
  record Name(String given, String label) {}

  static BatchColumns of(
      List<String> variables, List<String> objectives, List<String> constraints) {
    var taken = new ColumnNames();
    List<Name> first = claim(taken, variables);
    List<Name> second = claim(taken, objectives);
    List<Name> third = claim(taken, constraints.stream().map(c -> c + "_violation").toList());
    return new BatchColumns(claim(taken, List.of("id")).get(0), first, second, third);
  }

  private static List<Name> claim(ColumnNames taken, List<String> names) {
    return names.stream().map(name -> new Name(name, taken.claim(name))).toList();
  }

  List<Name> all() {
    List<Name> all = new ArrayList<>(variables);
    all.addAll(objectives);
    all.addAll(violations);
    all.add(id);
    return all;
  }

  static Table table(SolutionBatch batch) {
    BatchColumns columns =
        of(batch.variableNames(), batch.objectiveNames(), batch.constraintNames());
    long[] ids = IntStream.range(0, batch.size()).mapToLong(batch::id).toArray();
    Table table = Table.create("Solutions", LongColumn.create(columns.id().label(), ids));
    add(table, columns.variables(), batch::value);
    add(table, columns.objectives(), batch::eval);
    add(table, columns.violations(), batch::violation);
    return table;
  }

  /** The table with the column that makes a document set the best row in bold. */
  static Table tableWithBest(SolutionBatch batch) {
    Table table = table(batch);
    int best = batch.bestIndex();
    if (best < 0 || table.containsColumn(Typeset.BEST)) {
      return table;
    }
    boolean[] marks = new boolean[batch.size()];
    marks[best] = true;
    return table.addColumns(BooleanColumn.create(Typeset.BEST, marks));
  }

  private interface Cells {
    double at(int row, int column);
  }

  private static void add(Table table, List<Name> names, Cells cells) {
    int rows = table.rowCount();
    for (int column : IntStream.range(0, names.size()).toArray()) {
      IntToDoubleFunction cell = row -> cells.at(row, column);
      double[] values = IntStream.range(0, rows).mapToDouble(cell).toArray();
      table.addColumns(DoubleColumn.create(names.get(column).label(), values));
    }
  }
}
