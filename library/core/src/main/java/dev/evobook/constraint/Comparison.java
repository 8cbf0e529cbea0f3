package dev.evobook.constraint;

import ai.djl.ndarray.NDArray;

/**
 * How the two sides of a constraint must relate.
 *
 * <pre>{@code
 * Constraints.violation(3.0, Comparison.AT_MOST, 2.0); // 1
 * }</pre>
 */
public enum Comparison {
  /** {@code <=} */
  AT_MOST("<="),
  /** {@code >=} */
  AT_LEAST(">="),
  /** {@code ==} */
  EQUAL("==");

  private final String symbol;

  Comparison(String symbol) {
    this.symbol = symbol;
  }

  /**
   * The comparison written as {@code "<="}, {@code ">="} or {@code "=="}.
   *
   * @throws IllegalArgumentException for any other symbol
   */
  public static Comparison of(String symbol) {
    for (Comparison comparison : values()) {
      if (comparison.symbol.equals(symbol)) {
        return comparison;
      }
    }
    throw new IllegalArgumentException(
        "Unknown comparison \"" + symbol + "\": choose \"<=\", \">=\" or \"==\".");
  }

  @Override
  public String toString() {
    return symbol;
  }

  /** How far outside the constraint the left side lies; negative inside. */
  double excess(double lhs, double rhs) {
    double difference = lhs == rhs ? 0 : lhs - rhs;
    return switch (this) {
      case AT_MOST -> difference;
      case AT_LEAST -> -difference;
      case EQUAL -> Math.abs(difference);
    };
  }

  NDArray excess(NDArray lhs, NDArray rhs) {
    // Equal infinities meet the constraint, though their difference is NaN.
    NDArray difference = lhs.sub(rhs);
    difference =
        Operand.where(
            lhs.eq(rhs).logicalAnd(difference.isNaN()), difference.zerosLike(), difference);
    return switch (this) {
      case AT_MOST -> difference;
      case AT_LEAST -> difference.neg();
      case EQUAL -> difference.abs();
    };
  }
}
