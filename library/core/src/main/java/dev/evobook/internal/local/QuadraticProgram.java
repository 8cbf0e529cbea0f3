package dev.evobook.internal.local;

import static dev.evobook.internal.local.Algebra.norm;
import static dev.evobook.internal.local.Algebra.plus;
import static dev.evobook.internal.support.Vectors.dot;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes d'Bd / 2 + g'd subject to rows * d &lt;= limits, by the dual method of Goldfarb and
 * Idnani (1983). It starts at the free minimum and takes in one violated row after another.
 */
final class QuadraticProgram {
  private static final double DEPENDENT = 1e-11;
  private static final double ROUNDING = 1e-13;

  /** The minimum, and a multiplier for each row. */
  @SuppressWarnings("ArrayRecordComponent")
  record Minimum(double[] step, double[] multipliers) {}

  private final int size;

  /** L of B = LL'. */
  private final double[] factor;

  private final double[][] rows;
  private final double[] limits;
  private final double[] multipliers;
  private final List<Integer> active = new ArrayList<>();

  // The columns of the QR decomposition of the active rows, each multiplied by the inverse of L.
  private final List<double[]> q = new ArrayList<>();
  private final List<double[]> r = new ArrayList<>();
  private double[] step;

  private QuadraticProgram(double[] factor, double[] gradient, double[][] rows, double[] limits) {
    this.size = gradient.length;
    this.factor = factor;
    this.rows = rows;
    this.limits = limits;
    this.multipliers = new double[rows.length];
    this.step = Algebra.times(-1, unwhiten(whiten(gradient)));
  }

  /** Null if the rows contradict each other, or if B is not positive definite. */
  static @Nullable Minimum solve(
      double[][] hessian, double[] gradient, double[][] rows, double[] limits) {
    var cholesky = DecompositionFactory_DDRM.chol(true);
    return cholesky.decompose(new DMatrixRMaj(hessian))
        ? new QuadraticProgram(cholesky.getT(null).data, gradient, rows, limits).minimum()
        : null;
  }

  private @Nullable Minimum minimum() {
    // Only rounding can make the method cycle.
    for (int turn = 0; turn < 10 * (size + rows.length); turn++) {
      int row = mostViolated();
      if (row < 0) {
        return Algebra.isFinite(step) ? new Minimum(step, multipliers) : null;
      } else if (!takeIn(row)) {
        return null;
      }
    }
    return null;
  }

  private int mostViolated() {
    int worst = -1;
    double farthest = ROUNDING * norm(step);
    for (int row = 0; row < rows.length; row++) {
      double excess = excess(row);
      if (excess > 0 && excess / norm(rows[row]) > farthest && !active.contains(row)) {
        worst = row;
        farthest = excess / norm(rows[row]);
      }
    }
    return worst;
  }

  private double excess(int row) {
    return dot(rows[row], step) - limits[row];
  }

  /** Raises the row's multiplier until it is met, and lets go of rows whose own falls to 0. */
  private boolean takeIn(int row) {
    double[] normal = whiten(rows[row]);
    while (true) {
      double[] shares = new double[active.size() + 1];
      double[] free = orthogonalize(normal, shares);
      double[] rates = backSubstitute(shares);
      boolean moves = norm(free) > DEPENDENT * norm(normal);
      double rise = moves ? excess(row) / dot(free, free) : Double.POSITIVE_INFINITY;
      int leaving = -1;
      for (int i = 0; i < active.size(); i++) {
        if (rates[i] > 0 && multipliers[active.get(i)] / rates[i] < rise) {
          rise = multipliers[active.get(i)] / rates[i];
          leaving = i;
        }
      }
      if (!Double.isFinite(rise)) {
        return false;
      }
      step = moves ? plus(step, -rise, unwhiten(free)) : step;
      multipliers[row] += rise;
      for (int i = 0; i < active.size(); i++) {
        multipliers[active.get(i)] = Math.max(0, multipliers[active.get(i)] - rise * rates[i]);
      }
      if (leaving < 0) {
        activate(row);
        refine();
        return true;
      }
      release(leaving);
    }
  }

  private void activate(int row) {
    double[] shares = new double[active.size() + 1];
    double[] free = orthogonalize(whiten(rows[row]), shares);
    shares[active.size()] = norm(free);
    q.add(Algebra.times(1 / norm(free), free));
    r.add(shares);
    active.add(row);
  }

  private void release(int place) {
    multipliers[active.get(place)] = 0;
    List<Integer> later = List.copyOf(active.subList(place + 1, active.size()));
    List.of(active, q, r).forEach(list -> list.subList(place, list.size()).clear());
    later.forEach(this::activate);
  }

  /** Puts the step back on the active rows: coming from a far free minimum, it has lost digits. */
  private void refine() {
    double[] shares = new double[active.size()];
    for (int i = 0; i < shares.length; i++) {
      shares[i] = (excess(active.get(i)) - dot(r.get(i), shares)) / r.get(i)[i];
    }
    step = plus(step, -1, unwhiten(Algebra.combine(shares, q.toArray(double[][]::new))));
  }

  /** Gram-Schmidt, twice for accuracy. It adds what it takes away to {@code shares}. */
  private double[] orthogonalize(double[] vector, double[] shares) {
    double[] rest = vector;
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < q.size(); i++) {
        double share = dot(q.get(i), rest);
        shares[i] += share;
        rest = plus(rest, -share, q.get(i));
      }
    }
    return rest;
  }

  private double[] backSubstitute(double[] shares) {
    double[] solved = shares.clone();
    for (int i = r.size() - 1; i >= 0; i--) {
      solved[i] /= r.get(i)[i];
      for (int above = 0; above < i; above++) {
        solved[above] -= r.get(i)[above] * solved[i];
      }
    }
    return solved;
  }

  private double[] whiten(double[] vector) {
    double[] solved = vector.clone();
    TriangularSolver_DDRM.solveL(factor, solved, size);
    return solved;
  }

  private double[] unwhiten(double[] vector) {
    double[] solved = vector.clone();
    TriangularSolver_DDRM.solveTranL(factor, solved, size);
    return solved;
  }
}
