package dev.evobook.search.custom;

import ai.djl.ndarray.NDArray;
import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import dev.evobook.solution.SolutionBatch;
import java.util.random.RandomGenerator;

class ArrayStrategyTest extends SearcherContract {
  /** {@link Comma} on arrays, which it changes in place and never keeps by hand. */
  static final class ArrayComma implements Strategy.OnArrays {
    NDArray center;
    NDArray variance;

    ArrayComma(Problem problem) {
      center = problem.manager().create(Comma.start(problem)).toType(problem.dataType(), false);
      variance = center.getManager().ones(new ai.djl.ndarray.types.Shape(1), problem.dataType());
    }

    @Override
    public NDArray proposeArray(Noise noise) {
      return noise.gaussian(Comma.SIZE, (int) center.size()).mul(variance.sqrt()).add(center);
    }

    @Override
    public void learn(SolutionBatch evaluated, RandomGenerator random) {
      NDArray moves = evaluated.sorted().slice(0, Comma.PARENTS).values().sub(center);
      center.addi(moves.mean(new int[] {0}));
      variance = variance.add(moves.square().mean()).div(2);
    }

    @Override
    public void checkpoint(Fields fields) {
      center = fields.array("center", center);
      variance = fields.array("variance", variance);
    }
  }

  @Override
  protected boolean takesItsScaleFromTheProblem() {
    return false;
  }

  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return CustomSearcher.on(problem, "Array comma", ArrayComma::new);
  }
}
