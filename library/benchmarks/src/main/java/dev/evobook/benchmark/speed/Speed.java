package dev.evobook.benchmark.speed;

import dev.evobook.benchmark.speed.Rounds.Round;
import dev.evobook.benchmark.speed.Workload.Form;
import dev.evobook.search.Searcher;
import dev.evobook.solution.SolutionBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Evobook's side of the speed benchmark, which a kernel's cell calls. */
public final class Speed {
  private Speed() {}

  /** The arguments are those of {@link #measure}. */
  public static void main(String[] arguments) {
    System.out.println(
        measure(
            arguments[0],
            arguments[1],
            Double.parseDouble(arguments[2]),
            Double.parseDouble(arguments[3])));
  }

  /** Times the {@link Workload} of these words in one form, and gives a line of JSON. */
  public static String measure(String form, String words, double warmUp, double timed) {
    Workload work = Workload.parse(words);
    return Rounds.measure(
        seed -> new Search(work.start(Form.named(form), seed, true), work.steps()),
        work.steps(),
        warmUp,
        timed);
  }

  /** The share of time that the record adds: the median over pairs of rounds. */
  public static double recordCost(String form, String words, double timed) {
    Workload work = Workload.parse(words);
    List<Double> ratios = new ArrayList<>();
    BooleanSupplier over = Rounds.after(timed);
    do {
      // The two take turns to go first, since the JIT is still making both faster.
      boolean first = ratios.size() % 2 == 0;
      double ratio = seconds(work, form, first) / seconds(work, form, !first);
      ratios.add(first ? ratio : 1 / ratio);
    } while (!over.getAsBoolean() || ratios.size() % 2 == 1);
    ratios.sort(null);
    return Math.sqrt(ratios.get(ratios.size() / 2 - 1) * ratios.get(ratios.size() / 2)) - 1;
  }

  private static double seconds(Workload work, String form, boolean recorded) {
    return Rounds.seconds(new Search(work.start(Form.named(form), 1, recorded), work.steps()));
  }

  private record Search(Searcher searcher, int steps) implements Round {
    @Override
    public void run(BooleanSupplier late) {
      int end = searcher.history().size() + steps;
      searcher.runUntil(s -> s.history().size() == end || late.getAsBoolean());
      if (searcher.history().size() < end && !late.getAsBoolean()) {
        throw new IllegalStateException("The round ended early: " + searcher.stopReason());
      }
    }

    @Override
    public double fitness() {
      if (searcher.status().has("pop_best_eval")) {
        return searcher.status().number("pop_best_eval");
      }
      SolutionBatch population = searcher.population();
      return IntStream.range(0, population.size())
          .mapToDouble(row -> population.eval(row, 0) + population.eval(row, 1))
          .min()
          .orElseThrow();
    }
  }
}
