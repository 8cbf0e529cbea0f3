package dev.evobook.search.population;

import dev.evobook.internal.Simplex;
import dev.evobook.internal.array.Sorting;
import dev.evobook.internal.random.Rng;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** NSGA-III's reference directions, and the choice of solutions that spreads them over these. */
final class Niches {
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
   * The order in which the points from {@code settled} on are admitted, where those before it are
   * in already. The emptiest niche always takes the next: its nearest point if it is empty, and
   * otherwise the one that is given first, so give them shuffled.
   */
  static int[] admissions(double[][] points, int settled, double[][] directions, Rng rng) {
    int[] niche = new int[points.length];
    double[] distance = new double[points.length];
    associate(points, directions, niche, distance);
    int[] members = new int[directions.length];
    int[] nearest = new int[directions.length];
    Arrays.fill(nearest, -1);
    for (int i = 0; i < points.length; i++) {
      if (i < settled) {
        members[niche[i]]++;
      } else if (members[niche[i]] == 0
          && (nearest[niche[i]] < 0 || distance[i] < distance[nearest[niche[i]]])) {
        nearest[niche[i]] = i;
      }
    }
    // A point's turn is how many its niche holds before it; chance orders the niches within a turn.
    double[] turns = new double[points.length];
    for (int i = settled; i < points.length; i++) {
      int turn = nearest[niche[i]] == i ? 0 : members[niche[i]]++ + (nearest[niche[i]] < 0 ? 0 : 1);
      turns[i] = turn + rng.nextDouble();
    }
    return Sorting.order(turns, IntStream.range(settled, points.length).toArray());
  }

  /** The nearest direction to each point, and the square of the distance to its line. */
  private static void associate(
      double[][] points, double[][] directions, int[] niche, double[] distance) {
    double[] norms =
        Arrays.stream(directions)
            .mapToDouble(direction -> Math.sqrt(dot(direction, direction)))
            .toArray();
    for (int i = 0; i < points.length; i++) {
      double longest = 0;
      for (int d = 0; d < directions.length; d++) {
        double along = dot(points[i], directions[d]) / norms[d];
        if (along > longest) {
          longest = along;
          niche[i] = d;
        }
      }
      distance[i] = dot(points[i], points[i]) - longest * longest;
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
