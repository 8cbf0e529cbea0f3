package dev.evobook.internal.problem;

import dev.evobook.internal.batch.KeptResult;
import dev.evobook.internal.batch.Result;
import dev.evobook.internal.batch.ValueKey;
import dev.evobook.internal.support.Console;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The results of a function that gives the same for the same values. A function can read a variable
 * that the user changes, so the first result that a new search takes from an older one is checked.
 */
public final class MemoryStore implements ResultStore {
  private final Map<ValueKey, Result> results = new ConcurrentHashMap<>();
  private final Map<ValueKey, Result> doubted = new ConcurrentHashMap<>();

  @Override
  public @Nullable Result find(ValueKey values, long stream, Recheck recheck) {
    Result old = doubted.get(values);
    if (old != null && old.isRepeatable()) {
      String change = recheck.apply(new KeptResult(values, stream, old));
      if (change == null) {
        doubted.forEach(results::putIfAbsent);
      } else {
        Console.notice(
            "The problem's function has changed since an earlier search: "
                + change
                + ". That search's results are not used again.");
      }
      doubted.clear();
    }
    return results.get(values);
  }

  @Override
  public void add(KeptResult kept) {
    results.put(kept.values(), kept.result());
  }

  /** Results that were doubted already may be of a still older function, so they are let go. */
  @Override
  public void doubt() {
    if (!results.isEmpty()) {
      doubted.clear();
      doubted.putAll(results);
      results.clear();
    }
  }

  @Override
  public ResultStore forCopy() {
    return new MemoryStore();
  }
}
