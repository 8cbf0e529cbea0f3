package dev.evobook.internal.operator;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;

/**
 * The operators of permutations. A mutation draws two places in a row, and says where each element
 * comes from.
 */
final class Orderings {
  private static final int LONGEST_SHIFT = 3;

  private final Matrix rows;
  private final RandomColumns chance;
  private final Matrix chosen;
  private final Matrix columns;
  private final Matrix first;
  private final Matrix second;
  private final Matrix from;
  private final Matrix to;

  Orderings(Matrix rows, double probability, RandomColumns chance) {
    this.rows = rows;
    this.chance = chance;
    this.chosen = chance.chosen(rows.rows(), probability);
    this.columns = rows.backend().range(rows.cols()).transpose();
    this.first = chance.below(chosen.rows(), rows.cols());
    this.second = chance.another(first, rows.cols());
    this.from = first.min(second);
    this.to = first.max(second);
  }

  /** Davis, 1985: after a kept stretch come the other elements, in the partner's cyclic order. */
  static Matrix cross(Matrix rows, double probability, RandomColumns chance) {
    Backend backend = rows.backend();
    int length = rows.cols();
    Matrix evens = chance.chosen(rows.rows() / 2, probability).mul(2);
    Matrix own = evens.concat(evens.add(1));
    Matrix partners = evens.add(1).concat(evens);
    int count = own.rows();
    // Both parents are turned, so that the kept stretch ends the row.
    Matrix columns = backend.range(length).transpose();
    Matrix turned = chance.below(count, length).add(columns).remainder(length);
    Matrix ownPlaces = turned.add(own.mul(length));
    Matrix elements = rows.take(ownPlaces);
    Matrix offered = rows.take(turned.add(partners.mul(length)));
    Matrix open = columns.less(chance.below(count, length));
    Matrix starts = backend.range(count).mul(length);
    Matrix missing = open.with(elements.add(starts), open).take(offered.add(starts));
    return rows.with(ownPlaces.take(open.nonzero()), offered.take(missing.nonzero()));
  }

  Matrix swap() {
    Matrix starts = chosen.mul(rows.cols());
    Matrix one = starts.add(first);
    Matrix other = starts.add(second);
    return rows.with(one.concat(other), rows.take(other.concat(one)));
  }

  Matrix invert() {
    return rearrange(from.add(to).sub(columns));
  }

  /** Rotates a stretch by a few places, which carries the elements at one end to the other. */
  Matrix shift() {
    Matrix size = to.sub(from).add(1);
    Matrix moved = chance.below(chosen.rows(), LONGEST_SHIFT).add(1).min(to.sub(from));
    Matrix sources = columns.add(first.less(second).select(moved, size.sub(moved)));
    return rearrange(sources.sub(to.less(sources).mul(size)));
  }

  /** Inside the stretch, each element comes from the column that {@code sources} names. */
  private Matrix rearrange(Matrix sources) {
    Matrix outside = columns.less(from).add(to.less(columns));
    return rows.withRows(
        chosen, rows.take(outside.select(columns, sources).add(chosen.mul(rows.cols()))));
  }
}
