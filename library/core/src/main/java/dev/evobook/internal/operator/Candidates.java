package dev.evobook.internal.operator;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Inputs;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.variable.Variable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks of solutions, most of all those that come from users. */
public final class Candidates {
  private Candidates() {}

  public static boolean areBinary(Domain domain) {
    double[] lower = domain.lower();
    double[] upper = domain.upper();
    return IntStream.range(0, domain.length())
        .allMatch(i -> domain.kind(i) == Domain.Kind.INTEGER && lower[i] == 0 && upper[i] == 1);
  }

  /**
   * A column with 1 for each solution whose violation is known and above 0. It shows the way to the
   * feasible region even if its fitness is NaN.
   */
  public static Matrix showTheWay(EvaluatedRows solutions) {
    Matrix violations = solutions.violations();
    return violations.greater(0).mul(violations.isFinite());
  }

  /**
   * A copy of a solution that has the right length, is finite, and is a permutation if it must be.
   */
  public static double[] requireWellFormed(String what, double @Nullable [] given, Domain domain) {
    double[] x =
        Checks.finite(what, Inputs.vector(what, Checks.present(what, given), domain.length()));
    if (domain.isPermutation()) {
      boolean[] seen = new boolean[x.length];
      for (double value : x) {
        int element = (int) value;
        if (element != value || element < 0 || element >= x.length || seen[element]) {
          throw new IllegalArgumentException(
              what
                  + " must hold each whole number from 0 to "
                  + (x.length - 1)
                  + " once, but has "
                  + Text.number(value)
                  + (element == value && element >= 0 && element < x.length ? " twice." : "."));
        }
        seen[element] = true;
      }
    }
    return x;
  }

  /**
   * A copy of well-formed solutions that lie inside the bounds and are whole where they must be.
   */
  public static HostMatrix requireValid(String option, double[][] solutions, Domain domain) {
    double[] lower = domain.lower();
    double[] upper = domain.upper();
    boolean single = domain.schema().dataType() == DataType.FLOAT32;
    for (int row = 0; row < solutions.length; row++) {
      String what = "Row " + row + " of " + option;
      double[] x = requireWellFormed(what, solutions[row], domain);
      for (int i = 0; i < x.length; i++) {
        // FLOAT32 cannot hold every bound, so a searcher's own solutions may lie a rounding
        // outside.
        boolean outside =
            single
                ? (float) x[i] < (float) lower[i] || (float) x[i] > (float) upper[i]
                : x[i] < lower[i] || x[i] > upper[i];
        if (outside || (domain.kind(i) == Domain.Kind.INTEGER && x[i] != Math.rint(x[i]))) {
          throw new IllegalArgumentException(
              what
                  + " has "
                  + domain.schema().variableNames().get(i)
                  + " = "
                  + Text.number(x[i])
                  + ", which must be "
                  + (outside
                      ? "from " + Text.number(lower[i]) + " to " + Text.number(upper[i])
                      : "a whole number")
                  + ".");
        }
      }
    }
    HostMatrix table = Inputs.table(option, solutions, solutions.length, domain.length());
    requireOnSteps(option, table, domain);
    return table;
  }

  /**
   * What is left to go wrong inside the bounds: a value between two steps, or shares with another
   * sum.
   */
  private static void requireOnSteps(String option, HostMatrix table, Domain domain) {
    Matrix repaired = domain.repair(table);
    Matrix size = table.abs().max(repaired.abs());
    int[] moved = size.mul(1e-6).add(1e-30).less(repaired.sub(table).abs()).nonzero().toInts();
    if (moved.length > 0) {
      Variable variable = domain.schema().variables().get(moved[0] % table.cols());
      throw new IllegalArgumentException(
          "Row "
              + moved[0] / table.cols()
              + " of "
              + option
              + " has "
              + variable.name()
              + " = "
              + Text.number(table.at(moved[0]))
              + (variable.kind() == Variable.Kind.SHARE
                  ? ", but the shares " + variable.group() + " must sum to 1."
                  : ", which must be on a step of "
                      + Text.number(variable.step())
                      + " from "
                      + Text.number(variable.lower())
                      + "."));
    }
  }
}
