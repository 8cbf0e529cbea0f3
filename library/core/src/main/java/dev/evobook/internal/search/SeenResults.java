package dev.evobook.internal.search;

import dev.evobook.internal.batch.DetailColumns;
import dev.evobook.internal.batch.Result;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.ValueKey;
import dev.evobook.internal.matrix.HostMatrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The results that a search has had, by their solutions. There may be millions, so they are packed,
 * and 96 bits of hash stand for the values.
 */
final class SeenResults {
  private final Map<Fingerprint, Place> places = new HashMap<>();

  private record Fingerprint(long wide, int narrow) {
    static Fingerprint of(ValueKey key) {
      return new Fingerprint(key.hash(), Arrays.hashCode(key.values()));
    }
  }

  private record Part(HostMatrix evals, HostMatrix excess, DetailColumns details) {}

  private record Place(Part part, int row) {}

  void add(Rows rows) {
    HostMatrix values = rows.values().toHost();
    Part part =
        new Part(rows.evals().toHost(), rows.excess().toHost(), DetailColumns.of(rows.details()));
    for (int row = 0; row < rows.size(); row++) {
      places.put(Fingerprint.of(new ValueKey(values.row(row))), new Place(part, row));
    }
  }

  @Nullable Result find(ValueKey values) {
    Place place = places.get(Fingerprint.of(values));
    return place == null
        ? null
        : new Result(
            place.part.evals.row(place.row),
            place.part.excess.row(place.row),
            place.part.details.get(place.row));
  }

  boolean isEmpty() {
    return places.isEmpty();
  }

  void clear() {
    places.clear();
  }
}
