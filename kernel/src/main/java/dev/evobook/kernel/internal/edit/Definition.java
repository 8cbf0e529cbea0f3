package dev.evobook.kernel.internal.edit;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.MethodSnippet;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/** One declaration of a variable, method or class, and what became of it. */
final class Definition {
  final DeclarationSnippet snippet;
  final Usage usage;
  final int cell;
  @Nullable VariableSlot slot;

  /** The declaration that took this one's place. */
  @Nullable Definition successor;

  /** What the variable holds, if that is or leads to code from the notebook. */
  @Nullable Holder holder;

  /** The values whose code reads its slot. */
  final List<WeakReference<Object>> readers = new ArrayList<>();

  /** Whether code reads its slot that went where it cannot be followed. */
  boolean pinned;

  /** Whether it may differ from what its declaration says. */
  boolean changed;

  /** Why JShell emptied the variable, if it did. */
  @Nullable String emptiedBy;

  Definition(DeclarationSnippet snippet, Usage usage, int cell) {
    this.snippet = snippet;
    this.usage = usage;
    this.cell = cell;
    this.slot = snippet instanceof VarSnippet variable ? VariableSlot.of(variable) : null;
  }

  String name() {
    return snippet.name();
  }

  /** The same for two declarations if the later replaces the earlier. */
  String key() {
    if (snippet instanceof MethodSnippet method) {
      return name() + "(" + method.parameterTypes() + ")";
    }
    return isVariable() ? name() : "class " + name();
  }

  boolean isVariable() {
    return snippet instanceof VarSnippet;
  }

  Definition latest() {
    Definition latest = this;
    while (latest.successor != null) {
      latest = latest.successor;
    }
    return latest;
  }

  /** Whether code that was compiled against this one behaves as it would with the latest. */
  boolean isCurrent() {
    Definition latest = latest();
    if (successor == null || (slot != null && slot.equals(latest.slot))) {
      return true;
    }
    return !isEdited() && (!isVariable() || (isLiteral() && latest.isLiteral()));
  }

  /** Whether the latest declaration says something else. Comments do not count. */
  boolean isEdited() {
    return successor != null && !Tokens.same(snippet.source(), latest().snippet.source());
  }

  /** What the variable holds; null for a method or class. */
  @Nullable Object value() {
    return slot == null ? null : slot.value();
  }

  private boolean isLiteral() {
    return !changed && !usage.hasCalls && usage.all().stream().allMatch("String"::equals);
  }
}
