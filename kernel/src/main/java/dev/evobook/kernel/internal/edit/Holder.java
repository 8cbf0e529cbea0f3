package dev.evobook.kernel.internal.edit;

import java.util.ArrayList;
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
  record Code(int cell, Set<Definition> definitions, Set<Holder> inputs) {}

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
