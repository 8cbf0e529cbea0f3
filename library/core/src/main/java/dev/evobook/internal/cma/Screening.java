package dev.evobook.internal.cma;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Ranks a population while evaluating as little of it as it can: algorithm 1 of Hansen, "A Global
 * Surrogate Assisted CMA-ES" (2019). The samples that a {@link QuadraticModel} likes best are
 * evaluated in growing portions, until it ranks the latest solutions nearly as the fitness does.
 */
final class Screening implements Stateful {
  private static final double TRUSTED_AGREEMENT = 0.85;
  private static final double LONGEST_STEP = 100;
  private static final int FEWEST_SOLUTIONS = 4;
  private static final int FEWEST_COMPARED = 15;

  private final Domain domain;

  /** The finite solutions that the model is fitted to, newest first. */
  private EvaluatedRows known;

  /** The population that is being ranked, or null between two. */
  private @Nullable Matrix samples;

  /** Its rows: those that are told, and then the others from the most promising. */
  private Matrix queue = Backend.host().column();

  private EvaluatedRows told;

  /** How many rows will have been told after the next portion. */
  private int due;

  private @Nullable QuadraticModel model;

  Screening(Domain domain) {
    this.domain = domain;
    known = EvaluatedRows.empty(domain.schema());
    told = known;
  }

  /** Whether a population has been begun, and has no ranking yet. */
  boolean isOpen() {
    return samples != null;
  }

  /** Where the model expects the best fitness, or null if it cannot tell or expects a violation. */
  @Nullable Matrix optimum(Matrix scales) {
    if (known.size() < FEWEST_SOLUTIONS) {
      return null;
    }
    Matrix point = domain.clip(model().optimum(scales, LONGEST_STEP));
    return model().predict(point).violations().at(0) == 0 ? point : null;
  }

  void begin(Matrix population) {
    int size = population.rows();
    samples = population;
    queue = Backend.host().range(size);
    told = EvaluatedRows.empty(domain.schema());
    due = Math.min(size, 1 + Math.max(size / 50, FEWEST_SOLUTIONS - known.size()));
    sortWaitingRows();
  }

  /** The population, in which a user's edits have replaced the samples. */
  Matrix samples() {
    return Objects.requireNonNull(samples);
  }

  /** The rows to evaluate next. */
  Matrix portion() {
    return samples().takeRows(queue.rowRange(told.size(), due));
  }

  /** Learns from the portion, and says whether that is enough for a {@link #ranking}. */
  boolean learn(Matrix proposed, EvaluatedRows solutions) {
    int size = queue.rows();
    samples =
        samples().withRows(queue.rowRange(told.size(), due), proposed.toType(DataType.FLOAT64));
    told = told.concat(solutions);
    remember(solutions, size);
    // The model knows nothing of failures, so after one it cannot speak for the other rows.
    if (due == size || (isFinite(told).smallest() > 0 && agreement() >= TRUSTED_AGREEMENT)) {
      return true;
    }
    due = Math.min(size, (int) Math.ceil(1.5 * due));
    sortWaitingRows();
    return false;
  }

  /**
   * Ends the population, and gives its true evals if all are known, or else the model's for all.
   */
  EvaluatedRows ranking() {
    Matrix points = domain.repair(samples());
    samples = null;
    return told.size() == queue.rows() ? told.take(queue.order()) : model().predict(points);
  }

  /** Adds solutions to the model, and forgets the oldest beyond twice its terms. */
  void remember(EvaluatedRows solutions, int popsize) {
    Matrix order = solutions.order(0);
    EvaluatedRows all =
        solutions.take(order.rowsWhere(isFinite(solutions).take(order))).concat(known);
    int most =
        Math.max(popsize, 2 * QuadraticModel.richest(domain.length(), QuadraticModel.MOST_TERMS));
    known = newest(all, most);
    model = null;
  }

  private void sortWaitingRows() {
    if (known.size() > 0) {
      Matrix waiting = queue.rowRange(told.size(), queue.rows());
      Matrix order = model().predict(domain.repair(samples().takeRows(waiting))).order(0);
      queue = queue.rowRange(0, told.size()).concat(waiting.take(order));
    }
  }

  /** Kendall's tau between the model and the truth, on the newest solutions. */
  private double agreement() {
    EvaluatedRows truth =
        newest(known, (int) Math.max(FEWEST_COMPARED, Math.min(1.2 * due, 0.75 * queue.rows())));
    int count = truth.size();
    if (count < FEWEST_SOLUTIONS) {
      return 0;
    }
    Matrix real = comparisons(truth);
    Matrix expected = comparisons(model().predict(truth.values()));
    return real.mul(expected).sum() / Math.sqrt(real.abs().sum() * count * (count - 1));
  }

  /** For each pair of rows: 1 if the first is better, -1 if it is worse, and 0 if they tie. */
  private static Matrix comparisons(EvaluatedRows rows) {
    Matrix byViolation = signsOfDifferences(rows.violations());
    return byViolation.select(byViolation, signsOfDifferences(rows.costs(0)));
  }

  private static Matrix signsOfDifferences(Matrix column) {
    Matrix row = column.transpose();
    return column.less(row).sub(row.less(column));
  }

  private static Matrix isFinite(EvaluatedRows rows) {
    return QuadraticModel.targets(rows).isFinite().rowMinima();
  }

  private static EvaluatedRows newest(EvaluatedRows rows, int most) {
    return rows.size() <= most ? rows : rows.take(rows.backend().range(most));
  }

  private QuadraticModel model() {
    if (model == null) {
      model = new QuadraticModel(known);
    }
    return model;
  }

  @Override
  public void visit(State state) {
    known = known.visit(state.within("known"));
    told = told.visit(state.within("told"));
    samples = state.optionalMatrix("samples", samples);
    queue = state.column("queue", queue);
    due = state.integer("due", due);
    if (state.isRestoring()) {
      model = null;
    }
  }
}
