package dev.evobook.internal.operator;

import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.problem.Domain;

/** The crossovers of numbers. Each lists the elements that it crosses, and touches only those. */
final class Crossings {
  private final Matrix rows;
  private final int length;
  private final RandomColumns chance;

  /** The row-major position at which the first parent of each crossed pair starts. */
  private final Matrix starts;

  Crossings(Matrix rows, double probability, RandomColumns chance) {
    this.rows = rows;
    this.length = rows.cols();
    this.chance = chance;
    this.starts = chance.chosen(rows.rows() / 2, probability).mul(2.0 * length);
  }

  Matrix onePoint() {
    return exchange(stretches(false));
  }

  Matrix twoPoint() {
    return exchange(stretches(length > 2));
  }

  Matrix uniform() {
    return exchange(halves());
  }

  /**
   * Deb and Agrawal, 1995: the children are the parents' mean plus and minus beta times half their
   * difference, where beta has the density (eta + 1) / 2 times b^eta below 1 and b^-(eta + 2)
   * above. Either child takes either side. Nothing lies between two choices, so for those beta is
   * 1.
   */
  Matrix sbx(double eta, Domain domain) {
    Matrix own = halves();
    // With u uniform, beta is u^(1 / (eta + 1)) or its inverse. One draw gives u and two coins.
    Matrix drawn = chance.uniform(own.rows()).mul(4);
    Matrix coins = drawn.floor();
    double power = 1 / (eta + 1);
    Matrix powers = rows.backend().column(power, power, -power, -power).take(coins);
    Matrix sides = rows.backend().column(0.5, -0.5, 0.5, -0.5).take(coins);
    if (domain.hasChoices()) {
      powers = powers.mul(domain.choiceMask().take(own.remainder(length)).not());
    }
    return rows.blend(own, length, drawn.sub(coins).log().mul(powers).exp().mul(sides).add(0.5));
  }

  /** In each first parent, the variables from one inner cut to another, or to the end. */
  private Matrix stretches(boolean twoCuts) {
    Matrix cut = chance.below(starts.rows(), length - 1);
    Matrix other = twoCuts ? chance.another(cut, length - 1) : rows.backend().row(length - 1);
    Matrix columns = rows.backend().range(length).transpose();
    return positions(
        cut.min(other).less(columns).mul(cut.max(other).less(columns).not()).nonzero());
  }

  /** In each first parent, each variable with probability one half; a lone variable always. */
  private Matrix halves() {
    return length == 1 ? starts : positions(chance.chosen(starts.rows() * length, 0.5));
  }

  /** From positions in a table of the crossed pairs to those of their first parents' elements. */
  private Matrix positions(Matrix picks) {
    Matrix shifts = starts.sub(rows.backend().range(starts.rows()).mul(length));
    return picks.add(shifts.take(picks.div(length).floor()));
  }

  private Matrix exchange(Matrix own) {
    Matrix partner = own.add(length);
    return rows.with(own.concat(partner), rows.take(partner.concat(own)));
  }
}
