package dev.evobook.search;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.batch.Inputs;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.NamedList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A searcher's attached hooks, each run according to its traits. */
final class Attachments {
  private final NamedList<Object> hooks = new NamedList<>();
  private volatile List<StoppingCondition> conditions = List.of();
  private volatile List<PostIteration> adjusters = List.of();
  private volatile List<StepLogger> loggers = List.of();

  synchronized void attach(Object hook) {
    hooks.removeItem(Checks.present("The hook", hook));
    hooks.add(hook instanceof StepLogger logger ? logger.name() : null, hook);
    sort();
  }

  synchronized boolean detach(Object hook) {
    boolean removed = hooks.removeItem(hook);
    sort();
    return removed;
  }

  boolean canStop() {
    return !conditions.isEmpty();
  }

  boolean adjusts() {
    return !adjusters.isEmpty();
  }

  /** The reason of the first condition that holds, or null. */
  @Nullable String firedCondition(Searcher searcher) {
    for (int i = 0; i < conditions.size(); i++) {
      StoppingCondition condition = conditions.get(i);
      String reason = ArrayScope.call(() -> StopWhen.firedReason(condition, searcher));
      if (reason != null) {
        return reason
            + (conditions.size() > 1 && condition.getClass().isSynthetic()
                ? " (number " + (i + 1) + " of " + conditions.size() + ")"
                : "");
      }
    }
    return null;
  }

  /** Chains the post-iteration hooks. */
  Matrix adjust(Searcher searcher, Schema schema, Matrix center) {
    Matrix iterate = center;
    for (PostIteration hook : adjusters) {
      Matrix given = iterate.toType(schema.dataType());
      Matrix returned =
          ArrayScope.call(
              () -> {
                NDArray z = hook.apply(searcher, schema.allocator().scoped(given, schema.length()));
                Reclaimer.keepReturned(
                    Checks.present("The iterate that a post-iteration hook returns", z));
                return schema
                    .backend()
                    .read(
                        Inputs.vector("The iterate from a post-iteration hook", z, schema.length()),
                        1,
                        schema.length())
                    .retain();
              });
      if (!Double.isFinite(returned.abs().largest())) {
        throw new IllegalArgumentException(
            "A post-iteration hook returned an iterate with NaN or infinity.");
      }
      // Rounding to FLOAT32 on the way must not let a hook that only looks change the run.
      iterate = returned.equalTo(given).select(iterate, returned);
    }
    return iterate;
  }

  void log(Searcher searcher) {
    for (StepLogger logger : loggers) {
      ArrayScope.run(() -> logger.log(searcher));
    }
  }

  void runEnded(Searcher searcher) {
    for (StepLogger logger : loggers) {
      ArrayScope.run(() -> logger.runEnded(searcher));
    }
  }

  /** Saves work that no finished step has saved. */
  void autosave(Searcher searcher) {
    having(Autosave.class).forEach(autosave -> autosave.runEnded(searcher));
  }

  private void sort() {
    conditions = having(StoppingCondition.class);
    adjusters = having(PostIteration.class);
    loggers = having(StepLogger.class);
  }

  private <T> List<T> having(Class<T> trait) {
    return hooks.items().stream().filter(trait::isInstance).map(trait::cast).toList();
  }
}
