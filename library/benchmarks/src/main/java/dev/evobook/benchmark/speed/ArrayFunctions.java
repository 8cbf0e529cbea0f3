package dev.evobook.benchmark.speed;

import ai.djl.ndarray.NDArray;
import dev.evobook.problem.Fitness;

/** The workloads' functions as a user would plainly write them on NDArrays. */
final class ArrayFunctions {
  private static final int[] ROWS = {1};

  private ArrayFunctions() {}

  static Fitness ofRows(String name) {
    return switch (name) {
      case "sphere" -> x -> x.square().sum(ROWS);
      case "rastrigin" ->
          x -> x.square().sub(x.mul(2 * Math.PI).cos().mul(10)).sum(ROWS).add(10 * x.size(1));
      case "rosenbrock" -> x -> valley(x.get(":, :-1"), x.get(":, 1:")).sum(ROWS);
      case "zdt1" -> x -> zdt1(x.get(":, 0"), x.get(":, 1:").mean(ROWS), 1);
      default -> throw new IllegalArgumentException("Unknown function " + name);
    };
  }

  static Fitness ofOne(String name) {
    return switch (name) {
      case "sphere" -> x -> x.square().sum();
      case "rastrigin" ->
          x -> x.square().sub(x.mul(2 * Math.PI).cos().mul(10)).sum().add(10 * x.size());
      case "rosenbrock" -> x -> valley(x.get(":-1"), x.get("1:")).sum();
      case "zdt1" -> x -> zdt1(x.get(0), x.get("1:").mean(), 0);
      default -> throw new IllegalArgumentException("Unknown function " + name);
    };
  }

  private static NDArray valley(NDArray head, NDArray tail) {
    return tail.sub(head.square()).square().mul(100).add(head.sub(1).square());
  }

  private static NDArray zdt1(NDArray first, NDArray meanOfRest, int axis) {
    NDArray g = meanOfRest.mul(9).add(1);
    return first.stack(g.sub(first.mul(g).sqrt()), axis);
  }
}
