package dev.evobook.internal.problem;

import dev.evobook.internal.batch.KeptResult;
import dev.evobook.internal.batch.Result;
import dev.evobook.internal.batch.ValueKey;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where a problem keeps finished evaluations, so that none is paid for twice. Any thread may use
 * it.
 */
public interface ResultStore {
  /** What was found at these values with this random stream, or null. */
  @Nullable Result find(ValueKey values, long stream, Recheck recheck);

  /** It may throw, but keeps the result to try again. */
  void add(KeptResult result);

  /** A search begins, or the user evaluates a batch. The function may have changed before. */
  void doubt(boolean newSearch);

  /** Called before a batch is evaluated or told. It throws if the store must not be used. */
  default void prepare(Recheck recheck) {}

  /** The store may keep a file open until as many releases have followed. */
  default void hold() {}

  default void release() {}

  /** The store of a copy of the problem. */
  ResultStore forCopy();

  /** Evaluates a kept solution again, and says how the result differs, or gives null. */
  interface Recheck extends Function<KeptResult, @Nullable String> {}
}
