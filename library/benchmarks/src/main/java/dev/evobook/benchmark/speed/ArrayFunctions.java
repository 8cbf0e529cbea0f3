package dev.evobook.benchmark.speed;

import ai.djl.ndarray.NDArray;

/** The workloads' functions as a user would plainly write them on NDArrays. */
final class ArrayFunctions {
  private static final int[] ROWS = {1};

  private ArrayFunctions() {}

  static NDArray sphere(NDArray x) {
    return x.square().sum(ROWS);
  }

  static NDArray rastrigin(NDArray x) {
    return x.square().sub(x.mul(2 * Math.PI).cos().mul(10)).sum(ROWS).add(10 * x.size(1));
  }

  static NDArray rosenbrock(NDArray x) {
    NDArray head = x.get(":, :-1");
    return x.get(":, 1:").sub(head.square()).square().mul(100).add(head.sub(1).square()).sum(ROWS);
  }

  static NDArray zdt1(NDArray x) {
    NDArray first = x.get(":, 0");
    NDArray g = x.get(":, 1:").mean(ROWS).mul(9).add(1);
    return first.stack(g.sub(first.mul(g).sqrt()), 1);
  }
}
