package dev.evobook.explore.internal;

import dev.evobook.search.Searcher;
import dev.evobook.solution.SolutionBatch;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** All that a searcher at rest can show, by ascending id. A thinned record may lack its elites. */
record SearchRows(SolutionBatch batch, RowSet rows) {
  static SearchRows of(Searcher searcher) {
    SolutionBatch record = searcher.evaluations();
    List<MapAxis> features = MapAxis.of(searcher.status());
    if (features.isEmpty() || searcher.history().size() == 0) {
      return new SearchRows(record, ExplorerPages.counted(searcher, record, 0));
    }
    SolutionBatch elites = searcher.population();
    SolutionBatch both = record.concat(elites);
    Map<Long, Integer> rowOfId = new TreeMap<>();
    IntStream.range(0, both.size()).forEach(row -> rowOfId.putIfAbsent(both.id(row), row));
    SolutionBatch all =
        both.select(rowOfId.values().stream().mapToInt(row -> row).toArray()).copy();

    Map<Long, Integer> eliteOfId = new HashMap<>();
    IntStream.range(0, elites.size()).forEach(row -> eliteOfId.put(elites.id(row), row));
    double[] places = searcher.status().vector("elite_features");
    RowSet rows = ExplorerPages.counted(searcher, all, 0);
    for (int feature : IntStream.range(0, features.size()).toArray()) {
      rows.fillGaps(
          features.get(feature).name(),
          row -> {
            Integer elite = eliteOfId.get(all.id(row));
            return elite == null ? Double.NaN : places[elite * features.size() + feature];
          });
    }
    return new SearchRows(all, rows);
  }
}
