package dev.evobook.neuro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.norm.BatchNorm;
import ai.djl.nn.recurrent.GRU;
import ai.djl.training.initializer.ConstantInitializer;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Route;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NeuroProblemTest {
  private static NeuroProblem.Builder summing(NetworkFactory factory, long... shape) {
    return NeuroProblem.minimize(
            factory,
            new Shape(shape),
            network ->
                network.forward(network.manager().ones(new Shape(1).add(shape))).sum().square())
        .seed(1);
  }

  @Test
  void aSolutionIsTheParametersInOrderRowByRow() {
    NeuroProblem problem = summing(() -> Nets.linear(2), 2).build();
    SolutionBatch batch = problem.batchOf(new double[] {1, 2, 3, 4, 5, 6});
    problem.evaluate(batch);
    assertThat(batch.eval(0, 0)).isEqualTo(21 * 21);
    Network network = problem.network(batch.get(0));
    assertThat(network.forward(1, 10)).containsExactly(26, 49);
    assertThatThrownBy(() -> network.forward(1.0))
        .hasMessageContaining("takes 2 inputs, but got 1");
  }

  @Test
  void frozenParametersKeepTheirValues() {
    NetworkFactory factory =
        () -> {
          Block base = Nets.linear(2);
          base.setInitializer(new ConstantInitializer(3), Parameter.Type.WEIGHT);
          base.freezeParameters(true);
          return new SequentialBlock().add(base).add(Nets.linear(1));
        };
    NeuroProblem problem = summing(factory, 1).build();
    Network network = problem.network(problem.batchOf(new double[] {1, 2, 0.5}).get(0));
    assertThat(network.forward(2.0)).containsExactly(18.5);
    assertThat(Nets.forward(network.toBlock(), problem.manager(), DataType.FLOAT64, 2))
        .containsExactly(18.5);
  }

  @Test
  void aRecurrentBlockEvolvesInTheOneTypeThatDjlGivesIt() {
    NetworkFactory gru =
        () ->
            GRU.builder()
                .setStateSize(2)
                .setNumLayers(1)
                .optBatchFirst(true)
                .optReturnState(false)
                .build();
    assertThatThrownBy(() -> Snes.on(summing(gru, 4, 1).build()).build().step())
        .hasMessageContaining("dataType(DataType.FLOAT32)");
    Searcher snes =
        Snes.on(summing(gru, 4, 1).dataType(DataType.FLOAT32).workers(2).build()).build();
    snes.run(60);
    double[] medians = snes.history().column("median_eval");
    assertThat(medians[59]).isLessThan(medians[0] / 10);
  }

  @Test
  void severalObjectivesAndOtherSettingsPassThrough() {
    NeuroProblem problem =
        NeuroProblem.of(
                List.of(Sense.MIN, Sense.MAX),
                () -> Nets.linear(2),
                new Shape(1),
                network -> network.forward(network.manager().ones(new Shape(1, 1))))
            .with(settings -> settings.bounds(2, 2))
            .build();
    SolutionBatch batch = problem.generateBatch(1);
    problem.evaluate(batch);
    assertThat(batch.evals().toDoubleArray()).containsExactly(4, 4);
  }

  @Test
  void factoriesThatCannotWorkAreRefused() {
    Block shared = Nets.linear(1);
    assertThatThrownBy(() -> summing(() -> shared, 1).build())
        .hasMessageContaining("a new block each time");
    assertThatThrownBy(() -> summing(Activation::tanhBlock, 1).build())
        .hasMessageContaining("no parameters to evolve");
    assertThatThrownBy(() -> summing(NetworkFactory.mlp(3), 1).build())
        .hasMessageContaining("how many outputs");
    AtomicInteger units = new AtomicInteger(1);
    NeuroProblem problem = summing(() -> Nets.linear(units.get()), 1).build();
    units.set(2);
    assertThatThrownBy(() -> problem.network(problem.makeUniform(2)).toBlock())
        .hasMessageContaining("another architecture");
  }

  @Test
  void nothingStaysInTheManagerAndWhatIsDroppedIsFreed(@TempDir Path folder) {
    List<NetworkProblem> problems =
        List.of(
            summing(() -> Nets.around(BatchNorm.builder().build(), 1), 3).build(),
            SupervisedProblem.of(NetworkFactory.mlp(3), new double[9][3], new double[9][1])
                .minibatch(4)
                .build(),
            PolicyProblem.of(new Ramp()).build(),
            PolicyProblem.of(new Ramp(), () -> Nets.around(BatchNorm.builder().build(), 1)).build(),
            Route.PLAIN_ARRAYS.during(() -> PolicyProblem.of(new Ramp()).build()));
    for (NetworkProblem problem : problems) {
      // The record keeps arrays on purpose, within a budget of its own.
      Searcher snes = Snes.on(problem).popsize(4).recordBudget(0).build();
      long[] held = new long[2];
      for (int round = 0; round < 2; round++) {
        for (int step = 0; step < 10; step++) {
          snes.step();
          Network network = problem.network(snes.center());
          network.forward(problem.makeGaussian(2, 3));
          network.toBlock();
        }
        problem.network(snes.center()).save(folder.resolve("model"));
        Reclaimer.collect();
        held[round] = Reclaimer.heldBytes();
      }
      assertThat(problem.manager().getManagedArrays()).isEmpty();
      assertThat(held[1]).isLessThan(held[0] + 3000);
    }
  }
}
