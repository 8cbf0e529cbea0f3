package dev.evobook.search.distribution;

import dev.evobook.internal.array.Backend;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.state.State;
import dev.evobook.internal.state.Stateful;
import dev.evobook.search.internal.Cma;
import java.util.Arrays;

/**
 * The lengths of the principal axes of CMA's samples, for the status. The algorithm itself knows
 * only those of the correlations, and the true ones take a decomposition of their own. So they are
 * measured once in as many steps as there are variables, and in between follow an estimate that is
 * exact when either the correlations or the deviations are all alike.
 */
final class PrincipalAxes implements Stateful {
  private double[] corrections;
  private int age;

  PrincipalAxes(int length) {
    corrections = Backend.host().filled(1, length, 1).toDoubles();
  }

  /** In rising order. */
  double[] lengths(Cma cma) {
    double[] lengths = estimate(cma);
    Arrays.setAll(lengths, i -> lengths[i] * corrections[i]);
    Arrays.sort(lengths);
    return lengths;
  }

  /** Call it after each update. */
  void follow(Cma cma) {
    Matrix correlations = cma.correlations();
    if (correlations == null || ++age < corrections.length) {
      return;
    }
    age = 0;
    double unit = cma.scales().abs().largest();
    double[] squares =
        covariance(correlations, cma.scales().div(unit)).eigen().values().toDoubles();
    boolean resolved = squares[0] > 1e-15;
    double[] estimate = estimate(cma);
    Arrays.setAll(corrections, i -> resolved ? Math.sqrt(squares[i]) * unit / estimate[i] : 1);
  }

  static Matrix covariance(Matrix correlations, Matrix scales) {
    return correlations.mul(scales).mul(scales.transpose());
  }

  private static double[] estimate(Cma cma) {
    double[] lengths = cma.scales().abs().toDoubles();
    Arrays.sort(lengths);
    double[] factors = cma.correlationLengths();
    if (factors != null) {
      Arrays.setAll(lengths, i -> lengths[i] * factors[i]);
    }
    return lengths;
  }

  @Override
  public void visit(State state) {
    corrections = state.numbers("corrections", corrections);
    age = state.integer("age", age);
  }
}
