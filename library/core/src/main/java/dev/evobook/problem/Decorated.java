package dev.evobook.problem;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.call.UserFunction;

/** A fitness function that a wrapper has decorated. */
record Decorated(UserFunction callee) implements Fitness, UserFunction.Carrier {
  @Override
  public NDArray evaluate(NDArray x) throws Exception {
    return callee.array().evaluate(x);
  }

  @Override
  public String toString() {
    String form =
        callee.plain() != null ? "plain" : callee.vectorized() ? "vectorized" : "per-solution";
    return "Fitness (" + form + (callee.device() == null ? "" : ", on " + callee.device()) + ")";
  }
}
