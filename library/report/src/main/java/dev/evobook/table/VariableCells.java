package dev.evobook.table;

import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.table.BatchColumns.Name;
import dev.evobook.variable.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Reads the values of a problem's variables from the rows of a file. */
final class VariableCells {
  /** What a spreadsheet's 15 digits may do to a value, with room to spare. */
  private static final double ROUNDING = 1e-12;

  /**
   * Shares that were written with two decimals, such as three of 0.33, miss 1 by this much each.
   */
  private static final double SHARE_ROUNDING = 0.005;

  private final Domain domain;
  private final List<Variable> variables;
  private final BatchColumns columns;
  private final BatchHeader header;
  private final Body body;

  VariableCells(Domain domain, BatchColumns columns, BatchHeader header, Body body) {
    this.domain = domain;
    this.columns = columns;
    this.header = header;
    this.body = body;
    variables = List.copyOf(domain.schema().variables());
  }

  double[][] values() {
    double[][] values = new double[body.rows().size()][variables.size()];
    for (int i = 0; i < values.length; i++) {
      Interrupts.check();
      for (int j = 0; j < variables.size(); j++) {
        SheetRow row = body.rows().get(i);
        Variable variable = variables.get(j);
        Name name = columns.variables.get(j);
        values[i][j] =
            variable.kind() == Variable.Kind.CHOICE
                ? choice(row, name, variable.choices())
                : number(row, name, variable);
      }
    }
    if (variables.stream()
        .anyMatch(v -> v.kind() == Variable.Kind.STEPPED || v.kind() == Variable.Kind.SHARE)) {
      undoRounding(values);
    }
    return values;
  }

  private double number(SheetRow row, Name name, Variable variable) {
    double value = body.number(row, header.position(name));
    if (!Double.isFinite(value)) {
      throw error(row, name, name.label() + " needs a finite value in every row.");
    }
    // Compared as floats, so that a FLOAT32 value on its bound comes back in.
    if ((float) value < (float) variable.lower() || (float) value > (float) variable.upper()) {
      throw error(
          row,
          name,
          String.format(
              "%s is %s, outside its bounds of %s to %s. Correct or delete the row, or widen them.",
              name.label(),
              NumberText.exact(value),
              NumberText.exact(variable.lower()),
              NumberText.exact(variable.upper())));
    }
    return Math.max(variable.lower(), Math.min(variable.upper(), value));
  }

  /** A spreadsheet saves the choice "0.50" as 0.5 and "true" as TRUE, and people vary the case. */
  private int choice(SheetRow row, Name name, List<String> choices) {
    int column = header.position(name);
    Cell cell = row.cell(column);
    int exact = choices.indexOf(cell.text());
    if (exact >= 0) {
      return exact;
    }
    String loose = BatchHeader.loose(body.text(row, column));
    Predicate<String> isMeant =
        cell.kind().isNumber()
            ? choice -> Cell.ofText(choice).number('.') == body.number(row, column)
            : choice -> !cell.isEmpty() && BatchHeader.loose(choice).equals(loose);
    int[] meant =
        IntStream.range(0, choices.size()).filter(i -> isMeant.test(choices.get(i))).toArray();
    if (meant.length != 1) {
      throw error(
          row,
          name,
          String.format(
              "%s is %s, but must be one of %s.",
              name.label(), cell.isEmpty() ? "empty" : cell.quoted(), ColumnNames.some(choices)));
    }
    return meant[0];
  }

  /**
   * Puts values back on their steps, and shares back to a sum of 1, where only rounding moved them.
   */
  private void undoRounding(double[][] values) {
    double[] flat = Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray();
    var read = HostMatrix.wrap(values.length, variables.size(), flat);
    double[][] allowed =
        ArrayScope.call(() -> domain.repair(domain.backend().place(read)).toHost().toRows());
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < variables.size(); j++) {
        Variable variable = variables.get(j);
        double moved = Math.abs(allowed[i][j] - values[i][j]);
        if (variable.kind() == Variable.Kind.SHARE
            && moved > SHARE_ROUNDING * variable.group().size()) {
          throw error(
              body.rows().get(i),
              columns.variables.get(j),
              "the shares " + ColumnNames.some(variable.group()) + " must sum to 1.");
        }
        if (variable.kind() == Variable.Kind.SHARE || moved <= ROUNDING * Math.abs(values[i][j])) {
          values[i][j] = allowed[i][j];
        }
      }
    }
  }

  private IllegalArgumentException error(SheetRow row, Name name, String message) {
    return header.sheet().error(row, header.position(name), message);
  }
}
