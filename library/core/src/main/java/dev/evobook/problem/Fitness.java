package dev.evobook.problem;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import dev.evobook.internal.call.SolutionStreams;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.evaluation.ArrayFunction;
import dev.evobook.internal.memory.Devices;
import dev.evobook.internal.support.Checks;
import java.io.Serializable;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * A fitness function. A lambda takes one solution as an NDArray and returns one number for each
 * objective; {@link #vectorized(Fitness)} and {@link #plain} make the other two forms. The
 * decorators return a new function and combine in any order; each also exists as an annotation.
 *
 * <pre>{@code
 * Fitness one = x -> x.square().sum();
 * Fitness all = Fitness.vectorized(x -> x.square().sum(new int[] {1}));
 * Fitness plain = Fitness.plain(x -> x[0] * x[0]);
 * }</pre>
 */
@FunctionalInterface
public interface Fitness extends ArrayFunction {
  /** The argument is a copy. It and the arrays made here are freed on return, unless kept. */
  @Override
  NDArray evaluate(NDArray x) throws Exception;

  /** One solution in, one number out. */
  @FunctionalInterface
  interface Plain extends Serializable {
    /** The argument is a copy. */
    double evaluate(double[] x) throws Exception;
  }

  /** One solution in, one number for each objective out. */
  @FunctionalInterface
  interface PlainVector extends Serializable {
    /** The argument is a copy. */
    double[] evaluate(double[] x) throws Exception;
  }

  /** The function itself: a lambda needs this before a decorator can follow. */
  static Fitness of(Fitness function) {
    return function;
  }

  /** A function on Java arrays: the fastest form for small solutions. */
  static Fitness plain(Plain function) {
    Checks.present("The fitness function", function);
    return new Decorated(UserFunction.ofPlain(x -> new double[] {function.evaluate(x)}));
  }

  /** A function on Java arrays for several objectives. */
  static Fitness plainVector(PlainVector function) {
    return new Decorated(
        UserFunction.ofPlain(Checks.present("The fitness function", function)::evaluate));
  }

  /**
   * A function that gets the whole n x length array and returns n, or n x objectives, numbers.
   *
   * @throws IllegalArgumentException if the function is plain
   */
  static Fitness vectorized(Fitness function) {
    return new Decorated(UserFunction.of(function).vectorize());
  }

  /**
   * Inside a noisy function: the solution's own random stream, the same on any worker.
   *
   * @throws IllegalStateException outside a fitness function
   */
  static RandomGenerator random() {
    return SolutionStreams.ofSolution();
  }

  /**
   * Inside a noisy vectorized function: the stream of the solution in that row of its argument.
   *
   * @throws IllegalStateException outside a fitness function
   */
  static RandomGenerator random(int row) {
    return SolutionStreams.ofRow(row);
  }

  /** This function, with the solutions moved to the device for the call. */
  default Fitness onDevice(Device device) {
    return new Decorated(UserFunction.of(this).on(Devices.name(device)));
  }

  /** This function on a device such as "cpu" or "cuda:0". */
  default Fitness onDevice(String device) {
    return onDevice(Devices.parse(device));
  }

  /** This function on the first GPU. */
  default Fitness onCuda() {
    return onCuda(0);
  }

  /** This function on the GPU of that index. */
  default Fitness onCuda(int index) {
    return onDevice(UserFunction.cuda(index));
  }

  /** This function on the problem's auxiliary device: a GPU if one is visible, or else the CPU. */
  default Fitness onAuxDevice() {
    return new Decorated(UserFunction.of(this).on(UserFunction.AUX));
  }

  /** Whether the function gets the whole batch. */
  default boolean isVectorized() {
    return UserFunction.of(this).vectorized();
  }

  /** Whether the function runs on the problem's auxiliary device. */
  default boolean isOnAuxDevice() {
    return UserFunction.AUX.equals(UserFunction.of(this).device());
  }

  /** The device that a decorator names; empty if that is left to the problem. */
  default Optional<Device> device() {
    return Optional.ofNullable(UserFunction.of(this).device())
        .filter(name -> !name.equals(UserFunction.AUX))
        .map(Devices::parse);
  }
}
