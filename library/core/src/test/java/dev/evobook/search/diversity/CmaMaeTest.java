package dev.evobook.search.diversity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.internal.checkpoint.CheckpointFile;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Trace;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class CmaMaeTest extends SearcherContract {
  /** At the rate 0 the runs only optimize, which is what the contract measures. */
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return MapElites.on(problem).feature("x0", 5).cmaMae(2).popsize(17).archiveLearningRate(0);
  }

  private static MapElites onSphere(double rate) {
    Problem problem =
        Problem.maximize(Fitness.plain(x -> 100 - Arrays.stream(x).map(v -> v * v).sum()))
            .solutionLength(4)
            .initialBounds(-0.1, 0.1)
            .seed(1)
            .build();
    MapElites searcher =
        MapElites.on(problem)
            .feature("a", Fitness.plain(x -> x[0] + x[1]), -5, 5, 20)
            .feature("b", Fitness.plain(x -> x[2] + x[3]), -5, 5, 20)
            .cmaMae(2)
            .stdev(0.1)
            .baseline(0)
            .archiveLearningRate(rate)
            .build();
    searcher.run(300);
    return searcher;
  }

  @Test
  void theLearningRateLeadsFromOptimizingToExploring() {
    MapElites optimizing = onSphere(0);
    assertThat(optimizing.best().eval()).isCloseTo(100, within(1e-10));
    assertThat(optimizing.status().number("coverage")).isLessThan(0.5);
    assertThat(onSphere(0.1).status().number("coverage")).isGreaterThan(0.9);
  }

  @Test
  void thresholdsFollowThePapersBatchUpdate(@TempDir Path folder) {
    Problem problem =
        Problem.maximize(Fitness.plain(x -> x[1])).solutionLength(2).bounds(-20, 20).build();
    MapElites searcher =
        MapElites.on(problem)
            .feature("x0", 2)
            .cmaMae(1)
            .popsize(4)
            .baseline(2)
            .archiveLearningRate(0.5)
            .build();
    for (double[][] told :
        new double[][][] {
          {{-1, 6}, {-1, 14}, {-1, 1}, {1, 4}}, {{-1, 7}, {-1, 12}, {1, 2.5}, {1, 0}}
        }) {
      SolutionBatch batch = searcher.ask();
      batch.setValues(told);
      problem.evaluate(batch);
      searcher.tell(batch);
    }
    searcher.save(folder.resolve("saved"));
    // From 2, two solutions with the mean 10 lead to 8, and then 12 leads to 10; on the right, 4
    // leads to 3.
    double[] aboveBaseline =
        (double[])
            CheckpointFile.read(folder.resolve("saved"), entries -> entries)
                .get("algorithm.cma_mae.thresholds");
    assertThat(aboveBaseline).containsExactly(10 - 2, 3 - 2);
  }

  @Test
  void aSearcherWithNoOptionTakesTheEmitterFromACheckpoint(@TempDir Path folder) {
    Problem problem = Problem.minimize(bowl(0, 1)).solutionLength(3).seed(1).build();
    MapElites saved = MapElites.on(problem).feature("x0", 4).feature("x1", 3).cmaMae(3).build();
    saved.run(5);
    saved.save(folder.resolve("saved"));
    saved.run(5);
    MapElites resumed = MapElites.on(problem).build();
    resumed.restore(folder.resolve("saved"));
    resumed.run(5);
    assertThat(Trace.of(resumed)).isEqualTo(Trace.of(saved));
  }
}
