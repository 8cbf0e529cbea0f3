package dev.evobook.constraint;

import ai.djl.ndarray.NDArray;

/**
 * The amount by which a constraint is violated: max(0, lhs - rhs) for {@code <=}, max(0, rhs - lhs)
 * for {@code >=} and |lhs - rhs| for {@code ==}. Arrays broadcast, and a NaN side gives NaN.
 *
 * <pre>{@code
 * Constraints.violation(3.0, "<=", 2.0); // 1
 * }</pre>
 */
public final class Constraints {
  private static final Penalty AMOUNT = Penalty.withSign("+").linear(1);

  private Constraints() {}

  /**
   * The violation for two numbers.
   *
   * @throws IllegalArgumentException if the comparison is unknown
   */
  public static double violation(double lhs, String comparison, double rhs) {
    return AMOUNT.of(lhs, comparison, rhs);
  }

  /** The violations for an array and a number. */
  public static NDArray violation(NDArray lhs, String comparison, double rhs) {
    return AMOUNT.of(lhs, comparison, rhs);
  }

  /**
   * The violations for a number and an array.
   *
   * @throws IllegalArgumentException if the comparison is unknown
   */
  public static NDArray violation(double lhs, String comparison, NDArray rhs) {
    return AMOUNT.of(lhs, comparison, rhs);
  }

  /** The violations for two arrays. */
  public static NDArray violation(NDArray lhs, String comparison, NDArray rhs) {
    return AMOUNT.of(lhs, comparison, rhs);
  }

  /** The violation for two numbers. */
  public static double violation(double lhs, Comparison comparison, double rhs) {
    return AMOUNT.of(lhs, comparison, rhs);
  }

  /** The violations for an array and a number. */
  public static NDArray violation(NDArray lhs, Comparison comparison, double rhs) {
    return AMOUNT.of(lhs, comparison, rhs);
  }

  /** The violations for a number and an array. */
  public static NDArray violation(double lhs, Comparison comparison, NDArray rhs) {
    return AMOUNT.of(lhs, comparison, rhs);
  }

  /** The violations for two arrays. */
  public static NDArray violation(NDArray lhs, Comparison comparison, NDArray rhs) {
    return AMOUNT.of(lhs, comparison, rhs);
  }
}
