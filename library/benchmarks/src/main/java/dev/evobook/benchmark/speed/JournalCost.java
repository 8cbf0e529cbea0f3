package dev.evobook.benchmark.speed;

import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.StopWhen;
import dev.evobook.search.custom.CustomSearcher;
import dev.evobook.search.custom.Strategy;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.variable.Variable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What an evaluation costs with a journal and without, as the journal grows to a million rows. */
public final class JournalCost {
  private static final int BLOCK = 100_000;
  private static final int BLOCKS = 10;

  private JournalCost() {}

  public static void main(String[] arguments) throws IOException {
    // Not the temporary folder, which may be in memory.
    Path file = Files.createTempFile(Path.of(""), "benchmark", ".sqlite");
    try {
      Searcher plain = searcher(problem());
      Searcher journaled = searcher(problem().journal(file));
      System.out.println(
          "| Rows | Without a journal, µs an evaluation | With one |\n|---|---|---|");
      for (int block = 1; block <= BLOCKS; block++) {
        System.out.printf(
            Locale.ROOT,
            "| %,d | %.0f | %.0f |%n",
            block * BLOCK,
            microseconds(plain, block),
            microseconds(journaled, block));
      }
    } finally {
      Files.delete(file);
    }
  }

  private static ProblemBuilder problem() {
    return Problem.simulate(s -> Map.of("cost", s.value(0), "load", s.value(1), "sag", s.value(2)))
        .variables(
            IntStream.range(0, 12)
                .mapToObj(i -> Variable.real("v" + i, 0, 1))
                .toArray(Variable[]::new))
        .minimize("cost")
        .constraint("load", "<=", 0.5)
        .seed(1);
  }

  private static Searcher searcher(ProblemBuilder problem) {
    return CustomSearcher.on(problem.build(), "Random", unused -> new Draws()).build();
  }

  /** It never converges, so every solution is new. */
  private static final class Draws implements Strategy {
    @Override
    public double[][] propose(RandomGenerator random) {
      return Stream.generate(() -> random.doubles(12).toArray()).limit(20).toArray(double[][]::new);
    }

    @Override
    public void learn(SolutionBatch evaluated, RandomGenerator random) {}
  }

  private static double microseconds(Searcher searcher, int block) {
    long start = System.nanoTime();
    searcher.runUntil(StopWhen.evaluations((long) block * BLOCK));
    return (System.nanoTime() - start) / 1e3 / BLOCK;
  }
}
