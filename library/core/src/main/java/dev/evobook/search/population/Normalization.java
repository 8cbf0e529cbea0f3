package dev.evobook.search.population;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * NSGA-III's scale for the objectives: 0 at the ideal point, and 1 where the plane through the
 * extreme points cuts each axis. Both are remembered from step to step.
 */
final class Normalization implements Stateful {
  /**
   * Nearer to an axis than this share of the scale counts as on it, so that convergence decides.
   */
  private static final double ON_AXIS = 1e-3;

  private static final double OFF_AXIS_WEIGHT = 1e6;

  private final int objectives;
  private Matrix ideal;
  private Matrix extremes;

  Normalization(int objectives) {
    this.objectives = objectives;
    this.ideal = Backend.host().filled(1, objectives, Double.POSITIVE_INFINITY);
    this.extremes = Backend.host().filled(0, objectives, 0);
  }

  /**
   * Learns from finite costs, of which the first {@code leading} are not dominated, and scales
   * them.
   */
  Matrix apply(Matrix costs, int leading) {
    ideal = ideal.min(costs.columnMinima());
    Matrix shifted = costs.sub(ideal);
    Matrix whole = shifted.columnMaxima();
    Matrix ofFront = shifted.rowRange(0, leading).columnMaxima();
    Matrix extent = whole.mul(1e-6).less(ofFront).select(ofFront, whole.select(whole, 1));
    Matrix candidates = extremes.concat(costs.rowRange(0, leading));
    Matrix shares = candidates.sub(ideal).div(extent);
    extremes =
        candidates.takeRows(
            IntStream.range(0, objectives).map(axis -> nearestToAxis(shares, axis)).toArray());
    // Where the front's corners are far from the axes, as in DTLZ7, the plane cuts these far beyond
    // every solution, and most directions would miss the front.
    return shifted.div(intercepts(extent).min(whole.max(extent)));
  }

  /** The row with the least achievement scalarizing function along the axis. */
  private int nearestToAxis(Matrix shares, int axis) {
    Backend backend = shares.backend();
    Matrix offAxis = shares.less(ON_AXIS).not().select(shares.mul(OFF_AXIS_WEIGHT), 0);
    Matrix isAxis = backend.range(objectives).transpose().equalTo(axis);
    return backend.first(List.of(isAxis.select(shares, offAxis).rowMaxima()));
  }

  /** Where the extreme points span no plane that cuts every axis nearby, the extent stands in. */
  private Matrix intercepts(Matrix extent) {
    DMatrixRMaj points =
        DMatrixRMaj.wrap(objectives, objectives, extremes.sub(ideal).div(extent).toDoubles());
    DMatrixRMaj ones = new DMatrixRMaj(objectives, 1);
    DMatrixRMaj normal = new DMatrixRMaj(objectives, 1);
    ones.fill(1);
    if (!CommonOps_DDRM.solve(points, ones, normal)
        || !Arrays.stream(normal.getData()).allMatch(slope -> slope > 0.1 && slope < 1e6)) {
      return extent;
    }
    return extent.div(extent.backend().row(normal.getData()));
  }

  @Override
  public void visit(State state) {
    ideal = state.numbers("ideal", ideal);
    extremes = state.matrix("extremes", extremes);
  }
}
