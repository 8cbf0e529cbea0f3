package dev.evobook.internal.cma;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * A weighted least-squares fit of the fitness and of each constraint. It is linear at first, gains
 * the squares when there are solutions enough, and then the products (Hansen, "A Global Surrogate
 * Assisted CMA-ES", 2019).
 */
final class QuadraticModel {
  /** A fit's time grows with the cube of this, and is a few tenths of a second here. */
  static final int MOST_TERMS = 401;

  private static final double KEPT_SHARE = 0.75;
  private static final double SOLUTIONS_PER_TERM = 1.1;
  private static final double BEST_WEIGHT = 20;

  /** It picks the smallest coefficients where the solutions leave them open. */
  private static final double RIDGE = 1e-10;

  private final Schema schema;
  private final Matrix atOrigin;
  private final double[] origin;
  private final int length;
  private final int terms;

  /** One row for each term; a column for the cost, and one for each constraint. */
  private final HostMatrix coefficients;

  /** Fits the better part of the solutions, which must be finite, and at least one. */
  QuadraticModel(EvaluatedRows solutions) {
    int count = (int) Math.ceil(KEPT_SHARE * solutions.size());
    EvaluatedRows kept = solutions.take(solutions.order(0).rowRange(0, count));
    schema = solutions.schema();
    Matrix targets = targets(kept);
    atOrigin = targets.rowRange(0, 1);
    origin = kept.values().rowRange(0, 1).toDoubles();
    length = origin.length;
    terms = richest(length, Math.min(MOST_TERMS, count / SOLUTIONS_PER_TERM));
    Matrix ranks = Backend.host().range(count).div(Math.max(1, count - 1));
    Matrix weights = ranks.mul(1 - BEST_WEIGHT).add(BEST_WEIGHT);
    coefficients = solve(design(kept.values()).mul(weights), targets.sub(atOrigin).mul(weights));
  }

  /** The number of terms of the richest model that has no more than that, or else of the linear. */
  static int richest(int length, double most) {
    double full = (length + 1.0) * (length + 2) / 2;
    return full <= most ? (int) full : 2 * length + 1 <= most ? 2 * length + 1 : length + 1;
  }

  /** The points with the evals and constraints that the model expects of them. */
  EvaluatedRows predict(Matrix points) {
    Matrix columns = design(points).matmul(coefficients).add(atOrigin).transpose();
    return new EvaluatedRows(
        schema,
        points,
        columns.rowRange(0, 1).transpose().mul(schema.sign(0)),
        columns.rowRange(1, columns.rows()).transpose(),
        Backend.host().range(points.rows()));
  }

  /**
   * Newton's step from the best solution. A curvature that is negative counts as positive, and one
   * that is slight as large enough to keep the step within {@code reach} times the scales.
   */
  Matrix optimum(Matrix scales, double reach) {
    double[] gradient = new double[length];
    double[] hessian = new double[length * length];
    int term = 1;
    for (int i = 0; i < length; i++) {
      gradient[i] = coefficients.get(term++, 0);
    }
    for (int gap = 0; term < terms; gap++) {
      for (int i = 0; i + gap < length; i++, term++) {
        hessian[i * length + i + gap] += coefficients.get(term, 0);
        hessian[(i + gap) * length + i] += coefficients.get(term, 0);
      }
    }
    Backend host = Backend.host();
    Matrix units = scales.abs().toHost();
    Matrix slope = host.row(gradient).mul(units);
    Matrix curvature = host.of(length, length, hessian).mul(units).mul(units.transpose());
    double flattest = slope.norm() / reach;
    if (!(flattest > 0) || !Double.isFinite(flattest + curvature.norm())) {
      return host.row(origin);
    }
    Matrix.Eigen axes = curvature.eigen();
    Matrix along = slope.matmul(axes.vectors()).div(axes.values().abs().max(flattest));
    return host.row(origin).sub(along.matmul(axes.vectors().transpose()).mul(units));
  }

  /** Each point's terms: 1, its offsets from the best, their squares, and their products. */
  private Matrix design(Matrix points) {
    double[][] offsets = points.toHost().sub(Backend.host().row(origin)).toHost().toRows();
    double[] values = new double[offsets.length * terms];
    int next = 0;
    for (double[] x : offsets) {
      int end = next + terms;
      values[next] = 1;
      System.arraycopy(x, 0, values, next + 1, length);
      next += 1 + length;
      for (int gap = 0; next < end; gap++) {
        for (int i = 0; i + gap < length; i++) {
          values[next++] = x[i] * x[i + gap];
        }
      }
    }
    return HostMatrix.wrap(offsets.length, terms, values);
  }

  /** The cost and the constraints, side by side. */
  static Matrix targets(EvaluatedRows rows) {
    return rows.costs(0).transpose().concat(rows.excess().transpose()).transpose().toHost();
  }

  /** By QR, since the normal equations would square a condition that is large already. */
  private static HostMatrix solve(Matrix design, Matrix targets) {
    int terms = design.cols();
    int rows = design.rows() + terms;
    Matrix largest = design.abs().columnMaxima();
    Matrix sizes = largest.select(largest, 1);
    Matrix system = design.div(sizes).concat(Backend.host().identity(terms).mul(RIDGE));
    double[] right = Arrays.copyOf(targets.toDoubles(), rows * targets.cols());
    DMatrixRMaj solution = new DMatrixRMaj(terms, targets.cols());
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.leastSquares(rows, terms);
    if (solver.setA(DMatrixRMaj.wrap(rows, terms, system.toDoubles()))) {
      solver.solve(DMatrixRMaj.wrap(rows, targets.cols(), right), solution);
    }
    return HostMatrix.wrap(terms, targets.cols(), solution.getData())
        .div(sizes.transpose())
        .toHost();
  }
}
