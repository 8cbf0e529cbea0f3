package dev.evobook.search.population;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Thins a front by removing its most crowded point, one at a time (Kukkonen and Deb, 2006).
 * Removing them all at once tears holes, since two close points each make the other look needless.
 */
final class Pruning {
  private final Backend backend;
  private final int size;
  private final List<Axis> axes = new ArrayList<>();

  /**
   * The points in the order of one objective, as a linked list. Two more rows stand for what lies
   * infinitely far below and above them.
   */
  private record Axis(Matrix places, Matrix below, Matrix above) {}

  /** The costs must be finite. An objective that is constant does not count. */
  Pruning(Matrix costs) {
    backend = costs.backend();
    size = costs.rows();
    for (int objective = 0; objective < costs.cols(); objective++) {
      // Halving keeps differences from overflowing.
      Matrix half = costs.column(objective).div(2);
      double least = half.smallest();
      double extent = half.largest() - least;
      if (extent > 0) {
        Matrix places =
            half.sub(least)
                .div(extent)
                .concat(backend.column(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        Matrix order = places.order();
        Matrix lower = order.rowRange(0, size + 1);
        Matrix upper = order.rowRange(1, size + 2);
        Matrix own = backend.range(size + 2);
        axes.add(new Axis(places, own.with(upper, lower), own.with(lower, upper)));
      }
    }
  }

  /** A column with 1 for each of the {@code count} points that go. Of equals the first does. */
  Matrix remove(int count) {
    return backend == Backend.host() ? oneByOne(count) : inRounds(count);
  }

  Matrix oneByOne(int count) {
    record Entry(double room, int point) implements Comparable<Entry> {
      @Override
      public int compareTo(Entry other) {
        return room != other.room ? Double.compare(room, other.room) : point - other.point;
      }
    }
    double[][] places = new double[axes.size()][];
    int[][] below = new int[axes.size()][];
    int[][] above = new int[axes.size()][];
    for (int axis = 0; axis < places.length; axis++) {
      places[axis] = axes.get(axis).places.toHost().doubles();
      below[axis] = axes.get(axis).below.toInts();
      above[axis] = axes.get(axis).above.toInts();
    }
    Entry[] entries = new Entry[size];
    Arrays.setAll(entries, point -> new Entry(room(point, places, below, above), point));
    PriorityQueue<Entry> queue = new PriorityQueue<>(Arrays.asList(entries));
    double[] removed = new double[size];
    for (int left = count; left > 0; ) {
      Entry least = queue.remove();
      int point = least.point;
      double room = room(point, places, below, above);
      // Room only grows, so an entry need not be renewed before it comes up.
      if (room > least.room) {
        queue.add(new Entry(room, point));
        continue;
      }
      for (int axis = 0; axis < places.length; axis++) {
        above[axis][below[axis][point]] = above[axis][point];
        below[axis][above[axis][point]] = below[axis][point];
      }
      removed[point] = 1;
      left--;
    }
    return backend.column(removed);
  }

  private static double room(int point, double[][] places, int[][] below, int[][] above) {
    double room = 0;
    for (int axis = 0; axis < places.length; axis++) {
      room += places[axis][above[axis][point]] - places[axis][below[axis][point]];
    }
    return room;
  }

  /**
   * The same result with no trip to the host. Room only grows, so a point is sure to go if it is
   * among the most crowded, and more so than all its neighbours. A round removes all such points.
   */
  Matrix inRounds(int count) {
    Matrix removed = backend.filled(size, 1, 0);
    List<Axis> linked = axes;
    for (int left = count; left > 0; ) {
      Interrupts.check();
      Matrix turns = backend.range(size).placedAt(removed.order(rooms(linked)));
      Matrix withEnds = turns.concat(backend.column(size, size));
      Matrix sure = turns.less(left);
      for (Axis axis : linked) {
        Matrix neighbours = withEnds.take(axis.below).min(withEnds.take(axis.above));
        sure = sure.mul(turns.less(neighbours.rowRange(0, size)));
      }
      Matrix going = sure.nonzero();
      linked = linked.stream().map(axis -> without(axis, going)).toList();
      removed = removed.add(sure);
      left -= going.rows();
    }
    return removed;
  }

  private Matrix rooms(List<Axis> linked) {
    Matrix rooms = backend.filled(size + 2, 1, 0);
    for (Axis axis : linked) {
      rooms = rooms.add(axis.places.take(axis.above).sub(axis.places.take(axis.below)));
    }
    return rooms.rowRange(0, size);
  }

  private static Axis without(Axis axis, Matrix points) {
    Matrix lower = axis.below.take(points);
    Matrix upper = axis.above.take(points);
    return new Axis(axis.places, axis.below.with(upper, lower), axis.above.with(lower, upper));
  }
}
