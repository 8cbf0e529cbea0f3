package dev.evobook.explore.internal;

import dev.evobook.status.History;
import dev.evobook.status.Status;
import java.util.List;
import java.util.stream.IntStream;

/** A feature of MAP-Elites, with its bins. */
record MapAxis(String name, double low, double high, int bins) {
  private static final String COVERAGE = "coverage_of_";
  private static final String BOUNDS = "feature_bounds";
  private static final String GRID = "archive_evals";

  /** None for any other searcher. */
  static List<MapAxis> of(Status status) {
    return status.has(GRID)
        ? of(status.keys(), status.vector(BOUNDS), status.shape(GRID))
        : List.of();
  }

  static List<MapAxis> of(History history) {
    return history
        .latest()
        .filter(last -> last.has(GRID) && last.has(BOUNDS))
        .map(last -> of(history.keys(), last.vector(BOUNDS), last.shape(GRID)))
        .orElse(List.of());
  }

  /** The status names the features, in the grid's order, by its keys for their coverage. */
  private static List<MapAxis> of(List<String> keys, double[] bounds, int[] bins) {
    List<String> names =
        keys.stream()
            .filter(key -> key.startsWith(COVERAGE))
            .map(key -> RowSet.shortened(key.substring(COVERAGE.length())))
            .toList();
    return IntStream.range(0, Math.min(names.size(), bins.length))
        .mapToObj(i -> new MapAxis(names.get(i), bounds[2 * i], bounds[2 * i + 1], bins[i]))
        .toList();
  }

  boolean isIn(RowSet rows) {
    return rows.columns().stream().anyMatch(column -> column.heading().name().equals(name));
  }

  /**
   * A value beyond the grid belongs to the bin at its edge; NaN to none, which is -1. The bins of a
   * log variable have equal ratios.
   */
  int binOf(double value, boolean log) {
    double share =
        log && low > 0
            ? Math.log(value / low) / Math.log(high / low)
            : (value - low) / (high - low);
    return Double.isNaN(share) ? -1 : (int) Math.max(0, Math.min(bins - 1, share * bins + 1e-9));
  }
}
