package dev.evobook.internal.operator;

import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.problem.Domain;

/** Varies the variables whose values stand for options without an order. */
public final class ChoiceColumns {
  private ChoiceColumns() {}

  /** For a column of choices and one of their variables, any other option with equal chances. */
  static Matrix others(Matrix current, Matrix variables, Domain domain, RandomColumns chance) {
    Matrix last = domain.backend().row(domain.upper()).take(variables);
    Matrix drawn = chance.below(last);
    return drawn.add(drawn.less(current).not());
  }

  /** The rows, with each choice changed to another option with that probability. */
  public static Matrix changed(
      Matrix rows, double probability, Domain domain, RandomColumns chance) {
    Matrix drawn = chance.chosen(rows.rows() * rows.cols(), probability);
    Matrix positions = drawn.rowsWhere(domain.choiceMask().take(drawn.remainder(rows.cols())));
    return rows.with(
        positions, others(rows.take(positions), positions.remainder(rows.cols()), domain, chance));
  }

  /** Each element from {@code donors} with its row's probability, and otherwise from the rows. */
  public static Matrix mixed(
      Matrix rows, Matrix donors, Matrix probabilities, RandomColumns chance) {
    return chance
        .uniform(rows.rows() * rows.cols())
        .reshape(rows.rows(), rows.cols())
        .less(probabilities)
        .select(donors, rows);
  }
}
