package dev.evobook.explore.internal;

import dev.evobook.explore.internal.RowSet.Role;
import dev.evobook.explore.internal.RowSet.RowColumn;
import dev.evobook.internal.random.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Which rows to keep when not all fit: the telling ones, and a random sample of the others. */
final class RowPriority {
  /** Comparing with more members of a large front would take long, and spare few rows. */
  private static final int MOST_RIVALS = 2000;

  private static final int FEW_FAILURES = 100;

  private final RowSet rows;
  private final double[][] costs;
  private final int[] feasibleBestFirst;
  private final int[] shuffled;
  private final int[] essential;
  private final int[] telling;

  RowPriority(RowSet rows, List<MapAxis> features) {
    this.rows = rows;
    costs =
        rows.columns(Role.OBJECTIVE).stream()
            .map(
                c ->
                    all()
                        .mapToDouble(row -> c.heading().sign() * c.numbers().applyAsDouble(row))
                        .toArray())
            .toArray(double[][]::new);
    int[] states = all().map(numbers(Role.STATE)).toArray();
    feasibleBestFirst =
        all()
            .filter(row -> states[row] == RowSet.FEASIBLE)
            .boxed()
            .sorted(this::compare)
            .mapToInt(row -> row)
            .toArray();
    shuffled = shuffle(all());
    IntStream bests =
        Arrays.stream(costs)
            .flatMapToInt(cost -> least(Arrays.stream(feasibleBestFirst), row -> cost[row]));
    IntStream extremes =
        rows.columns().stream()
            .map(RowColumn::numbers)
            .flatMapToInt(
                value ->
                    IntStream.concat(
                        least(all(), value), least(all(), row -> -value.applyAsDouble(row))));
    IntStream failures =
        Arrays.stream(shuffled).filter(row -> states[row] == RowSet.FAILED).limit(FEW_FAILURES);
    essential = IntStream.concat(bests, IntStream.concat(extremes, failures)).toArray();
    telling =
        shuffle(
            IntStream.concat(costs.length > 1 ? front() : improvements(), elites(features))
                .distinct());
  }

  /** At most this many rows, in their order. The telling ones may take two thirds of the room. */
  int[] keep(int room) {
    IntStream first =
        IntStream.concat(Arrays.stream(essential), Arrays.stream(telling).limit(2L * room / 3));
    return IntStream.concat(first, Arrays.stream(shuffled))
        .distinct()
        .limit(room)
        .sorted()
        .toArray();
  }

  private IntStream all() {
    return IntStream.range(0, rows.size());
  }

  private IntUnaryOperator numbers(Role role) {
    List<RowColumn> found = rows.columns(role);
    return row -> found.isEmpty() ? 0 : (int) found.get(0).numbers().applyAsDouble(row);
  }

  /** By a hash, since every k-th row could be the same member of each population. */
  private static int[] shuffle(IntStream rows) {
    return rows.mapToLong(row -> Rng.derive(1, row) << 32 | row)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }

  private static IntStream least(IntStream rows, IntToDoubleFunction value) {
    int found = -1;
    double lowest = Double.POSITIVE_INFINITY;
    for (int row : rows.toArray()) {
      double own = value.applyAsDouble(row);
      if (own < lowest) {
        lowest = own;
        found = row;
      }
    }
    return found < 0 ? IntStream.empty() : IntStream.of(found);
  }

  private int compare(int a, int b) {
    for (double[] cost : costs) {
      if (cost[a] != cost[b]) {
        return Double.compare(cost[a], cost[b]);
      }
    }
    return 0;
  }

  /** The rows that were better than all before them, and the hundred best. */
  private IntStream improvements() {
    IntStream.Builder found = IntStream.builder();
    int earliest = Integer.MAX_VALUE;
    for (int place = 0; place < feasibleBestFirst.length && costs.length > 0; place++) {
      if (feasibleBestFirst[place] < earliest || place < 100) {
        found.add(feasibleBestFirst[place]);
      }
      earliest = Math.min(earliest, feasibleBestFirst[place]);
    }
    return found.build();
  }

  /** The front, and perhaps a few more. In this order no row dominates an earlier one. */
  private IntStream front() {
    int[] front = new int[feasibleBestFirst.length];
    int size = 0;
    for (int row : feasibleBestFirst) {
      int oldest = Math.max(0, size - (costs.length == 2 ? 1 : MOST_RIVALS));
      int member = size - 1;
      while (member >= oldest && !isNoWorse(front[member], row)) {
        member--;
      }
      if (member < oldest) {
        front[size++] = row;
      }
    }
    return Arrays.stream(front, 0, size);
  }

  private boolean isNoWorse(int row, int other) {
    for (double[] cost : costs) {
      if (cost[row] > cost[other]) {
        return false;
      }
    }
    return true;
  }

  private IntStream elites(List<MapAxis> features) {
    List<IntUnaryOperator> bins = new ArrayList<>();
    for (MapAxis feature : features) {
      rows.columns().stream()
          .filter(column -> column.heading().name().equals(feature.name()))
          .forEach(
              column ->
                  bins.add(
                      row ->
                          feature.binOf(
                              column.numbers().applyAsDouble(row), column.heading().log())));
    }
    Set<List<Integer>> taken = new HashSet<>();
    return bins.isEmpty()
        ? IntStream.empty()
        : Arrays.stream(feasibleBestFirst)
            .filter(row -> taken.add(bins.stream().map(bin -> bin.applyAsInt(row)).toList()));
  }
}
