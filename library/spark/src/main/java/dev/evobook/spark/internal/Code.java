package dev.evobook.spark.internal;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.xbean.asm9.ClassWriter;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;
import org.apache.xbean.asm9.commons.SerialVersionUIDAdder;
import org.apache.xbean.asm9.tree.AbstractInsnNode;
import org.apache.xbean.asm9.tree.ClassNode;
import org.apache.xbean.asm9.tree.FieldInsnNode;
import org.apache.xbean.asm9.tree.FieldNode;
import org.apache.xbean.asm9.tree.LdcInsnNode;
import org.apache.xbean.asm9.tree.MethodInsnNode;
import org.apache.xbean.asm9.tree.MethodNode;

/** The bytecode of the user's classes that a function needs, and the jars of its libraries. */
public final class Code {
  private final Set<Field> travelling;
  private final Map<String, byte[]> classes = new HashMap<>();
  private final Set<Path> jars = new LinkedHashSet<>();

  Code(Origins origins, Set<Class<?>> used, Set<Field> travelling) {
    this.travelling = travelling;
    // The JVM may load classes that only unused methods mention, but it does not run them.
    for (Class<?> type : closure(used, origins::isOwn)) {
      if (origins.isOwn(type)) {
        classes.put(type.getName(), rewrite(type));
      }
      Reach.lineage(type).forEach(parent -> Origins.jarOf(parent).ifPresent(jars::add));
    }
    closure(used, type -> !origins.isOwn(type) && Origins.jarOf(type).isPresent())
        .forEach(type -> Origins.jarOf(type).ifPresent(jars::add));
  }

  public Set<Path> jars() {
    return jars;
  }

  public byte[] toBytes() {
    return Wire.write(classes);
  }

  /** Rewritten code calls this in place of reading a null or a zero. No failure policy hides it. */
  @SuppressWarnings("DoNotCallSuggester")
  public static void refuseVariable(String name) {
    throw new LinkageError(
        "The variable `"
            + name
            + "` was not sent to Spark's executors, because only code that is called by"
            + " reflection uses it. Read it in the function itself too.");
  }

  private static Set<Class<?>> closure(Set<Class<?>> start, Predicate<Class<?>> opened) {
    Set<Class<?>> found = new LinkedHashSet<>(start);
    Deque<Class<?>> pending = new ArrayDeque<>(start);
    for (Class<?> type = pending.poll(); type != null; type = pending.poll()) {
      if (opened.test(type)) {
        ClassFile.of(type).mentions().stream().filter(found::add).forEach(pending::add);
      }
    }
    return found;
  }

  private byte[] rewrite(Class<?> type) {
    ClassNode node = ClassFile.of(type).parse();
    Set<String> settable =
        travelling.stream()
            .filter(field -> field.getDeclaringClass() == type)
            .filter(field -> Modifier.isFinal(field.getModifiers()))
            .map(Field::getName)
            .collect(Collectors.toSet());
    if (!settable.isEmpty()) {
      // The default serial number depends on the modifiers, so it is fixed before they change.
      ClassNode numbered = new ClassNode();
      node.accept(new SerialVersionUIDAdder(numbered));
      node = numbered;
      for (FieldNode field : node.fields) {
        if (settable.contains(field.name)) {
          field.access &= ~Opcodes.ACC_FINAL;
        }
      }
    }
    node.methods.forEach(method -> guardVariables(type, method));
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    node.accept(writer);
    return writer.toByteArray();
  }

  private void guardVariables(Class<?> type, MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof FieldInsnNode access
          && access.owner.startsWith("REPL/")
          && Reach.staticField(type, access)
              .filter(field -> Origins.isNotebookVariable(field) && !travelling.contains(field))
              .isPresent()) {
        method.instructions.insertBefore(access, new LdcInsnNode(access.name));
        method.instructions.insertBefore(
            access,
            new MethodInsnNode(
                Opcodes.INVOKESTATIC,
                Type.getInternalName(Code.class),
                "refuseVariable",
                "(Ljava/lang/String;)V"));
      }
    }
  }
}
