package dev.evobook.search.gradient;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.support.Checks;
import dev.evobook.search.PostIteration;
import dev.evobook.search.Searcher;
import java.util.function.LongToDoubleFunction;

/**
 * Halpern's iteration (1967) as a post-iteration hook: step k gives w(k) anchor + (1 - w(k)) z in
 * place of z. Where a convex problem has many optima, the iterates tend to the one nearest the
 * anchor. The hook has no state and reads k from the searcher, so it goes on rightly after a
 * restore.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.attach(Halpern.toward(1, 1, 1, 1, 1));
 * }</pre>
 */
public final class Halpern implements PostIteration {
  private final double[] anchor;
  private final LongToDoubleFunction weights;

  private Halpern(double[] anchor, LongToDoubleFunction weights) {
    this.anchor = anchor;
    this.weights = weights;
  }

  /** With the weights 1 / (k + 1). The anchor has one value for each variable, or one for all. */
  public static Halpern toward(double... anchor) {
    return new Halpern(Checks.finite("The anchor", anchor), step -> 1.0 / (step + 1));
  }

  /** With the weights 1 / (k + 1). The anchor is copied. */
  public static Halpern toward(NDArray anchor) {
    return toward(Shapes.flatten(anchor));
  }

  /**
   * A hook with other weights, from 0 to 1, for the steps k = 1, 2 and so on. They should tend to
   * 0, and their sum to infinity.
   */
  public Halpern withWeights(LongToDoubleFunction weights) {
    return new Halpern(anchor, Checks.present("The weights", weights));
  }

  @Override
  public NDArray apply(Searcher searcher, NDArray z) {
    long step = (long) searcher.status().number("iter") + 1;
    double weight =
        Checks.between("Halpern's weight at step " + step, weights.applyAsDouble(step), 0, 1);
    double[] point = Checks.perVariable("The anchor", anchor, searcher.problem().solutionLength());
    return z.mul(1 - weight)
        .add(z.getManager().create(point).toType(z.getDataType(), false).mul(weight));
  }
}
