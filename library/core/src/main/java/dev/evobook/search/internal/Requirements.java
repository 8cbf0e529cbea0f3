package dev.evobook.search.internal;

import dev.evobook.internal.state.State;
import dev.evobook.problem.internal.Domain;
import dev.evobook.ranking.Ranker;
import dev.evobook.ranking.Ranking;

/** Refuses a problem that a searcher does not fit, naming one that does. */
public final class Requirements {
  private Requirements() {}

  public static void oneObjective(String searcher, Domain domain) {
    int objectives = domain.schema().objectives();
    if (objectives > 1) {
      throw new IllegalArgumentException(
          searcher
              + " takes one objective, but this problem has "
              + objectives
              + ": use Nsga2, or Nsga3 for three or more.");
    }
  }

  public static void realVariables(String searcher, Domain domain) {
    if (!domain.isReal()) {
      throw new IllegalArgumentException(
          searcher
              + " searches real variables, but this problem has "
              + (domain.isPermutation()
                  ? "a permutation: use GeneticAlgorithm."
                  : "integers: use GeneticAlgorithm or DifferentialEvolution."));
    }
  }

  public static void noPermutation(String searcher, Domain domain) {
    if (domain.isPermutation()) {
      throw new IllegalArgumentException(
          searcher
              + " searches numbers, but this problem has a permutation: use GeneticAlgorithm.");
    }
  }

  /** Passes a ranker through a checkpoint. A user's own is code, which the receiver must bring. */
  public static Ranker visitRanker(State state, Ranker ranker) {
    String custom = "custom";
    String saved =
        state.text("ranker", ranker instanceof Ranking ranking ? ranking.name() : custom);
    if (!saved.equals(custom)) {
      return Ranking.of(saved);
    }
    if (ranker instanceof Ranking) {
      throw new IllegalArgumentException(
          "it was saved with a ranker of your own, which a file cannot hold: give this searcher the same with ranker(...)");
    }
    return ranker;
  }
}
