package dev.evobook.table;

import dev.evobook.study.MeanRanks;
import dev.evobook.study.Run;
import dev.evobook.study.StudyResults;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A study's runs, their summary, and the searchers side by side. */
final class StudyTables {
  static final String SUMMARY = "Summary";
  static final String COMPARISON = "Comparison";
  static final String TALLY = "Wins/ties/losses";

  private static final Map<String, String> HEADINGS =
      Map.of(
          "q1", "Q₁",
          "q3", "Q₃",
          "ert", "ERT",
          "solved_at", "Solved at",
          "stopped", "Stopped early",
          "a12", "A₁₂",
          "p_holm", "p (Holm)");

  private static final double SIGNIFICANCE = 0.05;

  private StudyTables() {}

  /** What a document prints above a column. */
  static String heading(String column) {
    return HEADINGS.getOrDefault(
        column,
        column.isEmpty()
            ? ""
            : column.substring(0, 1).toUpperCase(Locale.ROOT) + column.substring(1));
  }

  static Table runs(StudyResults results) {
    List<Run> runs = results.runs();
    return Table.create(
        "Runs",
        StringColumn.create("problem", runs.stream().map(Run::problem)),
        StringColumn.create("searcher", runs.stream().map(Run::searcher)),
        LongColumn.create("seed", runs.stream().mapToLong(Run::seed)),
        LongColumn.create("evaluations", runs.stream().mapToLong(Run::evaluations)),
        column("seconds", runs, Run::seconds),
        column("value", runs, Run::finalValue));
  }

  private record Pair(String problem, String searcher) {}

  static Table summary(StudyResults results) {
    double precision = results.precision();
    List<Pair> pairs =
        results.problems().stream()
            .flatMap(p -> results.searchers().stream().map(searcher -> new Pair(p, searcher)))
            .toList();
    Function<Pair, List<Run>> runs = p -> results.runs(p.problem, p.searcher);
    Table table =
        Table.create(
            SUMMARY + "\n" + rule(results),
            StringColumn.create("problem", pairs.stream().map(Pair::problem)),
            StringColumn.create("searcher", pairs.stream().map(Pair::searcher)),
            IntColumn.create("runs", pairs.stream().map(runs).mapToInt(List::size)),
            column("median", pairs, p -> results.finalQuantile(p.problem, p.searcher, 0.5)),
            column("q1", pairs, p -> results.finalQuantile(p.problem, p.searcher, 0.25)),
            column("q3", pairs, p -> results.finalQuantile(p.problem, p.searcher, 0.75)));
    if (knowsAnOptimum(results)) {
      table.addColumns(successes(results, pairs));
    }
    if (results.runs().stream().anyMatch(Run::stoppedEarly)) {
      table.addColumns(
          IntColumn.create(
              "stopped",
              pairs.stream()
                  .mapToInt(p -> (int) runs.apply(p).stream().filter(Run::stoppedEarly).count())));
    }
    var best = BooleanColumn.create(Typeset.BEST);
    var effects = DoubleColumn.create("a12");
    var pValues = DoubleColumn.create("p_holm");
    for (Pair p : pairs) {
      List<String> leaders = results.best(p.problem, precision);
      String leader = leaders.isEmpty() ? p.searcher : leaders.get(0);
      best.append(leaders.contains(p.searcher));
      effects.append(
          leader.equals(p.searcher)
              ? Double.NaN
              : results.effectSize(p.problem, p.searcher, leader));
      pValues.append(results.pValue(p.problem, p.searcher, leader, precision));
    }
    return table.addColumns(effects, pValues, best);
  }

  private static Column<?>[] successes(StudyResults results, List<Pair> pairs) {
    var solved = IntColumn.create("solved");
    var runningTime = DoubleColumn.create("ert");
    var solvedAt = DoubleColumn.create("solved_at");
    for (Pair p : pairs) {
      if (results.optimum(p.problem).isPresent()) {
        solved.append(results.successes(p.problem, p.searcher, results.precision()));
        runningTime.append(results.expectedRunningTime(p.problem, p.searcher, results.precision()));
        solvedAt.append(results.solvedAt(p.problem, p.searcher));
      } else {
        List.of(solved, runningTime, solvedAt).forEach(Column::appendMissing);
      }
    }
    return new Column<?>[] {solved, runningTime, solvedAt};
  }

  static Table comparison(StudyResults results, String baseline) {
    results.runs(results.problems().get(0), baseline); // refuses an unknown name
    MeanRanks ranks = results.meanRanks();
    var names = new ColumnNames();
    List<String> rows = new ArrayList<>(results.problems());
    rows.addAll(List.of(TALLY, "Mean rank"));
    Table table =
        Table.create(
            COMPARISON + "\n" + legend(results, baseline, ranks),
            StringColumn.create(names.claim("problem"), rows));
    for (String searcher : results.searchers()) {
      var cells = StringColumn.create(names.claim(searcher));
      List<String> signs = new ArrayList<>();
      for (String problem : results.problems()) {
        String sign = sign(results, problem, searcher, baseline);
        boolean best = results.best(problem, results.precision()).contains(searcher);
        cells.append((median(results, problem, searcher) + (best ? "* " : " ") + sign).strip());
        signs.add(sign);
      }
      List<String> tally =
          List.of("+", "=", "−").stream().map(s -> "" + Collections.frequency(signs, s)).toList();
      cells.append(searcher.equals(baseline) ? "" : String.join("/", tally));
      cells.append(
          ranks.problems() == 0 ? "" : String.format(Locale.ROOT, "%.2f", ranks.of(searcher)));
      table.addColumns(cells);
    }
    return table;
  }

  /** The error that is left, or in brackets the evaluations after which there was none. */
  private static String median(StudyResults results, String problem, String searcher) {
    double solvedAt = results.solvedAt(problem, searcher);
    if (Double.isFinite(solvedAt)) {
      return "(" + (long) solvedAt + ")";
    }
    ToDoubleFunction<String> shown =
        name -> {
          double median = results.finalQuantile(problem, name, 0.5);
          var optimum = results.optimum(problem);
          return optimum.isPresent() ? Math.abs(median - optimum.getAsDouble()) : median;
        };
    double value = shown.applyAsDouble(searcher);
    double[] row = results.searchers().stream().mapToDouble(shown).toArray();
    return Double.isNaN(value) ? "" : Typeset.rounded(value, NumberText.digitsFor(row));
  }

  private static String sign(
      StudyResults results, String problem, String searcher, String baseline) {
    double p = results.pValue(problem, searcher, baseline, results.precision());
    if (Double.isNaN(p)) {
      return "";
    }
    return p >= SIGNIFICANCE
        ? "="
        : results.effectSize(problem, searcher, baseline) > 0.5 ? "+" : "−";
  }

  private static String rule(StudyResults results) {
    return "The best searcher has the best median"
        + (knowsAnOptimum(results)
            ? ". Within "
                + NumberText.rounded(results.precision(), 3)
                + " of the optimum a problem is solved, and the median that gets there first is the best."
            : " of the final values.");
  }

  private static String legend(StudyResults results, String baseline, MeanRanks ranks) {
    String cells =
        knowsAnOptimum(results)
            ? "Median distance from the optimum, where that is known, or in brackets the evaluations until it was solved. "
            : "";
    String friedman =
        Double.isNaN(ranks.pValue())
            ? ""
            : " Friedman's test of the ranks gives p = "
                + NumberText.rounded(ranks.pValue(), 2)
                + ".";
    return cells
        + rule(results)
        + " It is starred or bold. +, = and − are wins, ties and losses against "
        + baseline
        + " (rank-sum test, Holm's correction, 5%)."
        + friedman;
  }

  private static boolean knowsAnOptimum(StudyResults results) {
    return results.problems().stream().anyMatch(problem -> results.optimum(problem).isPresent());
  }

  private static <T> DoubleColumn column(String name, List<T> rows, ToDoubleFunction<T> value) {
    return DoubleColumn.create(name, rows.stream().mapToDouble(value).toArray());
  }
}
