package dev.evobook.table;

import dev.evobook.study.Run;
import dev.evobook.study.StudyResults;
import java.util.List;
import java.util.function.ToDoubleFunction;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A study's runs, and their summary. */
final class StudyTables {
  private StudyTables() {}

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

  static Table summary(StudyResults results, double precision) {
    if (!(precision >= 0)) {
      throw new IllegalArgumentException("A precision is 0 or more, not " + precision + ".");
    }
    List<Pair> pairs =
        results.problems().stream()
            .flatMap(p -> results.searchers().stream().map(searcher -> new Pair(p, searcher)))
            .toList();
    Table table =
        Table.create(
            "Summary",
            StringColumn.create("problem", pairs.stream().map(Pair::problem)),
            StringColumn.create("searcher", pairs.stream().map(Pair::searcher)),
            IntColumn.create(
                "runs", pairs.stream().mapToInt(p -> results.runs(p.problem, p.searcher).size())),
            column("median", pairs, p -> results.finalQuantile(p.problem, p.searcher, 0.5)),
            column("q1", pairs, p -> results.finalQuantile(p.problem, p.searcher, 0.25)),
            column("q3", pairs, p -> results.finalQuantile(p.problem, p.searcher, 0.75)));
    if (results.problems().stream().anyMatch(problem -> results.optimum(problem).isPresent())) {
      var solved = IntColumn.create("solved");
      var runningTime = DoubleColumn.create("ert");
      for (Pair p : pairs) {
        if (results.optimum(p.problem).isPresent()) {
          solved.append(results.successes(p.problem, p.searcher, precision));
          runningTime.append(results.expectedRunningTime(p.problem, p.searcher, precision));
        } else {
          solved.appendMissing();
          runningTime.appendMissing();
        }
      }
      table.addColumns(solved, runningTime);
    }
    var best = BooleanColumn.create(Typeset.BEST);
    var pValues = DoubleColumn.create("p_holm");
    for (Pair p : pairs) {
      List<String> leaders = results.best(p.problem, precision);
      String leader = leaders.isEmpty() ? p.searcher : leaders.get(0);
      best.append(leaders.contains(p.searcher));
      pValues.append(results.pValue(p.problem, p.searcher, leader, precision));
    }
    return table.addColumns(pValues, best);
  }

  private static <T> DoubleColumn column(String name, List<T> rows, ToDoubleFunction<T> value) {
    return DoubleColumn.create(name, rows.stream().mapToDouble(value).toArray());
  }
}
