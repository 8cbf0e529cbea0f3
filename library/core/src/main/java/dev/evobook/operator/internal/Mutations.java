package dev.evobook.operator.internal;

import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.internal.Domain;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;

/** The mutations of numbers: one draw of the elements to change, and the ways to change them. */
final class Mutations {
  private final Matrix rows;
  private final Domain domain;
  private final Rng rng;
  private final int[] positions;
  private final double[] low;
  private final double[] high;

  Mutations(Matrix rows, Domain domain, double probability, Rng rng) {
    this.rows = rows;
    this.domain = domain;
    this.rng = rng;
    this.positions = choose(rows.rows() * rows.cols(), probability, rng);
    this.low = domain.initialLower();
    this.high = domain.initialUpper();
    double[] lower = domain.lower();
    double[] upper = domain.upper();
    for (int i = 0; i < low.length; i++) {
      if (Double.isFinite(upper[i] - lower[i])) {
        low[i] = lower[i];
        high[i] = upper[i];
      } else if (low[i] == high[i]) {
        // Initial bounds of no width give no scale, so 1 stands in.
        low[i] -= 1;
        high[i] += 1;
      }
    }
  }

  Matrix gaussian(double stdev) {
    return move(variable -> stdev * rng.nextGaussian());
  }

  /** Deb and Goyal, 1996: a share d of the range, with the density (eta + 1) / 2 (1 - |d|)^eta. */
  Matrix polynomial(double eta) {
    return move(
        variable ->
            (high[variable] - low[variable])
                * (1 - Math.exp(-rng.nextExponential() / (eta + 1)))
                * ((rng.nextLong() & 2) - 1));
  }

  Matrix reset() {
    return replace(
        old ->
            draw(
                variable ->
                    domain.kind(variable) == Domain.Kind.REAL
                        ? low[variable] + rng.nextDouble() * (high[variable] - low[variable])
                        : low[variable]
                            + Math.floor(rng.nextDouble() * (high[variable] - low[variable] + 1))));
  }

  Matrix bitFlip() {
    return replace(old -> old.less(0.5));
  }

  private Matrix move(IntToDoubleFunction steps) {
    return replace(
        old ->
            old.add(
                draw(
                    variable -> {
                      double step = steps.applyAsDouble(variable);
                      return domain.kind(variable) == Domain.Kind.REAL
                          ? step
                          : Math.copySign(Math.max(1, Math.abs(step)), step);
                    })));
  }

  private Matrix replace(UnaryOperator<Matrix> change) {
    return positions.length == 0 ? rows : rows.with(positions, change.apply(rows.take(positions)));
  }

  private Matrix draw(IntToDoubleFunction ofVariable) {
    double[] drawn = new double[positions.length];
    for (int i = 0; i < drawn.length; i++) {
      drawn[i] = ofVariable.applyAsDouble(positions[i] % rows.cols());
    }
    return rows.backend().row(drawn);
  }

  /** The gaps between chosen elements are geometric, so the others cost no random number. */
  private static int[] choose(int total, double probability, Rng rng) {
    double scale = -1 / Math.log1p(-probability);
    int[] chosen = new int[(int) Math.min(total, 16 + 1.1 * total * probability)];
    int count = 0;
    for (double at = Math.floor(scale * rng.nextExponential());
        at < total;
        at += 1 + Math.floor(scale * rng.nextExponential())) {
      if (count == chosen.length) {
        chosen = Arrays.copyOf(chosen, (int) Math.min(total, 2L * count));
      }
      chosen[count++] = (int) at;
    }
    return Arrays.copyOf(chosen, count);
  }
}
