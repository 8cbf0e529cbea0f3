package dev.evobook.internal.operator;

import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import java.util.random.RandomGenerator;

/** A user's operator, which works on one solution at a time, on the Java heap. */
@FunctionalInterface
public interface RowRule {
  /** Both arrays are copies; a mutation's partner is the solution itself. */
  double[] child(double[] own, double[] partner, RandomGenerator random);

  /** Applies the rule to each group of one or two rows with that probability. */
  static Matrix apply(RowRule rule, Matrix rows, int group, double probability, Rng rng) {
    HostMatrix parents = rows.toHost();
    HostMatrix children = parents.copy();
    for (int first = 0; first + group <= rows.rows(); first += group) {
      if (rng.nextDouble() < probability) {
        for (int i = 0; i < group; i++) {
          children.writeRow(
              first + i,
              rule.child(parents.row(first + i), parents.row(first + group - 1 - i), rng));
        }
      }
    }
    return rows.backend().place(children);
  }
}
