package dev.evobook.spark.internal;

import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.xbean.asm9.Handle;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.tree.AbstractInsnNode;
import org.apache.xbean.asm9.tree.FieldInsnNode;
import org.apache.xbean.asm9.tree.InvokeDynamicInsnNode;
import org.apache.xbean.asm9.tree.MethodInsnNode;
import org.apache.xbean.asm9.tree.MethodNode;

/**
 * Follows a function's calls through the user's own code, to find the static fields that it uses.
 * Serialization leaves those behind, and every notebook variable is one.
 */
final class Reach {
  private static final Set<String> CALLED_BY_THE_JVM =
      Set.of("<clinit>", "readObject", "readResolve");

  private record Pending(Class<?> owner, MethodNode method) {}

  private final Origins origins;
  private final Set<Class<?>> classes = new LinkedHashSet<>();
  private final Set<String> virtualCalls = new HashSet<>();
  private final Set<MethodNode> reached = new HashSet<>();
  private final Deque<Pending> pending = new ArrayDeque<>();
  private final Set<Field> read = new LinkedHashSet<>();
  private final Set<Field> assigned = new LinkedHashSet<>();

  Reach(Origins origins) {
    this.origins = origins;
  }

  /** Every class that the function's code or values use, whoever's it is. */
  Set<Class<?>> classes() {
    return classes;
  }

  Set<Field> read() {
    return read;
  }

  Set<Field> assigned() {
    return assigned;
  }

  void addClass(Class<?> type) {
    if (type.isArray()) {
      addClass(type.getComponentType());
    } else if (classes.add(type) && origins.isOwn(type)) {
      supertypes(type).forEach(this::addClass);
      // Code that is not scanned may call these, also where a superclass has the body.
      Set<String> overridable =
          lineage(type)
              .filter(parent -> !origins.isOwn(parent))
              .flatMap(parent -> Arrays.stream(parent.getDeclaredMethods()))
              .map(Method::getName)
              .collect(Collectors.toSet());
      enqueueAbove(
          type,
          method ->
              CALLED_BY_THE_JVM.contains(method.name)
                  || (type.isRecord() && method.name.equals("<init>"))
                  || (isVirtual(method)
                      && (overridable.contains(method.name)
                          || virtualCalls.contains(method.name + method.desc))));
    }
  }

  void addLambda(SerializedLambda lambda, Class<?> capturing) {
    addClass(capturing);
    call(
        capturing,
        lambda.getImplClass(),
        lambda.getImplMethodName(),
        lambda.getImplMethodSignature());
  }

  /** Scans all that has become reachable. */
  void follow() {
    for (Pending next = pending.poll(); next != null; next = pending.poll()) {
      ClassFile.of(next.owner()).mentions(next.method()).forEach(this::addClass);
      for (AbstractInsnNode instruction : next.method().instructions.toArray()) {
        scan(next.owner(), instruction);
      }
    }
  }

  private void scan(Class<?> from, AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      call(from, call.owner, call.name, call.desc);
    } else if (instruction instanceof InvokeDynamicInsnNode dynamic) {
      for (Object argument : dynamic.bsmArgs) {
        if (argument instanceof Handle handle) {
          call(from, handle.getOwner(), handle.getName(), handle.getDesc());
        }
      }
    } else if (instruction instanceof FieldInsnNode access) {
      staticField(from, access)
          .filter(field -> origins.isOwn(field.getDeclaringClass()))
          .ifPresent(access.getOpcode() == Opcodes.GETSTATIC ? read::add : assigned::add);
    }
  }

  static Optional<Field> staticField(Class<?> from, FieldInsnNode access) {
    if (access.getOpcode() != Opcodes.GETSTATIC && access.getOpcode() != Opcodes.PUTSTATIC) {
      return Optional.empty();
    }
    return ClassFile.of(from).resolve(access.owner).stream()
        .flatMap(Reach::lineage)
        .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
        .filter(field -> field.getName().equals(access.name))
        .findFirst();
  }

  /** Any object's method of that signature may be the one that runs. */
  private void call(Class<?> from, String owner, String name, String descriptor) {
    Predicate<MethodNode> named =
        method -> method.name.equals(name) && method.desc.equals(descriptor);
    ClassFile.of(from)
        .resolve(owner)
        .ifPresent(
            target -> {
              addClass(target);
              enqueueAbove(target, named);
            });
    if (virtualCalls.add(name + descriptor)) {
      classes.stream()
          .filter(origins::isOwn)
          .forEach(type -> enqueueAbove(type, named.and(Reach::isVirtual)));
    }
  }

  private void enqueueAbove(Class<?> lowest, Predicate<MethodNode> chosen) {
    for (Class<?> type : lineage(lowest).filter(origins::isOwn).toList()) {
      for (MethodNode method : ClassFile.of(type).methods()) {
        if (chosen.test(method) && reached.add(method)) {
          pending.add(new Pending(type, method));
        }
      }
    }
  }

  private static boolean isVirtual(MethodNode method) {
    return (method.access & (Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE)) == 0
        && !method.name.equals("<init>");
  }

  /** The class and all above it. */
  static Stream<Class<?>> lineage(Class<?> type) {
    return Stream.concat(Stream.of(type), supertypes(type).flatMap(Reach::lineage));
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.concat(
        Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()));
  }
}
