package dev.evobook.search.population;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import java.util.List;

/** Finds the solutions that equal another in every variable. */
final class Copies {
  private Copies() {}

  /**
   * A column with 1 for each row that equals one before it in {@code order}, and 0 for the others.
   * Only rows that share a fingerprint are compared.
   */
  static Matrix of(Matrix rows, Matrix order) {
    return of(List.of(rows), order);
  }

  /** The same for the rows of several parts, one below the other. */
  static Matrix of(List<Matrix> parts, Matrix order) {
    Backend backend = parts.get(0).backend();
    int length = parts.get(0).cols();
    Matrix weights = backend.fractions(0, length).transpose().div(2.0 * length);
    Matrix all = Matrix.stack(parts.stream().map(part -> part.rowDots(weights)).toList());
    Matrix copies = backend.filled(all.rows(), 1, 0);
    Matrix open = order;
    Matrix prints = all.take(order);
    while (open.rows() > 1) {
      Matrix firsts = backend.firstEquals(prints);
      Matrix later = firsts.less(backend.range(open.rows())).nonzero();
      if (later.rows() == 0) {
        break;
      }
      Matrix suspects = open.take(later);
      Matrix own = Matrix.takeRows(parts, suspects);
      Matrix first = Matrix.takeRows(parts, open.take(firsts.take(later)));
      Matrix equal = own.equalTo(first).rowMinima();
      copies = copies.with(suspects, equal);
      // A large variable can hide a small one in a fingerprint, but not in that of a difference.
      Matrix unequal = equal.not().nonzero();
      open = suspects.take(unequal);
      prints = own.takeRows(unequal).sub(first.takeRows(unequal)).rowDots(weights);
    }
    return copies;
  }
}
