package dev.evobook.internal.cma;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import org.hipparchus.special.Erf;

/**
 * Keeps CMA-ES from freezing an integer (Hamano, Saito, Nomura and Shirakawa, "CMA-ES with Margin",
 * 2022). Once a deviation is far below 1, every sample rounds to the same number. So after each
 * update the mean and the deviation are corrected until a sample has at least a small chance, the
 * margin, to round to a neighbour.
 */
final class IntegerMargin {
  /** The paper of 2025 has 0.73, with which fewer of COCO's targets were reached on short runs. */
  private static final double UNCHANGED_SHARE = 0.9;

  private final Domain domain;
  private final Matrix isInteger;
  private final int[] integers;
  private final double[] lower;
  private final double[] upper;

  IntegerMargin(Domain domain) {
    this.domain = domain;
    lower = domain.lower();
    upper = domain.upper();
    isInteger = domain.wholeMask().sub(domain.choiceMask());
    integers = isInteger.nonzero().toInts();
  }

  /**
   * The least chance of each integer or choice to change in a sample. It leaves all of them alone
   * in a fixed share of the samples (Hamano and others, "CatCMA with Margin", 2025).
   */
  static double leastChance(Domain domain) {
    return 1 - Math.pow(UNCHANGED_SHARE, 1 / domain.wholeMask().sum());
  }

  /**
   * Moves each parent's integer that differs from the mean's onto the whole number at which it was
   * evaluated, so that a successful change pulls with its full length (Marty and others, 2024).
   */
  void center(Cma cma, Matrix order) {
    if (integers.length == 0) {
      return;
    }
    Backend backend = domain.backend();
    Matrix samples = cma.asked();
    Matrix rounded = domain.clip(samples.round());
    Matrix isParent = backend.range(order.rows()).placedAt(order).less(order.rows() / 2.0 - 0.5);
    Matrix moved =
        rounded.equalTo(domain.clip(cma.mean().round())).not().mul(isParent).mul(isInteger);
    cma.replace(moved.rowMaxima(), moved.select(rounded, samples));
  }

  void keep(Cma cma) {
    if (integers.length == 0) {
      return;
    }
    double margin = leastChance(domain);
    double[] means = cma.mean().toDoubles();
    double[] scales = cma.scales().toDoubles();
    for (int i : integers) {
      double whole = Math.max(lower[i], Math.min(upper[i], Math.rint(means[i])));
      double offset = means[i] - whole;
      double scale = Math.min(Math.abs(scales[i]), (upper[i] - lower[i] + 1) / 2);
      if (whole == lower[i] || whole == upper[i]) {
        // There is one neighbour, and the mean may lie only so many deviations from it.
        double inward = whole == lower[i] ? 1 : -1;
        double farthest = deviationsFor(margin);
        scale = Math.max(scale, 0.5 / farthest);
        offset = inward * Math.max(inward * offset, 0.5 - farthest * scale);
      } else {
        // Each neighbour gets half of the margin.
        double farthest = deviationsFor(margin / 2);
        double down = Math.min(farthest, (0.5 + offset) / scale);
        double up = Math.min(farthest, (0.5 - offset) / scale);
        scale = 1 / (down + up);
        offset = down * scale - 0.5;
      }
      means[i] = whole + offset;
      scales[i] = scale;
    }
    cma.setMean(domain.backend().row(means));
    cma.setScales(domain.backend().row(scales));
  }

  /** The number of deviations beyond which a normal sample lies with that chance. */
  private static double deviationsFor(double chance) {
    return Math.sqrt(2) * Erf.erfcInv(2 * chance);
  }
}
