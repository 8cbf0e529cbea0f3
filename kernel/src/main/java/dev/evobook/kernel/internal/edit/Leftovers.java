package dev.evobook.kernel.internal.edit;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The old values of variables that were declared again. JShell would keep them for ever, so each
 * edit of a cell would leave a searcher behind. One is let go once no code can read its slot.
 */
final class Leftovers {
  private final List<Definition> retired = new ArrayList<>();
  private boolean grown;

  void add(Definition old) {
    retired.add(old);
    grown = true;
  }

  void release() {
    Map<VariableSlot, WeakReference<Object>> onTrial = new HashMap<>();
    retired.removeIf(old -> release(old, onTrial));
    grown = false;
    if (!onTrial.isEmpty()) {
      System.gc();
      onTrial.forEach((slot, value) -> slot.set(value.get()));
    }
  }

  private boolean release(Definition old, Map<VariableSlot, WeakReference<Object>> onTrial) {
    VariableSlot slot = Objects.requireNonNull(old.slot);
    Object value = slot.value();
    if (value == null || old.pinned) {
      return true;
    }
    old.readers.removeIf(reader -> reader.refersTo(null));
    if (old.readers.isEmpty()) {
      slot.set(null);
      return true;
    }
    // A searcher whose own hook names it. Only the collector knows if anything else still has it.
    if (grown && old.readers.stream().allMatch(reader -> reader.refersTo(value))) {
      onTrial.put(slot, new WeakReference<>(value));
      slot.set(null);
    }
    return false;
  }
}
