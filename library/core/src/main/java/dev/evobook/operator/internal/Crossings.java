package dev.evobook.operator.internal;

import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.random.Rng;
import java.util.Arrays;

/** The crossovers of numbers. Each lists the elements that it crosses, and touches only those. */
final class Crossings {
  private final Matrix rows;

  /** Row-major positions; the entries 2i and 2i + 1 are one variable of the two parents. */
  private final int[] positions;

  private int count;

  private Crossings(Matrix rows) {
    this.rows = rows;
    this.positions = new int[rows.rows() * rows.cols()];
  }

  static Matrix onePoint(Matrix rows, double probability, Rng rng) {
    return stretches(rows, probability, false, rng).exchange();
  }

  static Matrix twoPoint(Matrix rows, double probability, Rng rng) {
    return stretches(rows, probability, rows.cols() > 2, rng).exchange();
  }

  static Matrix uniform(Matrix rows, double probability, Rng rng) {
    return halves(rows, probability, rng).exchange();
  }

  /**
   * Deb and Agrawal, 1995: the children are the parents' mean plus and minus beta times half their
   * difference, where beta has the density (eta + 1) / 2 times b^eta below 1 and b^-(eta + 2)
   * above. Either child takes either side.
   */
  static Matrix sbx(Matrix rows, double probability, double eta, Rng rng) {
    Crossings crossed = halves(rows, probability, rng);
    if (crossed.count == 0) {
      return rows;
    }
    double[] shares = new double[crossed.count];
    double exponent = 1 / (eta + 1);
    for (int i = 0; i < shares.length; i += 2) {
      // With u uniform, beta is u^(1 / (eta + 1)) or its inverse, and -ln u is exponential.
      long coins = rng.nextLong();
      double beta = Math.exp(rng.nextExponential() * exponent * ((coins & 2) - 1));
      shares[i] = (1 - beta * ((coins & 1) * 2 - 1)) / 2;
      shares[i + 1] = shares[i];
    }
    int[] places = crossed.places();
    Matrix own = rows.take(places);
    return rows.with(
        places, rows.take(crossed.partners()).sub(own).mul(rows.backend().row(shares)).add(own));
  }

  /** In each crossed pair, the variables from one inner cut to another, or to the end. */
  private static Crossings stretches(Matrix rows, double probability, boolean twoCuts, Rng rng) {
    Crossings crossed = new Crossings(rows);
    int length = rows.cols();
    for (int first = 0; first + 1 < rows.rows() && length > 1; first += 2) {
      if (rng.nextDouble() < probability) {
        int cut = rng.nextInt(length - 1);
        int other = twoCuts ? Orderings.another(cut, length - 1, rng) : length - 1;
        for (int col = Math.min(cut, other) + 1; col <= Math.max(cut, other); col++) {
          crossed.add(first * length + col);
        }
      }
    }
    return crossed;
  }

  /** In each crossed pair, each variable with probability one half; a lone variable always. */
  private static Crossings halves(Matrix rows, double probability, Rng rng) {
    Crossings crossed = new Crossings(rows);
    int length = rows.cols();
    for (int first = 0; first + 1 < rows.rows(); first += 2) {
      if (rng.nextDouble() < probability) {
        for (int start = 0; start < length; start += Long.SIZE) {
          long coins = length == 1 ? 1 : rng.nextLong() >>> Math.max(0, start + Long.SIZE - length);
          for (; coins != 0; coins &= coins - 1) {
            crossed.add(first * length + start + Long.numberOfTrailingZeros(coins));
          }
        }
      }
    }
    return crossed;
  }

  private void add(int position) {
    positions[count++] = position;
    positions[count++] = position + rows.cols();
  }

  private int[] places() {
    return Arrays.copyOf(positions, count);
  }

  private int[] partners() {
    int[] partners = new int[count];
    for (int i = 0; i < count; i++) {
      partners[i] = positions[i ^ 1];
    }
    return partners;
  }

  private Matrix exchange() {
    return count == 0 ? rows : rows.with(places(), rows.take(partners()));
  }
}
