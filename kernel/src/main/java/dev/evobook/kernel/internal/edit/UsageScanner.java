package dev.evobook.kernel.internal.edit;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.Tree.Kind;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Usage} off syntax trees. It knows scopes, but no types. */
final class UsageScanner extends TreeScanner<Void, Void> {
  private static final Set<Kind> DEFERRED =
      EnumSet.of(
          Kind.LAMBDA_EXPRESSION, Kind.METHOD, Kind.CLASS, Kind.INTERFACE, Kind.ENUM, Kind.RECORD);
  private static final Set<Kind> SCOPES =
      EnumSet.of(Kind.BLOCK, Kind.FOR_LOOP, Kind.ENHANCED_FOR_LOOP, Kind.TRY, Kind.CATCH);
  private static final String RUNS =
      "run|runUntil|step|ask|tell|evaluate|apply(As\\w+)?|getAs\\w+|test|accept";
  private static final Set<String> ATTACHES = Set.of("attach", "stopWhen", "postIteration");

  private final Usage usage = new Usage();
  private Set<String> locals;
  private boolean deferred;

  private UsageScanner(Set<String> locals) {
    this.locals = new HashSet<>(locals);
  }

  static Usage of(Iterable<? extends Tree> trees, Set<String> locals) {
    UsageScanner scanner = new UsageScanner(locals);
    scanner.scan(trees, null);
    if (scanner.usage.runsLocal) { // as in: for (var s : List.of(a, b)) s.run(10);
      scanner.usage.run.addAll(scanner.usage.now);
    }
    return scanner.usage;
  }

  @Override
  public Void scan(@Nullable Tree tree, Void unused) {
    if (tree == null) {
      return null;
    }
    boolean defers = DEFERRED.contains(tree.getKind());
    usage.hasCode |= defers || tree instanceof MemberReferenceTree;
    usage.hasCalls |= tree instanceof MethodInvocationTree || tree instanceof NewClassTree;
    noteChange(tree);
    if (!defers && !SCOPES.contains(tree.getKind())) {
      return super.scan(tree, null);
    }
    Set<String> outerLocals = locals;
    boolean outerDeferred = deferred;
    locals = new HashSet<>(locals);
    deferred |= defers;
    super.scan(tree, null);
    locals = outerLocals;
    deferred = outerDeferred;
    return null;
  }

  @Override
  public Void visitVariable(VariableTree variable, Void unused) {
    super.visitVariable(variable, null);
    locals.add(variable.getName().toString());
    return null;
  }

  @Override
  public Void visitIdentifier(IdentifierTree identifier, Void unused) {
    String name = identifier.getName().toString();
    if (!locals.contains(name)) {
      (deferred ? usage.later : usage.now).add(name);
    }
    return null;
  }

  @Override
  public Void visitAssignment(AssignmentTree assignment, Void unused) {
    if (assignment.getVariable() instanceof IdentifierTree target && !deferred) {
      if (!locals.contains(target.toString())) {
        usage.assigned.add(target.toString());
      }
      return scan(assignment.getExpression(), null);
    }
    return super.visitAssignment(assignment, null);
  }

  @Override
  public Void visitMethodInvocation(MethodInvocationTree call, Void unused) {
    if (call.getMethodSelect() instanceof MemberSelectTree select) {
      String method = select.getIdentifier().toString();
      if (method.matches(RUNS)) {
        usage.run.addAll(of(List.of(select.getExpression()), locals).all());
        usage.runsLocal |= mentionsLocal(select.getExpression());
      } else if (!deferred && !locals.contains(root(select))) {
        noteHookChange(select.getExpression(), method, call.getArguments());
      }
      return super.visitMethodInvocation(call, null);
    }
    // A bare name is a method's, even where a local variable has the same one.
    String method = call.getMethodSelect().toString();
    (deferred ? usage.later : usage.now).add(method);
    usage.run.add(method);
    return scan(call.getArguments(), null);
  }

  private boolean mentionsLocal(Tree tree) {
    return of(List.of(tree), Set.of()).now.stream().anyMatch(locals::contains);
  }

  private void noteHookChange(
      ExpressionTree receiver, String method, List<? extends ExpressionTree> arguments) {
    String list =
        receiver instanceof MethodInvocationTree call
                && call.getMethodSelect() instanceof MemberSelectTree getter
                && getter.getIdentifier().toString().endsWith("Hook")
            ? getter.getIdentifier().toString()
            : "";
    boolean adds = list.isEmpty() ? ATTACHES.contains(method) : method.equals("add");
    boolean removes = list.isEmpty() ? method.equals("detach") : method.matches("remove|clear");
    if (adds || removes) {
      String name = arguments.isEmpty() ? null : hookName(arguments.get(0));
      Usage added = adds ? of(arguments, locals) : null;
      usage.hookChanges.add(new Usage.HookChange(root(receiver), list, name, added));
    }
  }

  private static @Nullable String hookName(ExpressionTree argument) {
    if (argument instanceof NewClassTree logger && !logger.getArguments().isEmpty()) {
      return logger.getArguments().get(0) instanceof LiteralTree name ? name.toString() : null;
    }
    boolean names = argument instanceof LiteralTree || argument instanceof IdentifierTree;
    return names ? argument.toString() : null;
  }

  private void noteChange(Tree tree) {
    if (tree instanceof AssignmentTree assignment) {
      usage.changed.add(root(assignment.getVariable()));
    } else if (tree instanceof CompoundAssignmentTree assignment) {
      usage.changed.add(root(assignment.getVariable()));
    } else if (tree instanceof UnaryTree unary && tree.getKind().name().endsWith("CREMENT")) {
      usage.changed.add(root(unary.getExpression()));
    }
  }

  /** The name that a chain such as {@code a.b()[0].c} starts with, or "". */
  private static String root(Tree tree) {
    if (tree instanceof MemberSelectTree select) {
      return root(select.getExpression());
    } else if (tree instanceof MethodInvocationTree call) {
      return root(call.getMethodSelect());
    } else if (tree instanceof ArrayAccessTree access) {
      return root(access.getExpression());
    }
    return tree instanceof IdentifierTree ? tree.toString() : "";
  }
}
