package dev.evobook.neuro;

import ai.djl.ndarray.types.Shape;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A control task that runs many episodes side by side. All that changes lives in its {@link
 * Episodes}, so one environment serves any number of workers.
 *
 * <pre>{@code
 * Environment task = new CartPole();
 * PolicyProblem.of(task).build();
 * }</pre>
 */
public interface Environment {
  /** The shape of one observation. Observations are passed, and reach the network, flattened. */
  Shape observationShape();

  /** What a policy can do. */
  ActionSpace actionSpace();

  /** The number of steps after which an episode is cut off. */
  int maxSteps();

  /** Starts one episode for each stream, from which all of that episode's randomness must come. */
  Episodes start(List<RandomGenerator> streams);

  /** Episodes under way, one in each row. No episode may depend on another. */
  interface Episodes {
    /** What each episode's policy sees now. The arrays are only read, and may be used again. */
    double[][] observe();

    /**
     * Applies each episode's action and returns its reward. Episodes that are over still have a
     * row, with their last action; their rewards and observations are ignored.
     */
    double[] step(double[][] actions);

    /** Whether the last step ended this episode early. */
    default boolean isOver(int episode) {
      return false;
    }
  }
}
