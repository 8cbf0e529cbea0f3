package dev.evobook.chart;

import dev.evobook.chart.internal.figure.Series;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;
import java.util.List;
import tech.tablesaw.api.Table;

/** Small problems and searches for the chart tests. */
final class Searches {
  private Searches() {}

  static Problem sphere(int length) {
    return Problem.minimize(Fitness.plain(x -> Arrays.stream(x).map(v -> v * v).sum()))
        .solutionLength(length)
        .initialBounds(1, 3)
        .seed(1)
        .build();
  }

  static Snes snes(Problem problem, int steps) {
    Snes snes = Snes.on(problem).stdevInit(1.0).popsize(10).build();
    snes.run(steps);
    return snes;
  }

  /** A batch whose evals are the given rows. */
  static SolutionBatch withEvals(List<Sense> senses, double[]... evals) {
    Problem problem =
        Problem.of(senses, Fitness.plainVector(x -> x))
            .solutionLength(senses.size())
            .initialBounds(0, 1)
            .build();
    SolutionBatch batch = problem.batchOf(evals);
    batch.setEvals(evals);
    return batch;
  }

  /** One column of one series of a chart's data. */
  static double[] data(Chart chart, String series, String column) {
    Table table = chart.data();
    return table
        .where(table.stringColumn("series").isEqualTo(series))
        .doubleColumn(column)
        .asDoubleArray();
  }

  /** The names of the series in each panel. */
  static List<List<String>> panels(Chart chart) {
    return chart.figure().panels().stream()
        .map(p -> p.series().stream().map(Series::name).toList())
        .toList();
  }
}
