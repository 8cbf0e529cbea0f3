package dev.evobook.internal.memory;

import ai.djl.pytorch.jni.JniUtils;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Delays freeing until no other thread can still be using the pointer.
 *
 * <p>An array can become unreachable in the middle of a native call on it. A thread that is seen
 * outside DJL's array code at any moment after that has finished the call, and cannot start
 * another.
 */
final class Quarantine {
  private static final int LOOKS_AT_A_BUSY_THREAD = 8;

  private record Group(List<AtomicReference<Long>> handles, Set<Thread> awaited) {}

  private final List<Group> groups = new ArrayList<>();

  /** Takes the handles of unreachable arrays, and frees every group that has become safe. */
  void admit(List<AtomicReference<Long>> handles) {
    if (!handles.isEmpty()) {
      groups.add(new Group(handles, threadsInArrayCode()));
    }
    Set<Thread> clear = new HashSet<>();
    groups.forEach(group -> clear.addAll(group.awaited()));
    clear.removeIf(Quarantine::staysInArrayCode);
    for (Iterator<Group> waiting = groups.iterator(); waiting.hasNext(); ) {
      Group group = waiting.next();
      group.awaited().removeAll(clear);
      if (group.awaited().isEmpty()) {
        group.handles().forEach(Quarantine::free);
        waiting.remove();
      }
    }
  }

  private static void free(AtomicReference<Long> handle) {
    Long pointer = handle.getAndSet(null);
    if (pointer != null) {
      JniUtils.deleteNDArray(pointer);
    }
  }

  private static Set<Thread> threadsInArrayCode() {
    Set<Thread> busy = new HashSet<>();
    Thread.getAllStackTraces()
        .forEach(
            (thread, stack) -> {
              if (inArrayCode(stack)) {
                busy.add(thread);
              }
            });
    return busy;
  }

  private static boolean staysInArrayCode(Thread thread) {
    for (int look = 0; look < LOOKS_AT_A_BUSY_THREAD; look++) {
      if (!inArrayCode(thread.getStackTrace())) {
        return false;
      }
    }
    return true;
  }

  private static boolean inArrayCode(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      String type = frame.getClassName();
      // The stack of a virtual thread is hidden behind its carrier's continuation.
      if (type.startsWith("ai.djl.pytorch.")
          || type.startsWith("ai.djl.ndarray.")
          || type.equals("jdk.internal.vm.Continuation")) {
        return true;
      }
    }
    return false;
  }
}
