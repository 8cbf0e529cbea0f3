package dev.evobook.internal.model;

import dev.evobook.internal.support.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** The lower triangle L of a covariance matrix K = L L'. */
final class CholeskyFactor {
  private static final double LEAST_JITTER = 1e-12;

  private final double[] lower;
  private final int size;

  private CholeskyFactor(DMatrixRMaj lower) {
    this.lower = lower.data;
    this.size = lower.numRows;
  }

  /**
   * Factors the covariance of the points, of which the first {@code measured} have noise. Where
   * rounding makes the matrix indefinite, its diagonal is raised until it is not.
   */
  static CholeskyFactor of(Covariance covariance, double[][] points, int measured) {
    int size = points.length;
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    Covariance.Pair pair = covariance.pair();
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        matrix.data[i * size + j] = pair.at(points[i], points[j]);
      }
      matrix.add(i, i, i < measured ? covariance.noise() : Math.min(covariance.noise(), 1e-6));
    }
    for (double jitter = LEAST_JITTER; jitter < 1; jitter *= 10) {
      DMatrixRMaj factored = matrix.copy();
      if (new CholeskyDecompositionInner_DDRM(true).decompose(factored)) {
        return new CholeskyFactor(factored);
      }
      for (int i = 0; i < size; i++) {
        matrix.data[i * size + i] *= 1 + jitter;
      }
    }
    throw new IllegalStateException("The covariance matrix is not positive definite.");
  }

  /** Overwrites v with L⁻¹ v. */
  void forward(double[] v) {
    TriangularSolver_DDRM.solveL(lower, v, size);
  }

  /** Overwrites v with L'⁻¹ v. */
  void backward(double[] v) {
    TriangularSolver_DDRM.solveTranL(lower, v, size);
  }

  /** K⁻¹ v. */
  double[] solve(double[] v) {
    double[] result = v.clone();
    forward(result);
    backward(result);
    return result;
  }

  double halfLogDeterminant() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += StrictMath.log(lower[i * size + i]);
    }
    return sum;
  }

  /** The lower triangle of K⁻¹. It works row by row, which the JIT turns into vector code. */
  double[][] inverse() {
    double[][] rows = new double[size][];
    double[][] inverse = new double[size][];
    for (int i = 0; i < size; i++) {
      double pivot = 1 / lower[i * size + i];
      rows[i] = new double[i + 1];
      inverse[i] = new double[i + 1];
      rows[i][i] = pivot;
      for (int k = 0; k < i; k++) {
        Vectors.addScaled(rows[i], -pivot * lower[i * size + k], rows[k], k + 1);
      }
      for (int k = 0; k <= i; k++) {
        Vectors.addScaled(inverse[k], rows[i][k], rows[i], k + 1);
      }
    }
    return inverse;
  }
}
