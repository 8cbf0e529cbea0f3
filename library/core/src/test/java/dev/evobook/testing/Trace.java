package dev.evobook.testing;

import dev.evobook.search.Searcher;
import dev.evobook.status.History;
import dev.evobook.status.Snapshot;
import dev.evobook.status.Status;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Everything that a searcher shows, in a form that is equal only if every bit is. */
public final class Trace {
  private Trace() {}

  public static Map<String, String> of(Searcher searcher) {
    Map<String, String> trace = of(searcher.history());
    Status status = searcher.status();
    status.keys().forEach(key -> trace.put("status " + key, Arrays.toString(status.vector(key))));
    trace.put("population", Arrays.deepToString(searcher.population().toDoubleArray()));
    trace.put("best", Arrays.toString(searcher.best(0).toDoubleArray()));
    return trace;
  }

  public static Map<String, String> of(History history) {
    Map<String, String> trace = new LinkedHashMap<>();
    history
        .keys()
        .forEach(key -> trace.put("history " + key, Arrays.toString(history.column(key))));
    for (Snapshot snapshot : history.snapshots()) {
      trace.put(
          "snapshot " + snapshot.step(),
          Arrays.deepHashCode(snapshot.values()) + " " + Arrays.deepHashCode(snapshot.evals()));
    }
    return trace;
  }
}
