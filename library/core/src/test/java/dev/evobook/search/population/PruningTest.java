package dev.evobook.search.population;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PruningTest {
  private final Backend host = Backend.host();

  @Test
  void aClusterKeepsOneOfItsPoints() {
    // The three least rooms are those of 49, 50 and 52: 13, 3 and 12. But with 50 and 52 gone, 49
    // has 25, and 37 goes in its place with 19.
    Matrix x = host.column(0, 30, 37, 49, 50, 52, 62, 100);
    Pruning line = new Pruning(Matrix.ofColumns(8, List.of(x, x.mul(-1))));
    assertThat(x.rowsWhere(line.remove(3).not()).toDoubles()).containsExactly(0, 30, 49, 62, 100);
  }

  @Test
  void roundsRemoveTheSamePointsAsOneByOne() {
    IntStream.range(0, 60)
        .forEach(
            seed -> {
              Matrix costs = host.uniform(seed, 30, 2 + seed % 3);
              Pruning front = new Pruning(seed % 2 == 0 ? costs : costs.mul(6).floor());
              int count = seed / 2;
              assertThat(front.inRounds(count).toDoubles())
                  .containsExactly(front.oneByOne(count).toDoubles());
              assertThat(front.oneByOne(count).sum()).isEqualTo(count);
            });
  }

  @Test
  void aCopyIsEqualInEveryVariableHoweverUnlikeTheirSizes() {
    Matrix rows = host.of(6, 2, new double[] {1e20, 1, 1e20, 2, 1e20, 3, 1e20, 2, 0.0, 1, -0.0, 1});
    assertThat(Copies.of(rows, host.range(6)).toInts()).containsExactly(0, 0, 0, 1, 0, 1);
    assertThat(Copies.of(rows, host.column(5, 4, 3, 2, 1, 0)).toInts())
        .containsExactly(0, 1, 0, 0, 1, 0);
  }
}
