package dev.evobook.study;

import dev.evobook.internal.support.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * A study's searchers ranked on each problem, from 1 for the {@linkplain StudyResults#best best},
 * and tested over all problems as Demšar (2006) recommends. A problem on which some searcher has no
 * finished run is left out.
 *
 * <pre>{@code
 * MeanRanks ranks = Study.on(Bbob.problem(1, 2, 1), Bbob.problem(8, 2, 1))
 *     .add("SNES", p -> Snes.on(p).build()).add("CEM", p -> Cem.on(p).build())
 *     .runs(3).maxEvaluations(200).quiet().run().meanRanks();
 * ranks.of("SNES");
 * }</pre>
 */
public final class MeanRanks {
  private final List<String> searchers;
  private final double[][] ranks;

  /** One row of ranks for each problem. */
  MeanRanks(List<String> searchers, double[][] ranks) {
    this.searchers = searchers;
    this.ranks = ranks;
  }

  /**
   * The searcher's mean rank. Searchers that tie on a problem share the mean of their places.
   *
   * @throws IllegalArgumentException if the name is unknown
   */
  public double of(String searcher) {
    return Statistics.mean(ranks, StudyResults.indexOf("searcher", searcher, searchers));
  }

  /** The searchers from the lowest mean rank to the highest. */
  public List<String> order() {
    return searchers.stream().sorted(Comparator.comparingDouble(this::of)).toList();
  }

  /** The number of problems that the ranks are taken over. */
  public int problems() {
    return ranks.length;
  }

  /**
   * Friedman's test of whether the searchers differ at all: the chi-squared approximation,
   * corrected for ties, which is rough below about ten problems. NaN for one searcher.
   */
  public double pValue() {
    return Statistics.friedman(ranks);
  }

  /** Two mean ranks that are further apart than this differ by Nemenyi's test at 5%. */
  public double criticalDifference() {
    return Statistics.nemenyi(searchers.size(), problems());
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "Mean ranks over %s: %s. Friedman's p is %.3g, and the critical difference is %.2f.",
        Text.count(problems(), "problem"),
        order().stream()
            .map(name -> String.format(Locale.ROOT, "%s %.2f", name, of(name)))
            .collect(Collectors.joining(", ")),
        pValue(),
        criticalDifference());
  }
}
