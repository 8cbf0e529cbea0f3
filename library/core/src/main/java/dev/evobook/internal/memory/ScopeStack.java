package dev.evobook.internal.memory;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDScope;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/**
 * One thread's scopes. A step opens dozens, in most of which no array is made, so an empty one is
 * used again.
 */
final class ScopeStack {
  private static final ThreadLocal<ScopeStack> OF_THREAD = ThreadLocal.withInitial(ScopeStack::new);

  private final Deque<NDScope> open = DjlInternals.openScopes();
  private final List<Level> idle = new ArrayList<>();

  private ScopeStack() {}

  static Level open() {
    ScopeStack stack = OF_THREAD.get();
    if (stack.idle.isEmpty()) {
      return stack.new Level();
    }
    Level level = stack.idle.remove(stack.idle.size() - 1);
    stack.open.addLast(level.scope);
    return level;
  }

  final class Level {
    private final NDScope scope = new NDScope();
    private final Set<NDArray> arrays = DjlInternals.arraysIn(scope);

    void close() {
      if (arrays.isEmpty()) {
        open.removeLastOccurrence(scope);
        idle.add(this);
      } else {
        Managers.close(scope);
      }
    }
  }
}
