package dev.evobook.kernel.internal.edit;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A value that holds code from the notebook: a problem, a searcher, a function. */
final class Holder {
  /**
   * Code and what it is tied to.
   *
   * @param definitions those that it was compiled against, directly or through others
   * @param inputs the holders that it was made from
   */
  record Code(int cell, Set<Definition> definitions, Set<Holder> inputs) {
    Set<Definition> tiedTo() {
      Set<Definition> all = new HashSet<>();
      collect(all, new HashSet<>());
      return all;
    }

    private void collect(Set<Definition> all, Set<Holder> seen) {
      all.addAll(definitions);
      for (Holder input : inputs) {
        if (seen.add(input)) {
          input.code.collect(all, seen);
        }
      }
    }
  }

  /** A hook that was added to the value. One with a name is replaced by the next of that name. */
  record Hook(String list, @Nullable String name, Code code) {}

  final Definition variable;
  final String kind;
  final Code code;
  final List<Hook> hooks = new ArrayList<>();

  Holder(Definition variable, String kind, Code code) {
    this.variable = variable;
    this.kind = kind;
    this.code = code;
    reads(code);
  }

  /** Notes the variable's value as a reader of all that the code and its inputs are tied to. */
  void reads(Code code) {
    Object value = variable.value();
    if (value != null) {
      var reader = new WeakReference<>(value);
      code.tiedTo().forEach(definition -> definition.readers.add(reader));
    }
  }

  /** Whether its variable has since been given another value. */
  boolean isReplaced() {
    return !this.equals(variable.latest().holder);
  }

  @Override
  public String toString() {
    return "the " + kind + " `" + variable.name() + "`";
  }
}
