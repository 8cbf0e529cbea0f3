package dev.evobook.internal.cma;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.SampleRecipe;
import dev.evobook.internal.memory.Reclaimer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The correlation matrix C of a Gaussian, with its symmetric root. Updates are only gathered, and
 * take effect in {@link #decompose}, so that a step's one costly operation is to shape its noise.
 */
final class Correlations implements Stateful {
  /** Beyond this ratio of eigenvalues the smallest is lost in rounding. */
  static final double LARGEST_CONDITION = 1e14;

  /** A smallest eigenvalue that falls to less than this share of itself is overcorrected. */
  private static final double DEEPEST_FALL = 0.05;

  /**
   * Larger matrices stay with the engine, which spares a copy in each step and a far larger heap.
   */
  private static final int LONGEST_ON_HEAP = 500;

  /** About as many square matrices as a decomposition makes at once. */
  private static final long SPARE_SQUARES = 6;

  private final Backend backend;

  /** Where the square matrices are. */
  private final Backend squares;

  private final List<Matrix> gatheredRows = new ArrayList<>();
  private final List<Matrix> gatheredWeights = new ArrayList<>();
  private double decay;
  private Matrix matrix;
  private Matrix root;
  private Matrix axes;
  private Matrix lengths;

  Correlations(Backend backend, int length) {
    this.backend = backend;
    squares = backend == Backend.host() && length > LONGEST_ON_HEAP ? Backend.engine() : backend;
    matrix = squares.identity(length).retain();
    root = matrix;
    axes = matrix;
    lengths = backend.filled(1, length, 1);
  }

  Matrix matrix() {
    return matrix;
  }

  /** The roots of the eigenvalues, as a rising row. */
  Matrix lengths() {
    return lengths;
  }

  double axisRatio() {
    return lengths.at(lengths.cols() - 1) / lengths.at(0);
  }

  /** Gives rows of standard noise these correlations. */
  Matrix shape(Matrix noise) {
    return squares == backend
        ? SampleRecipe.product(noise, root)
        : backend.place(noise.matmul(root));
  }

  /** The inverse of {@link #shape}. */
  Matrix whiten(Matrix rows) {
    return backend.place(rows.matmul(axes).div(lengths).matmul(axes.transpose()));
  }

  int gatheredUpdates() {
    return gatheredRows.size();
  }

  /** Notes the update C += sum of weight y y' over the rows y, less {@code lost} times C. */
  void gather(Matrix rows, Matrix weights, double lost) {
    gatheredRows.add(rows);
    gatheredWeights.add(weights);
    decay += lost;
  }

  /** Applies the gathered updates, and returns the factors by which the deviations grow. */
  Matrix decompose() {
    Matrix weights = Matrix.stack(gatheredWeights);
    Matrix rows = squares.place(Matrix.stack(gatheredRows));
    double lost = decay;
    gatheredRows.clear();
    gatheredWeights.clear();
    decay = 0;
    if (squares != Backend.host()) {
      // The squares that are to be replaced go before the new ones come.
      root = matrix;
      axes = matrix;
      Reclaimer.makeRoom(SPARE_SQUARES * Double.BYTES * matrix.rows() * matrix.cols());
    }
    Matrix deviations = adopt(rows, weights, lost, DEEPEST_FALL);
    if (deviations == null) {
      // Negative updates that are safe one by one can add up to too much. Positive ones cannot.
      Matrix positive = weights.max(0);
      deviations = adopt(rows, positive, Math.min(0.5, positive.sum()), 0);
    }
    return Objects.requireNonNull(deviations);
  }

  /** Takes an update's correlations and returns its deviations, or null if it fell too far. */
  private @Nullable Matrix adopt(Matrix rows, Matrix weights, double lost, double deepestFall) {
    // With a large population, the share that is kept is 0 but for rounding.
    double kept = Math.max(1e-9, 1 - lost);
    // The covariance's diagonal is worked out apart, so the rest is freed before decomposing.
    Matrix variances =
        backend.place(
            Matrix.tidily(() -> weights.transpose().matmul(rows.square()))
                .add(matrix.diagonal().mul(kept)));
    if (variances.smallest() <= 0) {
      return null;
    }
    Matrix deviations = variances.sqrt();
    Matrix scaled =
        Matrix.tidily(
            () -> {
              Matrix news = Matrix.tidily(() -> rows.gram(weights));
              Matrix covariance = Matrix.tidily(() -> matrix.mul(kept).add(news));
              return covariance.div(deviations).div(deviations.transpose());
            });
    Matrix.Eigen eigen = scaled.eigen();
    Matrix values = backend.place(eigen.values());
    double least = values.at(0);
    if (deepestFall > 0 && least < deepestFall * lengths.square().at(0)) {
      return null;
    }
    double ridge = Math.max(0, values.at(values.cols() - 1) / LARGEST_CONDITION - least);
    matrix = ridge > 0 ? scaled.add(scaled.backend().identity(values.cols()).mul(ridge)) : scaled;
    lengths = values.add(ridge).sqrt();
    axes = eigen.vectors();
    root = Matrix.tidily(() -> axes.transpose().gram(lengths.transpose()));
    keepSquares();
    return deviations;
  }

  @Override
  public void visit(State state) {
    matrix = state.matrix("matrix", matrix);
    root = state.matrix("root", root);
    axes = state.matrix("axes", axes);
    if (state.isRestoring()) {
      keepSquares();
    }
    lengths = state.numbers("lengths", lengths);
    decay = state.number("decay", decay);
    int count = state.integer("gathered", gatheredRows.size());
    visitAll(state.within("rows"), gatheredRows, count);
    visitAll(state.within("weights"), gatheredWeights, count);
  }

  private void keepSquares() {
    matrix = squares.place(matrix).retain();
    root = squares.place(root).retain();
    axes = squares.place(axes).retain();
  }

  private void visitAll(State state, List<Matrix> parts, int count) {
    if (state.isRestoring()) {
      parts.clear();
      parts.addAll(Collections.nCopies(count, matrix));
    }
    for (int i = 0; i < count; i++) {
      parts.set(i, state.matrix(Integer.toString(i), parts.get(i)));
    }
  }
}
