package dev.evobook.internal.call;

import dev.evobook.decorator.OnAuxDevice;
import dev.evobook.decorator.OnCuda;
import dev.evobook.decorator.OnDevice;
import dev.evobook.decorator.Vectorized;
import dev.evobook.internal.evaluation.ArrayFunction;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.memory.Devices;
import dev.evobook.internal.support.Checks;
import java.io.Serializable;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A fitness or constraint function with its decorators worked out.
 *
 * @param plain the same function on Java arrays, if that is how it was written
 * @param device a device's name, {@link #AUX}, or null for the problem's own
 */
public record UserFunction(
    ArrayFunction array, @Nullable Plain plain, boolean vectorized, @Nullable String device)
    implements Serializable {
  public static final String AUX = "aux";

  /** A function of Java arrays. */
  public interface Plain extends Serializable {
    double @Nullable [] evaluate(double[] x) throws Exception;
  }

  /** A function with named outputs, some of which are its numbers. */
  public interface Detailed extends Plain {
    Outputs outputs(double[] x) throws Exception;

    double[] numbers(Outputs outputs);

    @Override
    default double[] evaluate(double[] x) throws Exception {
      return numbers(outputs(x));
    }
  }

  /** A wrapper that knows its decorators. */
  public interface Carrier {
    UserFunction callee();
  }

  /**
   * Reads the annotations on the function's class and method, or on the method that it refers to.
   */
  public static UserFunction of(ArrayFunction function) {
    if (Checks.present("The fitness function", function) instanceof Carrier carrier) {
      return carrier.callee();
    }
    UserFunction callee =
        new UserFunction(function, null, false, null).annotatedBy(function.getClass());
    for (Method method : Annotated.methodsBehind(function)) {
      callee = callee.annotatedBy(method);
    }
    return callee;
  }

  public static UserFunction ofPlain(Plain plain) {
    return new UserFunction(
        x ->
            x.getManager()
                .create(Checks.present("The result", plain.evaluate(Shapes.flatten(x))))
                .squeeze(),
        plain,
        false,
        null);
  }

  public UserFunction annotatedBy(AnnotatedElement element) {
    List<String> devices = new ArrayList<>();
    Optional.ofNullable(element.getAnnotation(OnDevice.class))
        .ifPresent(on -> devices.add(Devices.name(Devices.parse(on.value()))));
    Optional.ofNullable(element.getAnnotation(OnCuda.class))
        .ifPresent(on -> devices.add(cuda(on.value())));
    Optional.ofNullable(element.getAnnotation(OnAuxDevice.class)).ifPresent(on -> devices.add(AUX));
    if (devices.size() > 1) {
      throw new IllegalArgumentException(
          element + " names " + devices.size() + " devices " + devices + ": keep one annotation.");
    }
    UserFunction placed = devices.isEmpty() ? this : on(devices.get(0));
    return element.isAnnotationPresent(Vectorized.class) ? placed.vectorize() : placed;
  }

  public UserFunction vectorize() {
    if (plain != null) {
      throw new IllegalArgumentException(
          "A plain function takes one solution, so it cannot be vectorized. Write it on NDArrays.");
    }
    return new UserFunction(array, null, true, device);
  }

  public UserFunction on(String name) {
    return new UserFunction(array, plain, vectorized, name);
  }

  public static String cuda(int index) {
    return "cuda:" + Checks.atLeast("A GPU's index", index, 0);
  }
}
