package dev.evobook.internal.problem;

import dev.evobook.internal.batch.Result;
import dev.evobook.internal.batch.ValueKey;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where a problem keeps finished evaluations, so that none is paid for twice. Any thread may use
 * it.
 */
public interface ResultStore {
  /** What was found at these values with this random stream, or null. */
  @Nullable Result find(ValueKey values, long stream);

  /** It may throw, but keeps the result to try again. */
  void add(ValueKey values, long stream, Result result);

  /**
   * The store may keep a file open until as many releases have followed.
   *
   * @param afresh evaluates values with a random stream, to see whether kept results still hold
   */
  default void hold(BiFunction<double[], Long, Result> afresh) {}

  default void release() {}

  /** For a function that gives the same for the same values. */
  static ResultStore inMemory() {
    Map<ValueKey, Result> results = new ConcurrentHashMap<>();
    return new ResultStore() {
      @Override
      public @Nullable Result find(ValueKey values, long stream) {
        return results.get(values);
      }

      @Override
      public void add(ValueKey values, long stream, Result result) {
        results.put(values, result);
      }
    };
  }
}
