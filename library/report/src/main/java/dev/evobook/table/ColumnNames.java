package dev.evobook.table;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Tablesaw ignores case in names, so after {@code t}, {@code T} has to become {@code T (2)}. */
final class ColumnNames {
  private static final int NAMES_SHOWN = 8;

  /** Each name that is taken, with the last number that was tried after it. */
  private final Map<String, Integer> taken = new HashMap<>();

  String claim(String wanted) {
    String name = wanted.strip();
    String key = name.toLowerCase(Locale.ROOT);
    while (taken.putIfAbsent(name.toLowerCase(Locale.ROOT), 1) != null) {
      name = wanted.strip() + " (" + taken.merge(key, 1, Integer::sum) + ")";
    }
    return name;
  }

  /** Adds a column with a claimed name. {@code addColumns} would compare it with every other. */
  static void add(Table table, Column<?> column) {
    table.internalAddWithoutValidation(column);
  }

  /** The first few names, for a message. */
  static String some(List<String> names) {
    String first = String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size())));
    return names.size() > NAMES_SHOWN
        ? first + " and " + (names.size() - NAMES_SHOWN) + " more"
        : first;
  }
}
