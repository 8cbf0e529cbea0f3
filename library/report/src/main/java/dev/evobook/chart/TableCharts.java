package dev.evobook.chart;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Charts of the columns of a table, with the columns' names on their axes. */
final class TableCharts {
  private TableCharts() {}

  /** A missing value is NaN, whatever stands for it in the column's own type. */
  static double[] numbers(NumericColumn<?> column) {
    return IntStream.range(0, column.size())
        .mapToDouble(row -> column.isMissing(row) ? Double.NaN : column.getDouble(row))
        .toArray();
  }

  static NumericColumn<?> numeric(Table table, String name) {
    Column<?> column = column(table, name);
    if (column instanceof NumericColumn<?> numbers) {
      return numbers;
    }
    throw new IllegalArgumentException(
        "The column '"
            + name
            + "' holds "
            + column.type().name()
            + " values, and a chart needs numbers here."
            + " Charts.bars takes text along x.");
  }

  static List<String> texts(Table table, String name) {
    return IntStream.range(0, table.rowCount()).mapToObj(column(table, name)::getString).toList();
  }

  /** The chart with a series for each column of y. */
  static Chart with(
      Chart chart,
      Table table,
      String x,
      String[] y,
      BiFunction<Chart, NumericColumn<?>, Chart> add) {
    if (y.length == 0) {
      throw new IllegalArgumentException("Name at least one column to draw against '" + x + "'.");
    }
    for (String name : y) {
      chart = add.apply(chart, numeric(table, name));
    }
    return chart.withXLabel(x).withYLabel(y.length == 1 ? numeric(table, y[0]).name() : "");
  }

  private static Column<?> column(Table table, String name) {
    if (!table.containsColumn(name)) {
      throw new IllegalArgumentException(
          "The table has no column '"
              + name
              + "'. Its columns are: "
              + String.join(", ", table.columnNames())
              + ".");
    }
    return table.column(name);
  }
}
