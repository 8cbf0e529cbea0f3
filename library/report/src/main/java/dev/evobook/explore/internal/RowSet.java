package dev.evobook.explore.internal;

import com.google.gson.annotations.SerializedName;
import dev.evobook.internal.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The rows that an explorer shows, by column. Cells are read from their source when asked for. */
final class RowSet {
  static final int MOST_OF_A_KIND = 200;
  static final int FEASIBLE = 0;
  static final int INFEASIBLE = 1;
  static final int FAILED = 2;
  static final int NOT_EVALUATED = 3;

  /** Where not all can be shown, the room is better spent on rows. */
  static final int FIRST_OF_TOO_MANY = 50;

  private static final int LONGEST_TEXT = 300;

  /** What a column is to the views. */
  enum Role {
    @SerializedName("id")
    ID,
    /** Tells rows apart where their ids do not. */
    @SerializedName("key")
    KEY,
    /** Counts the evaluations, where ids also went to solutions that cost none. */
    @SerializedName("ordinal")
    ORDINAL,
    @SerializedName("step")
    STEP,
    @SerializedName("group")
    GROUP,
    @SerializedName("variable")
    VARIABLE,
    @SerializedName("objective")
    OBJECTIVE,
    @SerializedName("constraint")
    CONSTRAINT,
    @SerializedName("output")
    OUTPUT,
    @SerializedName("violation")
    VIOLATION,
    @SerializedName("state")
    STATE,
    /** Filled in by the script, since the front changes with the step. */
    @SerializedName("front")
    FRONT,
    @SerializedName("detail")
    DETAIL
  }

  /** The sign makes lower better. Where there are choices, a value is the index of one. */
  record Heading(
      String name,
      String label,
      Role role,
      int sign,
      boolean log,
      @Nullable List<String> choices,
      @Nullable String rule,
      @Nullable Double limit) {
    static Heading of(String name, Role role) {
      return new Heading(name, name, role, 1, false, null, null, null);
    }

    Heading withChoices(List<String> names) {
      return new Heading(
          name,
          label,
          role,
          sign,
          log,
          names.stream().map(RowSet::shortened).toList(),
          rule,
          limit);
    }
  }

  /**
   * A column of texts has no numbers until its rows are known, and then the texts become choices.
   */
  record RowColumn(
      Heading heading,
      IntToDoubleFunction numbers,
      @Nullable IntFunction<@Nullable String> texts) {}

  private final int size;
  private final String noun;
  private final List<RowColumn> columns = new ArrayList<>();
  private final Set<String> names = new HashSet<>();
  private final List<String> notes = new ArrayList<>();

  RowSet(int size, String noun) {
    this.size = size;
    this.noun = noun;
  }

  /** On one line, and of a length that cannot fill the page. */
  static String shortened(String text) {
    String start = text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT - 1) + "…" : text;
    return start.replaceAll("\\p{Cntrl}", " ");
  }

  int size() {
    return size;
  }

  /** What one row is called. */
  String noun() {
    return noun;
  }

  List<RowColumn> columns() {
    return columns;
  }

  List<RowColumn> columns(Role... roles) {
    return columns.stream().filter(c -> Arrays.asList(roles).contains(c.heading().role())).toList();
  }

  /** Sentences about what was left out. */
  List<String> notes() {
    return notes;
  }

  /** How many of these get a column; if not all, a note says so. */
  int limit(List<?> all, String what) {
    if (all.size() <= MOST_OF_A_KIND) {
      return all.size();
    }
    notes.add(
        "Only the first "
            + FIRST_OF_TOO_MANY
            + " of "
            + Text.count(all.size(), what)
            + " are shown.");
    return FIRST_OF_TOO_MANY;
  }

  void add(Heading heading, IntToDoubleFunction numbers) {
    columns.add(new RowColumn(unique(heading), numbers, null));
  }

  void addTexts(Heading heading, IntFunction<@Nullable String> texts) {
    columns.add(new RowColumn(unique(heading), row -> Double.NaN, texts));
  }

  /**
   * Gives the column of this name numbers where it has none. If it is not there, it becomes an
   * output.
   */
  void fillGaps(String name, IntToDoubleFunction numbers) {
    if (!names.contains(name)) {
      add(Heading.of(name, Role.OUTPUT), numbers);
      return;
    }
    columns.replaceAll(
        column ->
            !column.heading().name().equals(name)
                ? column
                : new RowColumn(
                    column.heading(),
                    row -> {
                      double own = column.numbers().applyAsDouble(row);
                      return Double.isNaN(own) ? numbers.applyAsDouble(row) : own;
                    },
                    column.texts()));
  }

  /** The first column of a name keeps it. */
  private Heading unique(Heading given) {
    String suffix = "";
    for (int copy = 2; !names.add(shortened(given.name()) + suffix); copy++) {
      suffix = " (" + copy + ")";
    }
    return new Heading(
        shortened(given.name()) + suffix,
        shortened(given.label()) + suffix,
        given.role(),
        given.sign(),
        given.log(),
        given.choices(),
        given.rule(),
        given.limit());
  }

  /**
   * These rows in the other's columns, or null if they have a column that it lacks or cannot go on
   * counting.
   */
  @Nullable RowSet within(List<RowColumn> layout) {
    RowSet aligned = new RowSet(size, noun);
    aligned.notes.addAll(notes);
    for (RowColumn wanted : layout) {
      aligned.columns.add(
          columns.stream()
              .filter(
                  own ->
                      own.heading().equals(wanted.heading())
                          && (own.texts() == null) == (wanted.texts() == null))
              .findFirst()
              .orElse(blank(wanted)));
    }
    boolean counted = aligned.columns(Role.ORDINAL).size() == columns(Role.ORDINAL).size();
    return counted && aligned.columns.containsAll(columns) ? aligned : null;
  }

  /** The column without its cells, which would keep their source in memory. */
  static RowColumn blank(RowColumn column) {
    return new RowColumn(
        column.heading(), row -> Double.NaN, column.texts() == null ? null : row -> null);
  }
}
