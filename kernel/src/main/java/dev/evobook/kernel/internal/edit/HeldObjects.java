package dev.evobook.kernel.internal.edit;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Walks through the objects of Evobook and of the notebook that a value holds, nearest first. */
final class HeldObjects {
  private static final int MOST_OBJECTS = 20_000;
  private static final int MOST_ELEMENTS = 500;

  // The packages that are left out hold results, however many, and no code that will run.
  private static final Pattern FOLLOWED =
      Pattern.compile(
          "REPL\\..*|dev\\.evobook\\.(?!(internal\\.)?"
              + "(matrix|memory|batch|history|solution|status|chart|kernel)\\.).*");

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields = new ArrayList<>();
          for (Class<?> c = type; c != null && isFollowed(c); c = c.getSuperclass()) {
            Arrays.stream(c.getDeclaredFields())
                .filter(f -> !Modifier.isStatic(f.getModifiers()) && !f.getType().isPrimitive())
                .filter(Field::trySetAccessible)
                .forEach(fields::add);
          }
          return List.copyOf(fields);
        }
      };

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Object> waiting = new ArrayDeque<>();

  void add(@Nullable Object value) {
    if (value != null && !(value instanceof Number) && seen.size() < MOST_OBJECTS) {
      if (seen.add(value)) {
        waiting.add(value);
      }
    }
  }

  /** Null at the end. */
  @Nullable Object next() {
    Object value = waiting.poll();
    if (value != null) {
      try {
        open(value);
      } catch (ConcurrentModificationException | IllegalAccessException inUse) {
        // Another thread is filling it, so it holds results.
      }
    }
    return value;
  }

  private void open(Object value) throws IllegalAccessException {
    if (isFollowed(value.getClass())) {
      for (Field field : FIELDS.get(value.getClass())) {
        add(field.get(value));
      }
    } else if (value instanceof Collection<?> elements) {
      elements.stream().limit(MOST_ELEMENTS).forEach(this::add);
    } else if (value instanceof Map<?, ?> map) {
      add(map.values());
    } else if (value instanceof Object[] array) {
      add(Arrays.asList(array));
    } else if (value instanceof Optional<?> optional) {
      add(optional.orElse(null));
    } else if (value instanceof AtomicReference<?> reference) {
      add(reference.get());
    }
  }

  private static boolean isFollowed(Class<?> type) {
    return FOLLOWED.matcher(type.getName()).matches();
  }
}
