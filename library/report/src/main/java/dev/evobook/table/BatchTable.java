package dev.evobook.table;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.ConstraintRule;
import dev.evobook.internal.batch.ConstraintRule.Source;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.table.BatchColumns.Name;
import dev.evobook.variable.Variable;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A batch as a table, with a row for each solution. */
final class BatchTable {
  private final SolutionBatch batch;
  private final Rows rows;
  private final BatchColumns columns;
  private final Table table = Table.create("Solutions");

  /** The columns in which an evaluated row must have a number, if only NaN. */
  private final BitSet results = new BitSet();

  BatchTable(SolutionBatch batch) {
    this.batch = batch;
    rows = Facades.open(batch);
    columns = new BatchColumns(rows.schema(), rows.provenance().isRecord());
    ColumnNames.add(table, LongColumn.create(columns.id.label(), rows.ids()));
    addVariables();
    Map<String, OutputColumn> outputs = outputs();
    addResults(outputs);
    outputs.forEach(this::addOutput);
    addDetails();
  }

  Table table() {
    return table;
  }

  /** The table with the column that makes a document set the best row in bold. */
  Table withBest() {
    int best = batch.bestIndex();
    if (best < 0 || table.containsColumn(Typeset.BEST)) {
      return table;
    }
    boolean[] marks = new boolean[batch.size()];
    marks[best] = true;
    return table.addColumns(BooleanColumn.create(Typeset.BEST, marks));
  }

  /** Whether a missing number is a failed result, not one that is still to come. */
  boolean isResult(int row, int column) {
    return results.get(column) && batch.isEvaluated(row);
  }

  private void addVariables() {
    for (int column : IntStream.range(0, batch.solutionLength()).toArray()) {
      Variable variable = batch.variables().get(column);
      Name name = columns.variables.get(column);
      if (variable.kind() == Variable.Kind.CHOICE) {
        addTexts(name, row -> variable.format(batch.value(row, column)));
      } else {
        addNumbers(name, row -> batch.value(row, column));
      }
    }
  }

  /** Adds the objectives and the constraints, and takes what they show out of the outputs. */
  private void addResults(Map<String, OutputColumn> outputs) {
    int first = table.columnCount();
    for (int objective : IntStream.range(0, columns.objectives.size()).toArray()) {
      addNumbers(columns.objectives.get(objective), row -> batch.eval(row, objective));
      outputs.remove(columns.objectives.get(objective).given());
    }
    List<ConstraintRule> rules = rows.schema().rules();
    for (Name name : columns.constrained.values()) {
      if (rules.stream()
          .anyMatch(r -> r.source() == Source.OUTPUT && r.output().equals(name.given()))) {
        addNumbers(name, row -> batch.output(row, name.given()));
        outputs.remove(name.given());
      } else if (!rows.provenance().isRecord()) {
        outputs.remove(name.given());
      }
    }
    boolean anyResult = rows.unevaluated().length < rows.size();
    for (int constraint : IntStream.range(0, rules.size()).toArray()) {
      // A sheet that is yet to be filled in asks for nothing that can be worked out.
      if (anyResult || rules.get(constraint).source() == Source.FUNCTION) {
        addNumbers(columns.violations.get(constraint), row -> batch.violation(row, constraint));
      }
    }
    results.set(first, table.columnCount());
  }

  private Map<String, OutputColumn> outputs() {
    Map<String, OutputColumn> outputs = new LinkedHashMap<>();
    for (int row : IntStream.range(0, batch.size()).toArray()) {
      batch
          .outputs(row)
          .forEach(
              (name, value) ->
                  outputs
                      .computeIfAbsent(name, n -> new OutputColumn(batch.size()))
                      .set(row, value));
    }
    return outputs;
  }

  private void addOutput(String output, OutputColumn column) {
    Name name =
        Objects.requireNonNullElseGet(columns.constrained.get(output), () -> columns.claim(output));
    String[] texts = column.texts;
    if (texts == null) {
      addNumbers(name, row -> column.numbers[row]);
    } else {
      addTexts(
          name, row -> texts[row] != null ? texts[row] : NumberText.exact(column.numbers[row]));
    }
  }

  private void addDetails() {
    boolean isRecord = rows.provenance().isRecord();
    if (isRecord) {
      long[] steps = IntStream.range(0, batch.size()).mapToLong(batch::step).toArray();
      ColumnNames.add(table, LongColumn.create(columns.step.label(), steps));
      addNumbers(columns.seconds, batch::seconds);
    }
    if (isRecord || IntStream.range(0, batch.size()).anyMatch(row -> batch.failure(row) != null)) {
      addTexts(columns.failure, row -> Objects.requireNonNullElse(batch.failure(row), ""));
    }
  }

  private void addNumbers(Name name, IntToDoubleFunction cell) {
    Interrupts.check();
    double[] values = IntStream.range(0, batch.size()).mapToDouble(cell).toArray();
    ColumnNames.add(table, DoubleColumn.create(name.label(), values));
  }

  private void addTexts(Name name, IntFunction<String> cell) {
    ColumnNames.add(
        table, StringColumn.create(name.label(), IntStream.range(0, batch.size()).mapToObj(cell)));
  }

  /** One output of all solutions. It is a column of text if any of them gave a text. */
  private static final class OutputColumn {
    final double[] numbers;
    String @Nullable [] texts;

    OutputColumn(int size) {
      numbers = IntStream.range(0, size).mapToDouble(row -> Double.NaN).toArray();
    }

    void set(int row, Object value) {
      if (value instanceof Double number) {
        numbers[row] = number;
      } else {
        texts = texts != null ? texts : new String[numbers.length];
        texts[row] = value.toString();
      }
    }
  }
}
