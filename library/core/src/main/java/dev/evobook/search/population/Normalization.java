package dev.evobook.search.population;

import dev.evobook.internal.state.State;
import dev.evobook.internal.state.Stateful;
import dev.evobook.internal.store.Inputs;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  private double[] ideal;
  private double[][] extremes = {};

  Normalization(int objectives) {
    this.objectives = objectives;
    this.ideal = DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(objectives).toArray();
  }

  /**
   * Learns from finite costs, of which the first {@code leading} are not dominated, and scales
   * them.
   */
  double[][] apply(double[][] costs, int leading) {
    for (double[] cost : costs) {
      Arrays.setAll(ideal, i -> Math.min(ideal[i], cost[i]));
    }
    double[] frontExtent = extent(costs, leading);
    double[] extent = extent(costs, costs.length);
    Arrays.setAll(
        extent,
        i -> frontExtent[i] > 1e-6 * extent[i] ? frontExtent[i] : extent[i] > 0 ? extent[i] : 1);
    List<double[]> candidates =
        Stream.concat(Arrays.stream(extremes), Arrays.stream(costs, 0, leading)).toList();
    extremes =
        IntStream.range(0, objectives)
            .mapToObj(axis -> nearestToAxis(candidates, axis, extent))
            .toArray(double[][]::new);
    double[] scale = intercepts(extent);
    return Arrays.stream(costs).map(cost -> scaled(cost, scale)).toArray(double[][]::new);
  }

  private double[] extent(double[][] costs, int count) {
    double[] extent = new double[objectives];
    for (int row = 0; row < count; row++) {
      for (int i = 0; i < objectives; i++) {
        extent[i] = Math.max(extent[i], costs[row][i] - ideal[i]);
      }
    }
    return extent;
  }

  /** The candidate with the least achievement scalarizing function along the axis. */
  private double[] nearestToAxis(List<double[]> candidates, int axis, double[] scale) {
    double[] nearest = candidates.get(0);
    double least = Double.POSITIVE_INFINITY;
    for (double[] candidate : candidates) {
      double worst = 0;
      for (int i = 0; i < objectives; i++) {
        double share = (candidate[i] - ideal[i]) / scale[i];
        worst = Math.max(worst, i == axis ? share : share < ON_AXIS ? 0 : share * OFF_AXIS_WEIGHT);
      }
      if (worst < least) {
        least = worst;
        nearest = candidate;
      }
    }
    return nearest;
  }

  /** Where the extreme points span no plane that cuts every axis nearby, the extent stands in. */
  private double[] intercepts(double[] extent) {
    DMatrixRMaj points =
        new DMatrixRMaj(
            Arrays.stream(extremes).map(point -> scaled(point, extent)).toArray(double[][]::new));
    DMatrixRMaj ones = new DMatrixRMaj(objectives, 1);
    DMatrixRMaj normal = new DMatrixRMaj(objectives, 1);
    ones.fill(1);
    if (!CommonOps_DDRM.solve(points, ones, normal)
        || !Arrays.stream(normal.getData()).allMatch(slope -> slope > 0.1 && slope < 1e6)) {
      return extent;
    }
    return IntStream.range(0, objectives).mapToDouble(i -> extent[i] / normal.get(i)).toArray();
  }

  private double[] scaled(double[] cost, double[] scale) {
    double[] point = new double[objectives];
    Arrays.setAll(point, i -> (cost[i] - ideal[i]) / scale[i]);
    return point;
  }

  @Override
  public void visit(State state) {
    ideal = state.numbers("ideal", ideal);
    extremes =
        state
            .onHost()
            .matrix("extremes", Inputs.table("extremes", extremes, extremes.length, objectives))
            .toHost()
            .toRows();
  }
}
