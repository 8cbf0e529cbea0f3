package dev.evobook.search.diversity;

import dev.evobook.internal.array.Backend;
import dev.evobook.internal.array.HostMatrix;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.record.Entries;
import dev.evobook.internal.record.Tensor;
import dev.evobook.internal.state.State;
import dev.evobook.internal.store.Schema;
import dev.evobook.internal.store.Scored;
import dev.evobook.ranking.Sense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The best solution of each cell, in the order in which the cells were first filled. Each has an
 * immutable row of its own on the Java heap, so that a step writes only the rows that changed, and
 * earlier populations share the others.
 */
final class Elites {
  private final Schema schema;
  private final Cells cells;
  private final int[] rowOfCell;
  private final List<Elite> elites = new ArrayList<>();

  private static final class Elite {
    final int cell;
    final Scored solution;
    final double[] features;
    final double eval;
    final long id;

    Elite(int cell, Scored solution, double[] features) {
      this.cell = cell;
      this.solution = solution;
      this.features = features;
      this.eval = solution.eval(0, 0);
      this.id = solution.id(0);
    }
  }

  Elites(Schema schema, Cells cells) {
    this.schema = schema;
    this.cells = cells;
    this.rowOfCell = new int[cells.count()];
    Arrays.fill(rowOfCell, -1);
  }

  Cells cells() {
    return cells;
  }

  boolean isEmpty() {
    return elites.isEmpty();
  }

  /**
   * Lets each solution take its cell if that is empty or holds a worse one.
   *
   * @return the cell of each, or -1 for one that failed or has no cell
   */
  int[] offer(Scored solutions, double[][] features) {
    Scored batch =
        new Scored(
            schema,
            solutions.values().toHost(),
            solutions.evals(0),
            excessOf(List.of(solutions)),
            IntStream.range(0, solutions.size()).mapToLong(solutions::id).toArray());
    int[] places = new int[batch.size()];
    for (int row = 0; row < places.length; row++) {
      int cell = batch.cost(row, 0) < Double.POSITIVE_INFINITY ? cells.of(features[row]) : -1;
      places[row] = cell;
      if (cell < 0) {
        continue;
      }
      if (rowOfCell[cell] < 0) {
        rowOfCell[cell] = elites.size();
        elites.add(new Elite(cell, batch.take(row), features[row]));
      } else if (batch.beats(row, elites.get(rowOfCell[cell]).solution, 0, 0)) {
        elites.set(rowOfCell[cell], new Elite(cell, batch.take(row), features[row]));
      }
    }
    return places;
  }

  /** Elites drawn uniformly, with replacement. */
  Scored draw(int count, Rng rng) {
    return join(
        Stream.generate(() -> elites.get(rng.nextInt(elites.size()))).limit(count).toList());
  }

  /** The values of {@link #draw}, on the problem's device. */
  Matrix drawValues(int count, Rng rng) {
    return schema.backend().place(draw(count, rng).values());
  }

  /** All elites. Later steps do not change the result. */
  Scored population() {
    return join(List.copyOf(elites));
  }

  /** Adds the measures of the archive, which count only feasible elites, and its arrays. */
  void describe(Entries status, List<String> featureNames, double baseline) {
    List<Elite> all = List.copyOf(elites);
    List<Elite> feasible =
        schema.constraints() == 0
            ? all
            : all.stream().filter(elite -> elite.solution.violation(0) == 0).toList();
    double sign = schema.senses().get(0) == Sense.MAX ? 1 : -1;
    double score = 0;
    int[] filled = new int[feasible.size()];
    for (int i = 0; i < filled.length; i++) {
      filled[i] = feasible.get(i).cell;
      double gain = sign * (feasible.get(i).eval - baseline);
      score += gain > 0 ? gain : 0;
    }
    status.number("coverage", (double) filled.length / cells.count());
    status.number("qd_score", score);
    status.number("qd_baseline", baseline);
    for (int feature = 0; feature < cells.features(); feature++) {
      status.number("coverage_of_" + featureNames.get(feature), cells.shareOfBins(feature, filled));
    }
    status.array(
        "feature_bounds", Tensor.of(Backend.host().row(cells.bounds()), cells.features(), 2));
    status.array(
        "archive_evals",
        Tensor.of(byCell(feasible, Double.NaN, row -> feasible.get(row).eval), cells.shape()));
    status.array("archive_rows", Tensor.lazy(() -> byCell(all, -1, row -> row), cells.shape()));
    status.array(
        "elite_features", Tensor.lazy(() -> featuresOf(all), all.size(), cells.features()));
  }

  /** Passes the grid and the elites through a checkpoint, as {@link State#matrix} does. */
  Elites visit(State state) {
    Cells grid = cells.visit(state);
    Scored solutions = population().visit(state.onHost());
    Matrix features = state.onHost().matrix("features", featuresOf(elites));
    if (!state.isRestoring()) {
      return this;
    }
    Elites restored = new Elites(schema, grid);
    restored.offer(solutions, features.toHost().toRows());
    return restored;
  }

  private Matrix byCell(List<Elite> some, double empty, IntToDoubleFunction ofRow) {
    double[] grid = new double[cells.count()];
    Arrays.fill(grid, empty);
    for (int row = 0; row < some.size(); row++) {
      grid[some.get(row).cell] = ofRow.applyAsDouble(row);
    }
    return Backend.host().row(grid);
  }

  private Matrix featuresOf(List<Elite> some) {
    return HostMatrix.wrap(
        some.size(),
        cells.features(),
        some.stream().flatMapToDouble(elite -> Arrays.stream(elite.features)).toArray());
  }

  private Scored join(List<Elite> some) {
    return Scored.deferred(
        schema,
        () -> valuesOf(some),
        some.stream().mapToDouble(elite -> elite.eval).toArray(),
        excessOf(
            schema.constraints() == 0
                ? List.of()
                : some.stream().map(elite -> elite.solution).toList()),
        some.stream().mapToLong(elite -> elite.id).toArray());
  }

  private HostMatrix valuesOf(List<Elite> some) {
    HostMatrix values = HostMatrix.allocate(some.size(), schema.length(), schema.dataType());
    for (int row = 0; row < some.size(); row++) {
      values.writeRows(new int[] {row}, some.get(row).solution.values());
    }
    return values;
  }

  private double[] excessOf(List<Scored> parts) {
    int count = schema.constraints();
    DoubleStream.Builder excess = DoubleStream.builder();
    for (Scored part : parts) {
      for (int i = 0; i < part.size() * count; i++) {
        excess.add(part.excess(i / count, i % count));
      }
    }
    return excess.build().toArray();
  }
}
