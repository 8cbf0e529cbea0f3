package dev.evobook.search.population;

import dev.evobook.internal.matrix.EqualStretches;
import dev.evobook.internal.matrix.Matrix;

/** Finds the solutions that equal another in every variable. */
final class Copies {
  private Copies() {}

  /**
   * A column with 1 for each row that equals one before it in {@code order}, and 0 for the others.
   * Only rows that share a fingerprint are compared.
   */
  static Matrix of(Matrix rows, Matrix order) {
    Matrix copies = rows.backend().filled(rows.rows(), 1, 0);
    Matrix weights = rows.backend().fractions(0, rows.cols()).transpose().div(2.0 * rows.cols());
    Matrix open = order;
    Matrix prints = rows.mul(weights).rowSums().take(order);
    while (open.rows() > 1) {
      Matrix byPrint = prints.order();
      Matrix sorted = open.take(byPrint);
      EqualStretches alike = new EqualStretches(prints.take(byPrint));
      Matrix later = alike.starts().not().nonzero();
      if (later.rows() == 0) {
        break;
      }
      Matrix suspects = sorted.take(later);
      Matrix own = rows.takeRows(suspects);
      Matrix first = rows.takeRows(sorted.take(alike.firsts().take(later)));
      Matrix equal = own.equalTo(first).rowMinima();
      copies = copies.with(suspects, equal);
      // A large variable can hide a small one in a fingerprint, but not in that of a difference.
      Matrix unequal = equal.not().nonzero();
      open = suspects.take(unequal);
      prints = own.takeRows(unequal).sub(first.takeRows(unequal)).mul(weights).rowSums();
    }
    return copies;
  }
}
