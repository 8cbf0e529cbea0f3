package dev.evobook.internal.memory;

import ai.djl.ndarray.BaseNDManager;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.NDScope;
import ai.djl.util.NativeResource;
import java.lang.reflect.Field;
import java.util.Deque;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The four private fields of DJL that reclaiming needs. They pin the DJL version. */
final class DjlInternals {
  private static final Field HANDLE = field(NativeResource.class, "handle");
  private static final Field SCOPED_ARRAYS = field(NDScope.class, "resources");
  private static final Field MANAGER_UID = field(BaseNDManager.class, "uid");
  private static final ThreadLocal<Deque<NDScope>> SCOPES =
      read(field(NDScope.class, "SCOPE_STACK"), null);

  private DjlInternals() {}

  /** The cell with the array's native pointer. It does not refer back to the array. */
  static AtomicReference<Long> handleOf(NDArray array) {
    return read(HANDLE, array);
  }

  /** The key under which a manager's parent holds it. */
  static String uidOf(NDManager manager) {
    return read(MANAGER_UID, manager);
  }

  /** This thread's, with the innermost last. */
  static Deque<NDScope> openScopes() {
    return SCOPES.get();
  }

  /** The arrays that were made in the scope, even those that are closed by now. */
  static Set<NDArray> arraysIn(NDScope scope) {
    Map<NDArray, NDArray> arrays = read(SCOPED_ARRAYS, scope);
    return arrays.keySet();
  }

  /**
   * Takes the array out of whichever open scope of this thread has it; DJL's own method looks only
   * in the innermost.
   */
  static boolean unscope(NDArray array) {
    for (Iterator<NDScope> scopes = SCOPES.get().descendingIterator(); scopes.hasNext(); ) {
      Map<NDArray, NDArray> arrays = read(SCOPED_ARRAYS, scopes.next());
      if (arrays.remove(array) != null) {
        return true;
      }
    }
    return false;
  }

  private static Field field(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new IllegalStateException(
          "Evobook needs DJL 0.36.0, but another version is on the class path.", e);
    }
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <T> T read(Field field, @Nullable Object owner) {
    try {
      return (T) Objects.requireNonNull(field.get(owner));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
