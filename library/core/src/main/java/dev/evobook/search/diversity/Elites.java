package dev.evobook.search.diversity;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.history.Tensor;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.EqualStretches;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.matrix.SharedRows;
import dev.evobook.internal.operator.Candidates;
import dev.evobook.internal.random.Rng;
import java.util.List;

/**
 * The best solution of each cell, in the order in which the cells were filled. Every field is
 * immutable and outlives the step, so earlier populations and statuses can share it.
 */
final class Elites {
  private final Schema schema;
  private final Cells cells;
  private SharedRows values;

  /** The elites' scores, with their features in the place of the values. */
  private EvaluatedRows scores;

  private Matrix cellOfRow;

  /** -1 for an empty cell. */
  private Matrix rowOfCell;

  Elites(Schema schema, Cells cells) {
    Backend backend = schema.backend();
    this.schema = schema;
    this.cells = cells;
    this.values = SharedRows.empty(backend, schema.length(), schema.dataType());
    this.scores =
        EvaluatedRows.empty(schema).withValues(Backend.host().filled(0, cells.features(), 0));
    this.cellOfRow = backend.filled(0, 1, 0).retain();
    this.rowOfCell = backend.filled(cells.count(), 1, -1).retain();
  }

  Cells cells() {
    return cells;
  }

  int size() {
    return scores.size();
  }

  /** The features of the elites, in their order. */
  Matrix features() {
    return scores.values();
  }

  boolean isEmpty() {
    return scores.size() == 0;
  }

  /**
   * Lets each solution take its cell if that is empty or holds a worse one.
   *
   * @return the cell of each, or -1 for one that failed or has no cell
   */
  Matrix offer(EvaluatedRows solutions, Matrix features) {
    Matrix counts =
        solutions.costs(0).less(Double.POSITIVE_INFINITY).max(Candidates.showTheWay(solutions));
    Matrix places = counts.select(cells.of(features, schema.dataType()), -1);
    Matrix order = places.order(solutions.keys(0).toArray(Matrix[]::new));
    Matrix leads =
        new EqualStretches(places.take(order)).starts().placedAt(order).mul(places.greater(-1));
    Matrix holders = rowOfCell.take(places.max(0));
    Matrix founders = leads.mul(holders.less(0)).nonzero();
    Matrix challengers = leads.mul(holders.greater(-1)).nonzero();
    EvaluatedRows batch = solutions.withValues(features);
    Matrix winners =
        challengers.rowsWhere(
            batch.take(challengers).beat(scores.take(holders.take(challengers)), 0));
    Matrix replaced = holders.take(winners);
    Matrix founded = places.take(founders);
    rowOfCell =
        rowOfCell.with(founded, schema.backend().range(founded.rows()).add(scores.size())).retain();
    cellOfRow = cellOfRow.concat(founded).retain();
    scores = scores.with(replaced, batch.take(winners)).concat(batch.take(founders)).retain();
    values =
        values.with(
            replaced, solutions.values().takeRows(winners), solutions.values().takeRows(founders));
    return places;
  }

  /** The values of elites drawn uniformly, with replacement. */
  Matrix drawValues(int count, Rng rng) {
    return values.take(new RandomColumns(schema.backend(), rng).below(count, scores.size()));
  }

  /** All elites. Later steps do not change the result. */
  EvaluatedRows population() {
    return scores.withValues(values);
  }

  /** Adds the measures of the archive, which count only feasible elites, and its arrays. */
  void describe(StatusEntries status, List<String> featureNames, double baseline) {
    Matrix feasible = scores.violations().not().nonzero();
    Matrix filled = cellOfRow.take(feasible);
    Matrix evals = scores.evals().take(feasible);
    Matrix gains = evals.sub(baseline).mul(-schema.sign(0));
    status.number("coverage", (double) filled.rows() / cells.count());
    status.number("qd_score", gains.greater(0).select(gains, 0).sum());
    status.number("qd_baseline", baseline);
    for (int feature = 0; feature < cells.features(); feature++) {
      status.number("coverage_of_" + featureNames.get(feature), cells.shareOfBins(feature, filled));
    }
    cells.describe(status);
    Matrix grid = schema.backend().filled(cells.count(), 1, Double.NaN).with(filled, evals);
    status.array("archive_evals", Tensor.of(grid, cells.shape()));
    // Lazy arrays stay out of the snapshots when they are large.
    Matrix rows = rowOfCell;
    Matrix features = scores.values();
    status.array("archive_rows", Tensor.lazy(() -> rows, cells.shape()));
    status.array("elite_features", Tensor.lazy(() -> features, scores.size(), cells.features()));
  }

  /** Passes the grid and the elites through a checkpoint, as {@link State#matrix} does. */
  Elites visit(State state) {
    Cells grid = cells.visit(state);
    EvaluatedRows solutions = population().visit(state);
    Matrix features = state.matrix("features", scores.values());
    if (!state.isRestoring()) {
      return this;
    }
    Elites restored = new Elites(schema, grid);
    restored.offer(solutions, features);
    return restored;
  }
}
