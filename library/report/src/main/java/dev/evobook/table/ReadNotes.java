package dev.evobook.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** What a reader skipped and assumed. */
final class ReadNotes {
  private static final int MOST_OF_A_KIND = 20;

  private final List<Note> notes = new ArrayList<>();
  private final Map<String, List<Note>> byKind = new HashMap<>();

  private static final class Note {
    final String place;
    final String what;
    final String text;
    final int first;
    int last;

    Note(String place, String what, String text, int first) {
      this.place = place;
      this.what = what;
      this.text = text;
      this.first = first;
      last = first;
    }

    String where() {
      if (!place.isEmpty()) {
        return place;
      }
      return first == last ? "row " + first : "rows " + first + " to " + last;
    }
  }

  void ofFile(String what) {
    notes.add(new Note("file", what, "", 0));
  }

  void ofColumn(int column, String what) {
    add(new Note("column " + Sheet.letters(column), what, "", Integer.MAX_VALUE));
  }

  /** Rows with the same note make one entry if they follow each other. */
  void ofRow(SheetRow row, String what) {
    List<Note> earlier = byKind.getOrDefault(what, List.of());
    Note previous = earlier.isEmpty() ? null : earlier.get(earlier.size() - 1);
    if (previous != null && previous.last == row.number() - 1) {
      previous.last++;
    } else if (earlier.size() <= MOST_OF_A_KIND) {
      add(new Note("", what, row.preview(), row.number()));
    }
  }

  void ofRows(int first, int last, String what, String text) {
    var note = new Note("", what, text, first);
    note.last = last;
    add(note);
  }

  private void add(Note note) {
    List<Note> earlier = byKind.computeIfAbsent(note.what, what -> new ArrayList<>());
    if (earlier.size() <= MOST_OF_A_KIND) {
      boolean isLast = earlier.size() == MOST_OF_A_KIND;
      Note kept = isLast ? new Note("and others", note.what, "", note.first) : note;
      earlier.add(kept);
      notes.add(kept);
    }
  }

  private List<Note> sorted() {
    return notes.stream().sorted(Comparator.comparingInt(note -> note.first)).toList();
  }

  Table table() {
    List<Note> sorted = sorted();
    return Table.create(
        "Skipped and assumed",
        StringColumn.create("where", sorted.stream().map(Note::where)),
        StringColumn.create("what", sorted.stream().map(note -> note.what)),
        StringColumn.create("text", sorted.stream().map(note -> note.text)));
  }

  /** The notes on rows below this one, a line for each. */
  String below(int row) {
    return sorted().stream()
        .filter(note -> note.first > row)
        .map(note -> ("\n  " + note.where() + ": " + note.what + " " + note.text).stripTrailing())
        .collect(Collectors.joining());
  }
}
