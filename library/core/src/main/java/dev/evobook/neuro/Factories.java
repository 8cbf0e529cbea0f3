package dev.evobook.neuro;

import ai.djl.nn.Block;
import dev.evobook.decorator.PassInfo;
import dev.evobook.internal.support.Checks;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.stream.Stream;

/** Calls network factories, with the task's facts for those that are marked {@code @PassInfo}. */
final class Factories {
  private static final ThreadLocal<TaskInfo> PASSED = new ThreadLocal<>();

  private Factories() {}

  static Block call(NetworkFactory factory, TaskInfo info) throws Exception {
    TaskInfo outer = PASSED.get();
    PASSED.set(isMarked(factory) ? info : null);
    try {
      return Checks.present("The block that the network factory returns", factory.create());
    } finally {
      PASSED.set(outer);
    }
  }

  static TaskInfo info() {
    TaskInfo info = PASSED.get();
    if (info == null) {
      throw new IllegalStateException(
          "NetworkFactory.info() works only while a problem calls a factory that is marked @PassInfo. For a lambda, write NetworkFactory.passInfo(info -> ...).");
    }
    return info;
  }

  private static boolean isMarked(NetworkFactory factory) throws ReflectiveOperationException {
    Class<?> type = factory.getClass();
    if (!type.isSynthetic()) {
      return isMarked(type, "create");
    }
    // Only its serialized form says what a method reference stands for.
    Method describe = type.getDeclaredMethod("writeReplace");
    return describe.trySetAccessible()
        && describe.invoke(factory) instanceof SerializedLambda lambda
        && isMarked(
            Class.forName(lambda.getImplClass().replace('/', '.'), false, type.getClassLoader()),
            lambda.getImplMethodName());
  }

  private static boolean isMarked(Class<?> owner, String method) {
    Stream<? extends Executable> named =
        method.equals("<init>")
            ? Arrays.stream(owner.getDeclaredConstructors())
            : Stream.concat(
                    Arrays.stream(owner.getDeclaredMethods()), Arrays.stream(owner.getMethods()))
                .filter(one -> one.getName().equals(method));
    return owner.isAnnotationPresent(PassInfo.class)
        || named.anyMatch(one -> one.isAnnotationPresent(PassInfo.class));
  }
}
