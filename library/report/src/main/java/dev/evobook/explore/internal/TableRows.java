package dev.evobook.explore.internal;

import dev.evobook.explore.internal.RowSet.Heading;
import dev.evobook.explore.internal.RowSet.Role;
import dev.evobook.explore.internal.RowSet.RowColumn;
import java.util.Arrays;
import java.util.List;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A table as rows, and rows as a table. */
final class TableRows {
  private TableRows() {}

  /** All but the column of ids. */
  static RowSet of(Table table, String noun) {
    RowSet rows = new RowSet(table.rowCount(), noun);
    for (Column<?> column : table.columns().subList(0, rows.limit(table.columns(), "column"))) {
      if (column instanceof NumericColumn<?> numbers) {
        // These names are those of Evobook's own tables.
        Role role =
            switch (column.name()) {
              case "step" -> Role.STEP;
              case "id", "seed", "seconds" -> Role.DETAIL;
              default -> Role.OUTPUT;
            };
        rows.add(
            Heading.of(column.name(), role),
            row -> numbers.isMissing(row) ? Double.NaN : numbers.getDouble(row));
      } else {
        Role role = column.name().equals("searcher") ? Role.GROUP : Role.OUTPUT;
        rows.addTexts(
            Heading.of(column.name(), role),
            row -> column.isMissing(row) ? null : column.getString(row));
      }
    }
    return rows;
  }

  /** For rows that have no columns of texts. */
  static Table table(RowSet rows, int[] picked) {
    Table table = Table.create("Selection");
    for (RowColumn column : rows.columns()) {
      Heading heading = column.heading();
      List<String> choices = heading.choices();
      var values = Arrays.stream(picked).mapToDouble(column.numbers());
      if (heading.role() != Role.FRONT) {
        table.addColumns(
            choices == null
                ? DoubleColumn.create(heading.name(), values)
                : StringColumn.create(
                    heading.name(), values.mapToObj(index -> choices.get((int) index))));
      }
    }
    return table;
  }
}
