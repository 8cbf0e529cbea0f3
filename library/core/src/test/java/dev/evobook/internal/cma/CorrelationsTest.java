package dev.evobook.internal.cma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import org.junit.jupiter.api.Test;

class CorrelationsTest {
  private static final Backend HOST = Backend.host();

  private final Correlations correlations = new Correlations(HOST, 2);

  @Test
  void gatheredUpdatesTakeEffectTogetherAtTheDecomposition() {
    correlations.gather(HOST.row(1, 1), HOST.column(0.5), 0.25);
    correlations.gather(HOST.row(2, 0), HOST.column(0.75), 0.25);
    assertThat(correlations.shape(HOST.row(1, 2)).toDoubles()).containsExactly(1, 2);
    // I / 2 + [[1, 1], [1, 1]] / 2 + [[3, 0], [0, 0]] has variances 4 and 1, and covariance 0.5.
    assertThat(correlations.decompose().toDoubles()).containsExactly(2, 1);
    Matrix root = correlations.shape(HOST.identity(2));
    assertThat(root.matmul(root).toDoubles())
        .containsExactly(new double[] {1, 0.25, 0.25, 1}, within(1e-14));
    assertThat(correlations.whiten(root).toDoubles())
        .containsExactly(new double[] {1, 0, 0, 1}, within(1e-14));
  }

  @Test
  void negativeUpdatesThatWouldLeaveNoVarianceAreDropped() {
    correlations.gather(HOST.row(1, 1), HOST.column(-0.6), 0);
    correlations.decompose();
    assertThat(correlations.matrix().toDoubles()).containsExactly(1, 0, 0, 1);
  }
}
