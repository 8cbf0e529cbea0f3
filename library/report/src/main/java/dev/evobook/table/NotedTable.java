package dev.evobook.table;

import java.util.List;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A table that was read from a file, with what the reader skipped and assumed. */
final class NotedTable extends Table {
  private final ReadNotes notes;

  NotedTable(String name, ReadNotes notes) {
    super(name, List.<Column<?>>of());
    this.notes = notes;
  }

  ReadNotes notes() {
    return notes;
  }

  @Override
  public String toString() {
    return super.toString() + notes.below(-1);
  }
}
