package dev.evobook.internal.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * NSGA-II's measure of how much room a solution has in its front: the sum over the objectives of
 * the gap between its two neighbours, as a share of the front's extent. It is infinite at the ends,
 * and 0 in a front with NaN. An objective that is constant in a front does not count.
 */
final class Crowding {
  /**
   * The distance of a solution whose costs an earlier one in its front has too: below all others.
   */
  static final double TWIN = -1;

  private Crowding() {}

  static Matrix distances(Matrix costs, Matrix fronts) {
    Backend backend = costs.backend();
    List<Matrix> keys = new ArrayList<>(List.of(fronts));
    IntStream.range(0, costs.cols()).mapToObj(costs::column).forEach(keys::add);
    Matrix sorted = backend.order(keys);
    Matrix originals =
        new EqualStretches(keys.stream().map(key -> key.take(sorted)).toList()).starts();
    Matrix rows = sorted.rowsWhere(originals);
    Matrix distances = backend.filled(costs.rows(), 1, TWIN).with(rows, rows.mul(0));
    Matrix front = fronts.take(rows);
    for (Matrix cost : keys.subList(1, keys.size())) {
      rows = rows.take(front.order(cost.take(rows)));
      distances = distances.with(rows, distances.take(rows).add(gaps(cost.take(rows), front)));
    }
    return costs.isNumber().rowMinima().select(distances, 0);
  }

  /** Infinite costs count as the nearest finite one. Halving keeps differences from overflowing. */
  private static Matrix gaps(Matrix cost, Matrix front) {
    Matrix place = cost.backend().range(cost.rows());
    EqualStretches finite = new EqualStretches(List.of(front, cost.isFinite()));
    Matrix low = finite.firsts();
    Matrix high = finite.lasts();
    Matrix half = cost.div(2);
    Matrix extent = half.take(high).sub(half.take(low));
    Matrix gap = half.take(place.add(1).min(high)).sub(half.take(place.sub(1).max(low)));
    Matrix inner = cost.isFinite().mul(extent.greater(0)).select(gap.div(extent), 0);
    EqualStretches whole = new EqualStretches(front);
    Matrix first = whole.firsts();
    Matrix last = whole.lasts();
    Matrix varies = cost.take(first).less(cost.take(last));
    Matrix end = place.equalTo(first).max(place.equalTo(last)).mul(varies);
    return end.not().select(inner, Double.POSITIVE_INFINITY);
  }
}
