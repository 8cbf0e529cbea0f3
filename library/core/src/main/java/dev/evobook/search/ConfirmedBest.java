package dev.evobook.search;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Details;
import dev.evobook.internal.batch.Provenance;
import dev.evobook.internal.batch.Result;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.ValueKey;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.Problem;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.StatUtils;

/**
 * The best solution of a noisy search, judged by fresh evaluations instead of its luckiest one.
 *
 * <pre>{@code
 * var noisy = Problem.minimize(Fitness.plain(x -> x[0] * x[0] + Fitness.random().nextGaussian()))
 *     .solutionLength(1).noisy().seed(1).build();
 * var snes = Snes.on(noisy).budget(200).build();
 * snes.run();
 * snes.confirmBest(5, 10);
 * }</pre>
 *
 * @param solution the chosen finalist, with the mean as its eval and its mean violations
 * @param mean its mean fitness over evaluations that played no part in choosing it
 * @param low the lower end of the 95% confidence interval of that mean, by Student's t
 * @param high the upper end
 * @param evaluations what the confirmation cost in all
 */
public record ConfirmedBest(
    Solution solution, double mean, double low, double high, int evaluations) {
  /** The streams of these evaluations are apart from those of the search's own. */
  private static final long STREAM = -4;

  static ConfirmedBest of(Searcher searcher, long noiseSeed, int finalists, int repeats) {
    Problem problem = searcher.problem();
    List<double[]> leaders = leaders(searcher.evaluations(), searcher.best(), finalists);
    long seed = Rng.derive(Rng.derive(noiseSeed, STREAM), searcher.history().size());
    SolutionBatch means = problem.batchOf(leaders.toArray(double[][]::new));
    int rounds = leaders.size() > 1 ? leaders.size() : 0;
    for (int i = 0; i < rounds; i++) {
      Facades.open(means)
          .setResult(i, mean(repeated(problem, leaders.get(i), repeats, Rng.derive(seed, i + 1))));
    }
    SolutionBatch chosen = (rounds == 0 ? means : means.sorted()).slice(0, 1).copy();
    Rows fresh = repeated(problem, chosen.toDoubleArray()[0], repeats, Rng.derive(seed, 0));
    Facades.open(chosen).setResult(0, mean(fresh));
    double[] evals = succeeded(fresh).mapToDouble(row -> fresh.eval(row, 0)).toArray();
    double mean = Arrays.stream(evals).average().orElse(Double.NaN);
    double half =
        evals.length < 2
            ? Double.NaN
            : new TDistribution(evals.length - 1).inverseCumulativeProbability(0.975)
                * Math.sqrt(StatUtils.variance(evals) / evals.length);
    return new ConfirmedBest(chosen.get(0), mean, mean - half, mean + half, (rounds + 1) * repeats);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%.6g (95%% confidence interval %.6g to %.6g), after %d more evaluations: %s",
        mean,
        low,
        high,
        evaluations,
        solution);
  }

  /** The best distinct solutions, each judged by the mean of its evaluations so far. */
  private static List<double[]> leaders(SolutionBatch record, Solution best, int count) {
    SolutionBatch all = record.size() > 0 ? record : best.toBatch();
    Rows rows = Facades.open(all);
    double[][] values = all.toDoubleArray();
    Map<ValueKey, List<Integer>> groups =
        IntStream.range(0, values.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> new ValueKey(values[row]), LinkedHashMap::new, Collectors.toList()));
    SolutionBatch means =
        all.select(groups.values().stream().mapToInt(group -> group.get(0)).toArray()).copy();
    int place = 0;
    for (List<Integer> group : groups.values()) {
      if (group.size() > 1) {
        Facades.open(means)
            .setResult(place, mean(rows.select(group.stream().mapToInt(row -> row).toArray())));
      }
      place++;
    }
    return List.of(means.sorted().slice(0, count).toDoubleArray());
  }

  private static Rows repeated(Problem problem, double[] values, int repeats, long seed) {
    SolutionBatch batch =
        problem.batchOf(Collections.nCopies(repeats, values).toArray(double[][]::new));
    Facades.open(batch).provenance().setOrigin(new Provenance.Origin(0, seed));
    problem.evaluate(batch);
    return Facades.open(batch);
  }

  private static Result mean(Rows rows) {
    double eval =
        succeeded(rows).mapToDouble(row -> rows.eval(row, 0)).average().orElse(Double.NaN);
    double[] excess = new double[rows.schema().constraints()];
    Arrays.setAll(
        excess,
        i -> succeeded(rows).mapToDouble(row -> rows.excess(row, i)).average().orElse(Double.NaN));
    return new Result(new double[] {eval}, excess, Details.NONE);
  }

  private static IntStream succeeded(Rows rows) {
    return IntStream.range(0, rows.size()).filter(row -> !Double.isNaN(rows.eval(row, 0)));
  }
}
