package dev.evobook.table;

import dev.evobook.table.BatchColumns.Name;
import dev.evobook.table.Sheet.Row;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where in a sheet a batch's columns are.
 *
 * @param twice a column that has the same name as another, or -1
 */
record BatchHeader(Sheet sheet, Row row, Map<Name, Integer> positions, int twice) {
  private static final int ROWS_SEARCHED = 200;

  /** The row that has most of the expected names; of equals, the first. */
  static BatchHeader find(Sheet sheet, BatchColumns columns, @Nullable Row chosen) {
    List<Row> candidates = chosen != null ? List.of(chosen) : sheet.rows();
    return candidates.stream()
        .limit(ROWS_SEARCHED)
        .map(row -> match(sheet, row, columns))
        .max(Comparator.comparingInt(header -> header.positions().size()))
        .orElseThrow();
  }

  /** Exact names first, so that variables t and T each find their own column. */
  private static BatchHeader match(Sheet sheet, Row row, BatchColumns columns) {
    Map<Name, Integer> positions = new HashMap<>();
    if (row.cells().stream().allMatch(cell -> cell.isNumber() || cell.isEmpty())) {
      return new BatchHeader(sheet, row, positions, -1);
    }
    List<Name> names = columns.all();
    assign(row, names, positions, Name::label, text -> text);
    assign(row, names, positions, Name::given, text -> text);
    assign(row, names, positions, Name::label, BatchHeader::loose);
    Set<Integer> used = new HashSet<>(positions.values());
    Set<String> known = names.stream().map(n -> loose(n.label())).collect(Collectors.toSet());
    int twice =
        IntStream.range(0, row.cells().size())
            .filter(c -> !used.contains(c) && known.contains(loose(row.cell(c).text())))
            .findFirst()
            .orElse(-1);
    return new BatchHeader(sheet, row, positions, twice);
  }

  private static void assign(
      Row row,
      List<Name> names,
      Map<Name, Integer> positions,
      Function<Name, String> spelling,
      UnaryOperator<String> simplify) {
    Set<Integer> used = new HashSet<>(positions.values());
    Map<String, Integer> free = new HashMap<>();
    for (int c = 0; c < row.cells().size(); c++) {
      if (!used.contains(c)) {
        free.putIfAbsent(simplify.apply(row.cell(c).text()), c);
      }
    }
    for (Name name : names) {
      positions.computeIfAbsent(name, n -> free.remove(simplify.apply(spelling.apply(n))));
    }
  }

  /** Without letter case, word separators, and the signs that tools put before a name. */
  static String loose(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("^'|^# |[\\s_-]", "");
  }

  /** The column of this name, or -1. */
  int position(Name name) {
    return positions.getOrDefault(name, -1);
  }
}
