package dev.evobook.problem;

/**
 * What happens when a fitness or constraint function throws, times out or returns a wrong shape.
 *
 * <pre>{@code
 * TestFunctions.sphere(5).onFailure(OnFailure.SCORE_WORST).build();
 * }</pre>
 */
public enum OnFailure {
  /** The exception reaches the caller, naming the solution and the step. The run can go on. */
  THROW,
  /** The solution gets NaN, which ranks worst, and is counted under the status key failures. */
  SCORE_WORST
}
