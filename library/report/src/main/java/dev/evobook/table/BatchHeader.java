package dev.evobook.table;

import dev.evobook.table.BatchColumns.Name;
import dev.evobook.table.Cell.Kind;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where in a sheet a batch's columns are.
 *
 * @param twice a column that has the same name as another, or -1
 */
record BatchHeader(Sheet sheet, SheetRow row, Map<Name, Integer> positions, int twice) {
  private static final int ROWS_SEARCHED = 1000;
  private static final Pattern IGNORED = Pattern.compile("^'|^# |[\\s_-]");

  /** Digits alone in brackets number a name that was taken. */
  private static final Pattern UNIT =
      Pattern.compile("(?s)(?<=\\S) ?[(\\[](?!\\d+\\)$)(.{1,40})[)\\]]$");

  /** The row that has most of the expected names; of equals, the first that is no comment. */
  static BatchHeader find(Sheet sheet, BatchColumns columns, ReadOptions options) {
    Integer chosen = options.headerRow;
    if (chosen != null && chosen == 0) {
      return new BatchHeader(sheet, Header.none(0), Map.of(), -1);
    }
    Stream<SheetRow> candidates =
        chosen != null
            ? Stream.of(Header.chosen(sheet, chosen))
            : Stream.of(sheet.rows, sheet.comments).flatMap(r -> r.stream().limit(ROWS_SEARCHED));
    BatchHeader best =
        candidates
            .map(row -> match(sheet, row, columns))
            .max(Comparator.comparingInt(header -> header.positions().size()))
            .orElseThrow();
    if (best.positions().isEmpty() && chosen == null) {
      return best;
    }
    // The names were found in any reading of the line; now they must stand above their columns.
    return matchAsIs(
        sheet, new Header(sheet).fitted(Header.chosen(sheet, best.row.number())), columns);
  }

  private static BatchHeader match(Sheet sheet, SheetRow row, BatchColumns columns) {
    // A row with a few words among many numbers cannot name the variables.
    if (2 * row.count(Kind::isText) < Math.min(row.filled(), columns.variables.size())
        && !row.isQuoted(0)) {
      return new BatchHeader(sheet, row, Map.of(), -1);
    }
    return HeaderSplits.all(sheet, row)
        .map(names -> matchAsIs(sheet, names, columns))
        .max(Comparator.comparingInt(header -> header.positions().size()))
        .orElseThrow();
  }

  /** Exact names first, so that variables t and T each find their own column. */
  private static BatchHeader matchAsIs(Sheet sheet, SheetRow row, BatchColumns columns) {
    Map<Name, Integer> positions = new HashMap<>();
    List<Name> essential = columns.essential();
    List<Name> names = Stream.concat(essential.stream(), columns.details().stream()).toList();
    assign(row, names, positions, Name::label, text -> text);
    assign(row, essential, positions, Name::given, text -> text);
    assign(row, names, positions, Name::label, BatchHeader::loose);
    assign(row, essential, positions, Name::given, BatchHeader::loose);
    Set<String> known = looseNames(essential.stream().filter(positions::containsKey));
    Set<String> open = looseNames(essential.stream().filter(name -> !positions.containsKey(name)));
    assign(row, essential, positions, Name::given, BatchHeader::withoutUnit);
    assign(row, essential, positions, Name::given, text -> loose(withoutUnit(text)));
    Set<Integer> used = new HashSet<>(positions.values());
    int twice =
        IntStream.range(0, row.extent())
            .filter(c -> !used.contains(c))
            .filter(
                c ->
                    known.contains(loose(row.text(c)))
                        || open.contains(loose(withoutUnit(row.text(c)))))
            .findFirst()
            .orElse(-1);
    return new BatchHeader(sheet, row, positions, twice);
  }

  private static Set<String> looseNames(Stream<Name> names) {
    return names.map(name -> loose(name.label())).collect(Collectors.toSet());
  }

  private static void assign(
      SheetRow row,
      List<Name> names,
      Map<Name, Integer> positions,
      Function<Name, String> spelling,
      UnaryOperator<String> simplify) {
    Set<Integer> used = new HashSet<>(positions.values());
    Map<String, Integer> free = new HashMap<>();
    for (int c = 0; c < row.extent(); c++) {
      if (!used.contains(c)) {
        free.putIfAbsent(simplify.apply(row.text(c)), c);
      }
    }
    for (Name name : names) {
      positions.computeIfAbsent(name, n -> free.remove(simplify.apply(spelling.apply(n))));
    }
  }

  /** Without letter case, word separators, and the signs that tools put before a name. */
  static String loose(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return IGNORED.matcher(plain).replaceAll("");
  }

  static String withoutUnit(String text) {
    return UNIT.matcher(text).replaceFirst("");
  }

  /** Whether a variable's column names a unit that is not the variable's. */
  boolean hasOtherUnit(Name name) {
    String text = row.text(position(name));
    Matcher unit = UNIT.matcher(text);
    return !name.unit().isEmpty()
        && !text.equals(name.label())
        && !loose(text).equals(loose(name.given()))
        && unit.find()
        && !plainUnit(unit.group(1)).equals(plainUnit(name.unit()));
  }

  /** Letter case tells mW from MW, unless a program has put the whole header in one case. */
  private String plainUnit(String unit) {
    String plain = Normalizer.normalize(unit, Normalizer.Form.NFKC).replaceAll("[\\s_^]", "");
    String all = String.join("", row.texts());
    boolean oneCase = all.equals(all.toUpperCase(Locale.ROOT));
    return oneCase ? plain.toUpperCase(Locale.ROOT) : plain;
  }

  /** The column of this name, or -1. */
  int position(Name name) {
    return positions.getOrDefault(name, -1);
  }

  /** What the row has, for a message about what it lacks. */
  String found() {
    List<String> names = row.texts().stream().filter(name -> !name.isEmpty()).toList();
    return names.isEmpty()
        ? "It has no header."
        : "Row " + row.number() + " has " + ColumnNames.some(names) + ".";
  }
}
