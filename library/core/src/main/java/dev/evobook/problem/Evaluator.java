package dev.evobook.problem;

import dev.evobook.internal.Facade;
import dev.evobook.internal.call.Placement;
import dev.evobook.internal.call.Scorer;
import java.util.function.Function;

/**
 * Somewhere other than this JVM's threads to evaluate solutions, such as a Spark cluster. Pass one
 * to {@link ProblemBuilder#evaluator}. Many problems may share it.
 *
 * <pre>{@code
 * Problem sphereOn(Evaluator cluster) { return TestFunctions.sphere(5).evaluator(cluster).build(); }
 * }</pre>
 */
public abstract class Evaluator extends Facade<Function<Placement, Scorer>> {
  /** For Evobook's own modules. */
  protected Evaluator(Function<Placement, Scorer> scorers) {
    super(scorers);
  }
}
