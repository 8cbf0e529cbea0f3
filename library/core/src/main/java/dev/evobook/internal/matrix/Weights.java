package dev.evobook.internal.matrix;

import java.util.Arrays;

/**
 * The formulas behind the rankers, from column to column. An order lists rows from best to worst; a
 * low cost is good.
 */
public final class Weights {
  /** A search asks for the same size at every step, and logarithms are slow. */
  private static volatile Matrix lastUtilities = Backend.host().column();

  private Weights() {}

  public static Matrix linear(Matrix order, double offset) {
    int n = order.rows();
    Backend backend = order.backend();
    Matrix shares =
        n == 1 ? backend.row(0.5) : backend.row(n - 1.0).sub(backend.range(n)).div(n - 1);
    return shares.add(offset).placedAt(order);
  }

  public static Matrix nes(Matrix order) {
    return utilities(order.rows()).placedAt(order);
  }

  /** Negated costs, with NaN and infinities moved to the nearest finite extreme. */
  public static Matrix raw(Matrix costs) {
    Matrix finite = costs.rowsWhere(costs.isFinite());
    if (finite.rows() == 0) {
      return costs.backend().filled(costs.rows(), 1, 0);
    }
    double highest = finite.largest();
    return costs.isNumber().select(costs, highest).min(highest).max(finite.smallest()).mul(-1);
  }

  public static Matrix normalized(Matrix costs) {
    Matrix raw = raw(costs);
    double lowest = raw.smallest();
    double highest = raw.largest();
    if (raw.rows() < 2 || lowest == highest) {
      return costs.backend().filled(costs.rows(), 1, 0);
    }
    // Scaling by a power of two is exact, and keeps the squares from overflow and underflow.
    Matrix scaled = raw.mul(Math.scalb(1.0, -Math.getExponent(Math.max(-lowest, highest))));
    Matrix centered = scaled.sub(scaled.sum() / raw.rows());
    return centered.div(Math.sqrt(centered.square().sum() / (raw.rows() - 1)));
  }

  private static Matrix utilities(int n) {
    Matrix known = lastUtilities;
    if (known.rows() == n) {
      return known;
    }
    double[] logs = new double[n];
    Arrays.setAll(logs, place -> Math.max(0, Math.log(n / 2.0 + 1) - Math.log(place + 1.0)));
    Matrix utilities = Backend.host().column(logs).div(Arrays.stream(logs).sum()).sub(1.0 / n);
    lastUtilities = utilities;
    return utilities;
  }
}
