package dev.evobook.search.auto;

import static dev.evobook.search.auto.Member.ANNEALING;
import static dev.evobook.search.auto.Member.BAYESIAN;
import static dev.evobook.search.auto.Member.CMA;
import static dev.evobook.search.auto.Member.DE;
import static dev.evobook.search.auto.Member.LOCAL;
import static dev.evobook.search.auto.Member.NSGA2;
import static dev.evobook.search.auto.Member.NSGA3;

import dev.evobook.internal.Facades;
import dev.evobook.internal.cma.Cma;
import dev.evobook.internal.cma.CmaRuns;
import dev.evobook.internal.local.Annealing;
import dev.evobook.internal.local.LocalRuns;
import dev.evobook.internal.local.Starts;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.problem.Problem;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.search.population.Nsga2;
import dev.evobook.search.population.Nsga3;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Which searchers suit a problem and a budget, and how each is set up for a turn. */
final class Portfolio {
  static double P(String n, double d) {
    return Double.parseDouble(System.getProperty(n, "" + d));
  }

  /** Beyond this length, matrices over all pairs of variables take too long. */
  private static final int LONGEST_FOR_MATRICES = 300;

  private static final int LONGEST_FOR_MODELS = 20;
  private static final int MOST_EVALUATIONS_FOR_BAYESIAN = 150;

  /** The members in the order of their first turns, and why they were chosen. */
  record Choice(String reason, List<Member> members) {
    Choice(String reason, Member... members) {
      this(reason, List.of(members));
    }
  }

  private final Problem problem;
  private final Domain domain;
  private final Evaluation.Setup setup;
  private final int length;
  private final int reals;

  Portfolio(Problem problem, Domain domain) {
    this.problem = problem;
    this.domain = domain;
    setup = Facades.open(problem).setup();
    length = domain.length();
    reals =
        (int) IntStream.range(0, length).filter(i -> domain.kind(i) == Domain.Kind.REAL).count();
  }

  Choice choose(long budget) {
    int objectives = problem.senses().size();
    boolean few = budget <= MOST_EVALUATIONS_FOR_BAYESIAN && length <= LONGEST_FOR_MODELS;
    boolean smooth = reals == length && canPolish();
    if (objectives > 1) {
      return objectives == 2
          ? new Choice("With two objectives, NSGA-II spreads solutions along the front.", NSGA2)
          : new Choice("With many objectives, NSGA-III spreads solutions over the front.", NSGA3);
    } else if (domain.isPermutation()) {
      return new Choice("A permutation is annealed, cooling over the whole budget.", ANNEALING);
    } else if (few && !(smooth && (setup.leastSquares() || budget >= 10L * (length + 1)))) {
      return new Choice(
          "So few evaluations go furthest when a model of them all chooses each.", BAYESIAN);
    } else if (problem.isNoisy()) {
      return new Choice("Noise misleads slopes, so CMA-ES averages over large populations.", CMA);
    } else if (hasNoOrder()) {
      return new Choice("Bits and choices are annealed, cooling over the whole budget.", ANNEALING);
    } else if (smooth) {
      return new Choice(
          "The variables are real, so a local search goes first: on a smooth problem nothing is quicker. CMA-ES and DE then look further.",
          LOCAL,
          CMA,
          DE);
    } else if (length > LONGEST_FOR_MATRICES) {
      return new Choice("With so many variables, CMA-ES learns only the scale of each.", CMA);
    }
    return new Choice(
        "Some variables take separate values, which CMA-ES and DE both handle.", CMA, DE);
  }

  private boolean hasNoOrder() {
    double[] range = domain.span().width().toDoubles();
    return reals == 0
        && IntStream.range(0, length).allMatch(i -> domain.isChoice(i) || range[i] <= 1);
  }

  /** Whether a local search can refine the real variables of a solution. */
  boolean canPolish() {
    return reals > 0
        && reals <= LONGEST_FOR_MATRICES
        && !problem.isNoisy()
        && problem.senses().size() == 1;
  }

  /** About what a local search needs to come close to an optimum from nearby. */
  long polishingCost() {
    return 20L * (reals + 1);
  }

  String label(Member member) {
    return member != LOCAL
        ? member.label
        : LocalRuns.fitsResiduals(setup) ? "Levenberg-Marquardt" : "SQP";
  }

  /**
   * Makes a member's algorithm.
   *
   * @param earlier how many turns the member has had
   * @param start where to begin, or empty to begin anywhere
   * @param rival the least cost so far
   */
  Algorithm make(
      Member member, int earlier, long allowance, double[] start, double rival, Rng rng) {
    double[] given = domain.start().toDoubles();
    double[] from =
        start.length > 0
            ? start
            : earlier == 0
                ? Starts.completed(domain, given, rng)
                : domain.sample(1, rng.nextLong()).toDoubles();
    return switch (member) {
      case LOCAL -> {
        boolean restarts = start.length == 0 && earlier > 0;
        LocalRuns runs = new LocalRuns(domain, setup, given, restarts ? Integer.MAX_VALUE : 0, rng);
        runs.startAt(from);
        runs.raceAgainst(restarts ? rival : Double.POSITIVE_INFINITY);
        yield runs;
      }
      case CMA -> cma(earlier, allowance, from);
      case DE -> DifferentialEvolution.on(problem).budget(allowance).algorithm();
      case BAYESIAN -> cma(earlier, allowance, from);
      case ANNEALING ->
          new Annealing(domain, from, allowance, setup.workers() > 1 ? setup.workers() : 0);
      case NSGA2 -> Nsga2.on(problem).popsize(frontSize(allowance)).algorithm();
      case NSGA3 -> Nsga3.on(problem).popsize(frontSize(allowance)).algorithm();
    };
  }

  /** A short budget is better spent on more steps of fewer solutions. */
  private static int frontSize(long allowance) {
    return (int) Math.max(12, Math.min(100, allowance / 25));
  }

  /** Each turn has twice the population of the last, as under IPOP. */
  private Algorithm cma(int earlier, long allowance, double[] center) {
    int usual = 4 + (int) (3 * Math.log(length));
    double growth = problem.isNoisy() ? Math.max(1, Math.sqrt((double) allowance / length) / 8) : 1;
    double wanted =
        usual
            * growth
            * Math.pow(2, earlier)
            * (allowance > P("bigat", 300) * length ? P("big", 1) : 1);
    int popsize =
        (int) Math.max(usual, Math.min(wanted, Math.min(512.0 * usual, allowance / P("gens", 50))));
    // The surrogate evaluates a solution or two at a time, which would leave many workers idle.
    boolean parallel = setup.workers() > usual / 2;
    boolean surrogate =
        !parallel && !problem.isNoisy() && length <= LONGEST_FOR_MODELS && earlier < P("sur", 2);
    int rounds = (popsize + setup.workers() - 1) / setup.workers();
    double[] stdev =
        Arrays.stream(domain.initialRange()).map(w -> w > 0 ? w * P("sig", 0.2) : 1).toArray();
    return new CmaRuns(
        domain,
        new CmaRuns.Settings(
            length > LONGEST_FOR_MATRICES ? Cma.Model.SEPARABLE : Cma.Model.DIAGONAL_DECODING,
            parallel ? rounds * setup.workers() : popsize,
            domain.backend().row(center),
            domain.backend().row(stdev),
            false,
            null,
            CmaRuns.Restarts.NONE,
            0,
            true,
            Double.NaN,
            1e-12,
            surrogate));
  }
}
