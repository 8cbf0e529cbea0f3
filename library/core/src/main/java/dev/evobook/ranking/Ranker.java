package dev.evobook.ranking;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Reclaimer;

/**
 * Turns fitnesses into weights, better solutions getting higher ones. {@link Ranking} has the
 * built-in rankers; a lambda makes one of your own.
 *
 * <pre>{@code
 * Ranker cubed = (f, sense) ->
 *     Arrays.stream(Ranking.CENTERED.rank(f, sense)).map(w -> w * w * w).toArray();
 * }</pre>
 */
@FunctionalInterface
public interface Ranker {
  /** One weight for each fitness. */
  double[] rank(double[] fitnesses, Sense sense);

  /** Ranks in the given direction. */
  default double[] rank(double[] fitnesses, boolean higherIsBetter) {
    return rank(fitnesses, higherIsBetter ? Sense.MAX : Sense.MIN);
  }

  /** Ranks with higher being better. */
  default double[] rank(double[] fitnesses) {
    return rank(fitnesses, Sense.MAX);
  }

  /**
   * Ranks an array as one flat list. The result has its shape, device and data type; whole numbers
   * give FLOAT64.
   */
  default NDArray rank(NDArray fitnesses, Sense sense) {
    double[] weights = rank(Shapes.flatten(fitnesses), sense);
    DataType type =
        fitnesses.getDataType().isFloating() ? fitnesses.getDataType() : DataType.FLOAT64;
    return ArrayScope.call(
        () ->
            Reclaimer.adopt(
                Backend.host()
                    .row(weights)
                    .toArray(fitnesses.getManager(), fitnesses.getDevice(), fitnesses.getShape())
                    .toType(type, false)));
  }

  /** Ranks an array in the given direction. */
  default NDArray rank(NDArray fitnesses, boolean higherIsBetter) {
    return rank(fitnesses, higherIsBetter ? Sense.MAX : Sense.MIN);
  }

  /** Ranks an array with higher being better. */
  default NDArray rank(NDArray fitnesses) {
    return rank(fitnesses, Sense.MAX);
  }
}
