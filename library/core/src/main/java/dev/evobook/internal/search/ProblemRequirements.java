package dev.evobook.internal.search;

import dev.evobook.internal.problem.Domain;

/** Refuses a problem that a searcher does not fit, naming one that does. */
public final class ProblemRequirements {
  private ProblemRequirements() {}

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
                  : (domain.hasChoices() ? "choices" : "integers")
                      + ": use GeneticAlgorithm or DifferentialEvolution."));
    }
  }

  public static void noPermutation(String searcher, Domain domain) {
    if (domain.isPermutation()) {
      throw new IllegalArgumentException(
          searcher
              + " searches numbers, but this problem has a permutation: use GeneticAlgorithm.");
    }
  }
}
