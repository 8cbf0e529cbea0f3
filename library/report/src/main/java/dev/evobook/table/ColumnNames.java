package dev.evobook.table;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Tablesaw ignores case in names, so after {@code t}, {@code T} has to become {@code T (2)}. */
final class ColumnNames {
  private final Set<String> taken = new HashSet<>();

  String claim(String wanted) {
    String name = wanted.strip();
    for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
      name = wanted.strip() + " (" + n + ")";
    }
    return name;
  }
}
