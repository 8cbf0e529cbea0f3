package dev.evobook.search.distribution;

import dev.evobook.internal.cma.Cma;
import dev.evobook.internal.cma.CmaRuns;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.ProblemRequirements;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;

/**
 * The covariance matrix adaptation evolution strategy, with the active update and diagonal decoding
 * (Hansen's tutorial, 2016; Akimoto and Hansen, 2020). It learns how the variables depend on each
 * other, and is the first choice for real variables up to some hundreds. It takes integers and
 * choices too, through a margin that keeps them from freezing (Hamano and others, 2022 and 2025).
 *
 * <p>It has stopping criteria of its own, so {@link #run()} needs no other. They end a run, but
 * {@link #step()} always goes on.
 *
 * <pre>{@code
 * var searcher = CmaEs.on(TestFunctions.sphere(5).seed(1).build())
 *     .restarts("ipop").build();
 * searcher.run(20);
 * }</pre>
 */
public final class CmaEs extends Searcher {
  private static final String NAME = "CMA-ES";

  private CmaEs(Recipe recipe) {
    super(recipe);
  }

  /**
   * Starts the options of a searcher on the problem.
   *
   * @throws IllegalArgumentException if the problem has several objectives or a permutation
   */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** What follows when a stopping criterion holds. */
  public enum Restarts {
    /** The search ends. */
    NONE,
    /** A new run with twice the population, which sees past more local optima. */
    IPOP,
    /** The runs of IPOP, and as many evaluations in small, narrow runs between them. */
    BIPOP
  }

  /** The options of {@link CmaEs}. */
  public static final class Builder extends DistributionBuilder<Builder> {
    private Restarts restarts;
    private int maxRestarts = CmaRuns.USUAL_LIMIT;
    private boolean stoppingCriteria = true;
    private double tolFun = Double.NaN;
    private double tolX = Cma.USUAL_TOL_X;
    private boolean diagonalDecoding = true;
    private boolean separable;
    private boolean surrogate;

    private Builder(Problem problem) {
      super(problem);
      ProblemRequirements.oneObjective(NAME, domain());
      ProblemRequirements.noPermutation(NAME, domain());
      // Ranking feasible first can narrow a run against a constraint before it has slid along it.
      restarts = problem.constraintNames().isEmpty() ? Restarts.NONE : Restarts.IPOP;
    }

    /** Whether each variable's scale is learnt faster than the correlations. */
    @Option(value = "learn each variable's scale faster than the correlations", byDefault = "true")
    public Builder diagonalDecoding(boolean on) {
      diagonalDecoding = on;
      return this;
    }

    /** Whether to learn no correlations, which makes time and memory linear in the length. */
    @Option(value = "learn no correlations, for very long solutions", byDefault = "false")
    public Builder separable(boolean on) {
      separable = on;
      return this;
    }

    /**
     * Whether a quadratic model of the latest solutions ranks most samples in the fitness
     * function's place (Hansen, 2019). On a smooth function that saves most evaluations. A step
     * then evaluates only a part of a population, often one solution, and costs a least-squares
     * fit.
     */
    @Option(
        value = "let a quadratic model rank most samples, to save evaluations",
        byDefault = "false")
    public Builder surrogate(boolean on) {
      surrogate = on;
      return this;
    }

    /**
     * Restarts begin at the start if one is given for every variable, or else within the initial
     * bounds. They also do that after a run that crept along a flattening valley.
     */
    @Option(
        value = "what follows convergence: NONE, IPOP or BIPOP",
        byDefault = "NONE; IPOP with declared constraints")
    public Builder restarts(Restarts restarts) {
      this.restarts = Checks.present("The kind of restarts", restarts);
      return this;
    }

    /**
     * The restarts of that name, in any letter case.
     *
     * @throws IllegalArgumentException if there is none of that name
     */
    public Builder restarts(String name) {
      return restarts(Checks.named("kind of restarts", name, Restarts.values()));
    }

    /**
     * The most restarts. The population doubles nine times at most.
     *
     * @throws IllegalArgumentException if {@code count} is below 0
     */
    @Option(value = "most restarts", byDefault = "until the population has doubled 9 times")
    public Builder maxRestarts(int count) {
      maxRestarts = Checks.atLeast("maxRestarts", count, 0);
      return this;
    }

    /** Whether the algorithm's own criteria end {@code run}. They prompt restarts either way. */
    @Option(value = "whether its own criteria end a run", byDefault = "true")
    public Builder stoppingCriteria(boolean on) {
      stoppingCriteria = on;
      return this;
    }

    /**
     * A run has converged when its recent fitnesses differ by no more than this.
     *
     * @throws IllegalArgumentException if {@code tolerance} is negative or not finite
     */
    @Option(
        value = "change of fitness that counts as none",
        byDefault = "1e-12, or less for a fitness in tiny units")
    public Builder tolFun(double tolerance) {
      tolFun = tolerance == 0 ? 0 : Checks.positive("tolFun", tolerance);
      return this;
    }

    /**
     * A run has converged when every deviation is below this share of its starting value.
     *
     * @throws IllegalArgumentException if {@code share} is not from 0 to 1
     */
    @Option(
        value = "share of the starting deviations at which a run ends",
        byDefault = "1e-12, of a deviation of at most 1")
    public Builder tolX(double share) {
      tolX = Checks.between("tolX", share, 0, 1);
      return this;
    }

    /** CMA-ES soon widens a deviation that is too small, so it can trust a tiny start. */
    @Override
    double leastStdev(double usual, double size) {
      return Math.min(usual, 10 * size);
    }

    private CmaRuns algorithm(Rng rng) {
      Matrix center = startingCenter(rng);
      return new CmaRuns(
          domain(),
          new CmaRuns.Settings(
              model(),
              usualPopsize(),
              center,
              startingStdev(center),
              fixedStart(),
              givenRanker(),
              CmaRuns.Restarts.valueOf(restarts.name()),
              maxRestarts,
              stoppingCriteria,
              tolFun,
              tolX,
              surrogate));
    }

    private boolean fixedStart() {
      return givenCenter().isNumber().smallest() > 0;
    }

    private Cma.Model model() {
      return separable
          ? Cma.Model.SEPARABLE
          : diagonalDecoding ? Cma.Model.DIAGONAL_DECODING : Cma.Model.FULL;
    }

    @Override
    public CmaEs build() {
      if (maxRestarts > 0 && restarts == Restarts.NONE) {
        throw new IllegalArgumentException(
            "maxRestarts needs a kind of restarts: add restarts(\"ipop\") or restarts(\"bipop\").");
      }
      if (surrogate && givenRanker() != null) {
        throw new IllegalArgumentException(
            "With surrogate(true) most samples have no fitness for a ranker to weigh: leave out one of the two.");
      }
      if (surrogate && domain().length() > CmaRuns.LONGEST_FOR_SURROGATE) {
        throw new IllegalArgumentException(
            "surrogate(true) takes at most "
                + CmaRuns.LONGEST_FOR_SURROGATE
                + " variables, but this problem has "
                + domain().length()
                + ": leave it out.");
      }
      if (!separable) {
        requireRoomForCovariance("separable(true)");
      }
      return new CmaEs(recipe(NAME, Builder::algorithm));
    }
  }
}
