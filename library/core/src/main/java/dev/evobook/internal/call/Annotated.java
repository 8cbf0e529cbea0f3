package dev.evobook.internal.call;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.evaluation.ArrayFunction;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;

/** Finds the methods whose annotations decorate a function. */
final class Annotated {
  private Annotated() {}

  static List<Method> methodsBehind(ArrayFunction function) {
    Class<?> type = function.getClass();
    try {
      if (!type.isSynthetic()) {
        return List.of(type.getMethod("evaluate", NDArray.class));
      }
      // Only its serialized form says which method a method reference stands for.
      Method describe = type.getDeclaredMethod("writeReplace");
      if (!describe.trySetAccessible()
          || !(describe.invoke(function) instanceof SerializedLambda lambda)) {
        return List.of();
      }
      Class<?> owner =
          Class.forName(lambda.getImplClass().replace('/', '.'), false, type.getClassLoader());
      return Arrays.stream(owner.getDeclaredMethods())
          .filter(
              method ->
                  method.getName().equals(lambda.getImplMethodName())
                      && descriptor(method).equals(lambda.getImplMethodSignature()))
          .toList();
    } catch (ReflectiveOperationException e) {
      return List.of();
    }
  }

  private static String descriptor(Method method) {
    return MethodType.methodType(method.getReturnType(), method.getParameterTypes())
        .toMethodDescriptorString();
  }
}
