package dev.evobook.search.population;

import dev.evobook.internal.matrix.EqualStretches;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.internal.support.Simplex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** NSGA-III's reference directions, and the choice of solutions that spreads them over these. */
final class Niches {
  private static final int PAIRS_AT_ONCE = 1 << 20;

  private Niches() {}

  /**
   * The finest lattice with at most that many directions. If it has none inside the simplex, a
   * second one of half the size fills the middle, as in the paper.
   */
  static double[][] directions(int objectives, int most) {
    int outer = finest(objectives, most);
    double[][] lattice = Simplex.lattice(objectives, outer);
    if (outer >= objectives || most - lattice.length < objectives) {
      return lattice;
    }
    Stream<double[]> inner =
        Arrays.stream(
                Simplex.lattice(
                    objectives, Math.min(outer, finest(objectives, most - lattice.length))))
            .map(
                point ->
                    Arrays.stream(point).map(share -> (share + 1.0 / objectives) / 2).toArray());
    return Stream.concat(Arrays.stream(lattice), inner).toArray(double[][]::new);
  }

  private static int finest(int objectives, int most) {
    int divisions = 1;
    while (Simplex.count(objectives, divisions + 1) <= most) {
      divisions++;
    }
    return divisions;
  }

  /**
   * Each point's turn to be admitted: how many its niche holds before it. The {@code settled}
   * points, which must come first, are in already. A niche with none takes its nearest point first,
   * and after that the one that is given first, so give them shuffled.
   */
  static Matrix turns(Matrix points, Matrix settled, Matrix directions) {
    Matrix units = directions.div(directions.square().rowSums().sqrt()).transpose();
    Matrix numbers = points.backend().range(directions.rows()).transpose();
    List<Matrix> nicheParts = new ArrayList<>();
    List<Matrix> reachParts = new ArrayList<>();
    int portion = Math.max(1, PAIRS_AT_ONCE / directions.rows());
    for (int from = 0; from < points.rows(); from += portion) {
      Interrupts.check();
      // A point's niche is the direction along which it reaches farthest.
      Matrix along = points.rowRange(from, Math.min(points.rows(), from + portion)).matmul(units);
      Matrix longest = along.rowMaxima();
      nicheParts.add(along.equalTo(longest).select(numbers, directions.rows() - 1).rowMinima());
      reachParts.add(longest);
    }
    Matrix niches = Matrix.stack(nicheParts);
    Matrix distances = points.square().rowSums().sub(Matrix.stack(reachParts).square());
    Matrix byDistance = niches.order(settled.not(), distances);
    Matrix first = new EqualStretches(niches.take(byDistance)).starts().placedAt(byDistance);
    Matrix byTurn = niches.order(first.not());
    return new EqualStretches(niches.take(byTurn)).places().placedAt(byTurn);
  }
}
