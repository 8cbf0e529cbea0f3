package dev.evobook.problem;

import dev.evobook.solution.Solution;
import java.io.Serializable;

/**
 * A model that gives all of a solution's results in one run. See {@link Problem#simulate}.
 *
 * <pre>{@code
 * Simulation can = s -> Map.of(
 *     "area", 2 * Math.PI * s.value("r") * (s.value("r") + s.value("h")),
 *     "volume", Math.PI * s.value("r") * s.value("r") * s.value("h"));
 * Problem.simulate(can).variables(Variable.real("r", 1, 20), Variable.real("h", 1, 20))
 *     .minimize("area").constraint("volume", ">=", 330).build();
 * }</pre>
 */
@FunctionalInterface
public interface Simulation extends Serializable {
  /**
   * The named outputs, as a map or a record. Numbers and truth values can be objectives and
   * constraints; anything else is kept as text. The solution cannot be changed.
   */
  Object run(Solution solution) throws Exception;

  /** A model's differences from some data. See {@link Problem#leastSquares}. */
  @FunctionalInterface
  interface Residuals extends Serializable {
    /** One residual for each measurement. */
    double[] of(Solution solution) throws Exception;
  }

  /** A cheap test that a solution is worth evaluating. See {@link ProblemBuilder#require}. */
  @FunctionalInterface
  interface Requirement extends Serializable {
    /** Whether the solution may be evaluated. */
    boolean holdsFor(Solution solution) throws Exception;
  }
}
