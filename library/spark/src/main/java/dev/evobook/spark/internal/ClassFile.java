package dev.evobook.spark.internal;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.commons.ClassRemapper;
import org.apache.xbean.asm9.commons.MethodRemapper;
import org.apache.xbean.asm9.commons.Remapper;
import org.apache.xbean.asm9.tree.ClassNode;
import org.apache.xbean.asm9.tree.MethodNode;
import org.jspecify.annotations.Nullable;

/** A loaded class's bytecode, and the classes that it mentions. */
final class ClassFile {
  /** The method in which JShell ran a snippet. It mentions much that the function does not need. */
  private static final String SNIPPET_BODY = "do_it$";

  private static final ClassValue<ClassFile> KNOWN =
      new ClassValue<>() {
        @Override
        protected ClassFile computeValue(Class<?> type) {
          return new ClassFile(type);
        }
      };

  private final Class<?> type;
  private final Map<MethodNode, Set<Class<?>>> mentionsByMethod = new HashMap<>();
  private final Map<String, Optional<Class<?>>> resolved = new HashMap<>();
  private @Nullable List<MethodNode> methods;
  private @Nullable Set<Class<?>> mentions;

  private ClassFile(Class<?> type) {
    this.type = type;
  }

  static ClassFile of(Class<?> type) {
    return KNOWN.get(type);
  }

  /** A tree of its own for the caller. */
  ClassNode parse() {
    ClassNode node = new ClassNode();
    new ClassReader(read()).accept(node, 0);
    node.methods.removeIf(method -> method.name.equals(SNIPPET_BODY));
    return node;
  }

  synchronized List<MethodNode> methods() {
    if (methods == null) {
      methods = parse().methods;
    }
    return methods;
  }

  synchronized Set<Class<?>> mentions() {
    if (mentions == null) {
      mentions = collect(names -> parse().accept(new ClassRemapper(new ClassNode(), names)));
    }
    return mentions;
  }

  synchronized Set<Class<?>> mentions(MethodNode method) {
    return mentionsByMethod.computeIfAbsent(
        method, key -> collect(names -> key.accept(new MethodRemapper(new MethodNode(), names))));
  }

  /** The class that this one means by a name; empty if it is missing here too. */
  synchronized Optional<Class<?>> resolve(String internalName) {
    return resolved.computeIfAbsent(
        internalName,
        name -> {
          try {
            return Optional.of(Class.forName(name.replace('/', '.'), false, type.getClassLoader()));
          } catch (ClassNotFoundException | LinkageError optional) {
            return Optional.empty();
          }
        });
  }

  @SuppressWarnings("deprecation") // Spark 4.0's ASM has only this constructor of Remapper.
  private Set<Class<?>> collect(Consumer<Remapper> visit) {
    Set<Class<?>> found = new LinkedHashSet<>();
    visit.accept(
        new Remapper() {
          @Override
          public String map(String name) {
            resolve(name).ifPresent(found::add);
            return name;
          }
        });
    return found;
  }

  private byte[] read() {
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      return in != null ? in.readAllBytes() : fromJJava();
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException(
          "The class "
              + Origins.nameOf(type)
              + " cannot be sent to Spark's executors, as its loader does not give its bytecode. Put it in a jar.",
          e);
    }
  }

  /** Unlike JShell's own loader, JJava's does not offer its classes as resources. */
  private byte[] fromJJava() throws ReflectiveOperationException {
    Map<?, ?> declared =
        (Map<?, ?>) field(field(type.getClassLoader(), "this$0"), "declaredClasses");
    if (declared.get(type.getName()) instanceof byte[] bytes) {
      return bytes;
    }
    throw new ClassNotFoundException(type.getName());
  }

  private static Object field(Object owner, String name) throws ReflectiveOperationException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field.get(owner);
  }
}
