package dev.evobook.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.evobook.internal.support.Console;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Tables and notices as short texts that a test can state. */
final class Printed {
  private Printed() {}

  /** As in {@code t=1,2 g='a','b'}, with {@code _} for a missing number. */
  static String of(Table table) {
    return table.columns().stream().map(Printed::of).collect(joining(" "));
  }

  private static String of(Column<?> column) {
    return IntStream.range(0, column.size())
        .mapToObj(
            row ->
                column instanceof NumericColumn
                    ? column.isMissing(row) ? "_" : TableWriter.exact(column, row)
                    : "'" + column.getString(row) + "'")
        .collect(joining(",", column.name() + "=", ""));
  }

  static String by(Runnable action) {
    PrintStream before = System.out;
    var bytes = new ByteArrayOutputStream();
    System.setOut(new PrintStream(bytes, true, UTF_8));
    try {
      action.run();
      Console.flush();
    } finally {
      System.setOut(before);
    }
    return bytes.toString(UTF_8);
  }
}
