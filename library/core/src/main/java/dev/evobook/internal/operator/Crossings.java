package dev.evobook.internal.operator;

import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.Parallel;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.problem.Domain;

/** The crossovers of numbers. Each lists the elements that it crosses, and touches only those. */
final class Crossings {
  private static final double[] SIDES = {0.5, -0.5, 0.5, -0.5};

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
    return exchange(positions(halves()));
  }

  /**
   * Deb and Agrawal, 1995: the children are the parents' mean plus and minus beta times half their
   * difference, where beta has the density (eta + 1) / 2 times b^eta below 1 and b^-(eta + 2)
   * above. Either child takes either side. Nothing lies between two choices, so for those beta is
   * 1.
   */
  Matrix sbx(double eta, Domain domain) {
    Matrix picks = halves();
    // With u uniform, beta is u^(1 / (eta + 1)) or its inverse. One draw gives u and two coins.
    Matrix drawn = chance.uniform(picks.rows());
    double power = 1 / (eta + 1);
    double[] powers = {power, power, -power, -power};
    if (rows instanceof HostMatrix) {
      return sbxInOnePass(picks, drawn, powers, domain.choiceMask());
    }
    Matrix coins = drawn.mul(4).floor();
    Matrix own = positions(picks);
    Matrix partner = own.add(length);
    Matrix exponents =
        rows.backend()
            .column(powers)
            .take(coins)
            .mul(domain.choiceMask().take(own.remainder(length)).not());
    Matrix beta = drawn.mul(4).sub(coins).log().mul(exponents).exp();
    Matrix first = rows.take(own);
    Matrix second = rows.take(partner);
    Matrix move =
        second.sub(first).mul(beta.mul(rows.backend().column(SIDES).take(coins)).add(0.5));
    return rows.overwritten(own.concat(partner), first.add(move).concat(second.sub(move)));
  }

  /** The same on the heap, where its twenty columns would take longer than its arithmetic. */
  private Matrix sbxInOnePass(Matrix picks, Matrix drawn, double[] powers, Matrix choiceMask) {
    double[] values = rows.toHost().doubles();
    double[] choices = choiceMask.toHost().doubles();
    int[] places = picks.toInts();
    double[] draws = drawn.toHost().doubles();
    int[] firsts = starts.toInts();
    Parallel.over(
        draws.length,
        10,
        (from, to) -> {
          // In one loop, each exponential would wait for its logarithm.
          double[] logs = new double[to - from];
          for (int i = from; i < to; i++) {
            logs[i - from] = Powers.log(draws[i] * 4 - Math.floor(draws[i] * 4));
          }
          for (int i = from; i < to; i++) {
            int pair = places[i] / length;
            int variable = places[i] - pair * length;
            int own = firsts[pair] + variable;
            int coins = (int) (draws[i] * 4);
            double beta = Powers.exp(logs[i - from] * powers[coins] * (1 - choices[variable]));
            double move = (values[own + length] - values[own]) * (beta * SIDES[coins] + 0.5);
            values[own] += move;
            values[own + length] -= move;
          }
        });
    return HostMatrix.wrap(rows.rows(), length, values);
  }

  /** In each first parent, the variables from one inner cut to another, or to the end. */
  private Matrix stretches(boolean twoCuts) {
    Matrix cut = chance.below(starts.rows(), length - 1);
    Matrix other = twoCuts ? chance.another(cut, length - 1) : rows.backend().row(length - 1);
    Matrix columns = rows.backend().range(length).transpose();
    return positions(
        cut.min(other).less(columns).mul(cut.max(other).less(columns).not()).nonzero());
  }

  /**
   * In a table of the crossed pairs, each variable with probability one half; a lone one always.
   */
  private Matrix halves() {
    return length == 1
        ? rows.backend().range(starts.rows())
        : chance.chosen(starts.rows() * length, 0.5);
  }

  /** From positions in a table of the crossed pairs to those of their first parents' elements. */
  private Matrix positions(Matrix picks) {
    Matrix shifts = starts.sub(rows.backend().range(starts.rows()).mul(length));
    return picks.add(shifts.take(picks.div(length).floor()));
  }

  private Matrix exchange(Matrix own) {
    Matrix partner = own.add(length);
    return rows.overwritten(own.concat(partner), rows.take(partner.concat(own)));
  }
}
