package dev.evobook.internal.operator;

import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;

/** The variables whose values stand for options without an order. */
public final class ChoiceColumns {
  private ChoiceColumns() {}

  /** A row with 1 for each choice. */
  public static Matrix mask(Domain domain) {
    return domain.wholeMask().mul(0);
  }
}
