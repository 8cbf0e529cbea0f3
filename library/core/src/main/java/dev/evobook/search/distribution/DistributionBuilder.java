package dev.evobook.search.distribution;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.ProblemRequirements;
import dev.evobook.internal.search.Start;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Ranker;
import dev.evobook.search.Option;
import dev.evobook.search.SearcherBuilder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The options of searchers that adapt a Gaussian.
 *
 * <pre>{@code
 * var searcher = CmaEs.on(TestFunctions.sphere(5).seed(1).build())
 *     .centerInit(3).stdevInit(1).build();
 * searcher.run(20);
 * }</pre>
 */
public abstract class DistributionBuilder<B extends DistributionBuilder<B>>
    extends SearcherBuilder<B> {
  private double @Nullable [] centerInit;
  private double @Nullable [] stdevInit;
  private int popsize;
  private @Nullable Ranker ranker;

  DistributionBuilder(Problem problem) {
    super(problem);
  }

  /** For a searcher that takes one objective and real variables alone. */
  DistributionBuilder(String searcher, Problem problem) {
    super(problem);
    ProblemRequirements.oneObjective(searcher, domain());
    ProblemRequirements.realVariables(searcher, domain());
  }

  /**
   * Where the search starts: one value for each variable, or one for all.
   *
   * @throws IllegalArgumentException if a value is not finite, or their number does not fit
   */
  @Option(
      value = "starting center: one value for each variable, or one for all",
      byDefault = "the variables' starting values, or else drawn within the initial bounds")
  public final B centerInit(double... center) {
    centerInit = Start.point("centerInit", center, domain());
    return self();
  }

  /**
   * Where the search starts.
   *
   * @throws IllegalArgumentException if a value is not finite, or their number does not fit
   */
  public final B centerInit(NDArray center) {
    return centerInit(Shapes.flatten(center));
  }

  /**
   * The starting standard deviation: one value for each variable, or one for all. It is in the
   * variables' own units; for a log variable it holds at the starting center.
   *
   * @throws IllegalArgumentException if a value is not above 0, or their number does not fit
   */
  @Option(
      value = "starting standard deviation: one for each variable, or one for all",
      byDefault = "a quarter of the initial bounds' width, or with no bounds of the start's size")
  public final B stdevInit(double... stdev) {
    Arrays.stream(stdev).forEach(value -> Checks.positive("stdevInit", value));
    stdevInit = Checks.perVariable("stdevInit", stdev, domain().user().length());
    return self();
  }

  /**
   * The starting standard deviations.
   *
   * @throws IllegalArgumentException if a value is not above 0, or their number does not fit
   */
  public final B stdevInit(NDArray stdev) {
    return stdevInit(Shapes.flatten(stdev));
  }

  /**
   * The number of solutions in a step.
   *
   * @throws IllegalArgumentException if {@code popsize} is below 2
   */
  @Option(
      value = "solutions in a step",
      byDefault = "the algorithm's own rule, mostly 4 + floor(3 ln length)")
  public final B popsize(int popsize) {
    this.popsize = Checks.atLeast("popsize", popsize, 2);
    return self();
  }

  /** How fitnesses become weights. */
  @Option(value = "how fitnesses become weights", byDefault = "the one in the algorithm's paper")
  public final B ranker(Ranker ranker) {
    this.ranker = Checks.present("The ranker", ranker);
    return self();
  }

  final Matrix startingCenter(Rng rng) {
    return Start.center(domain(), centerInit, rng);
  }

  /** The start that the user gave, with NaN where there is none. */
  final Matrix givenCenter() {
    return Start.given(domain(), centerInit);
  }

  /** Initial bounds of no width give no scale, so 1 stands in. */
  final Matrix startingStdev(Matrix center) {
    Domain domain = domain();
    if (stdevInit != null) {
      return Start.deviations(domain, stdevInit, center);
    }
    double[] given = givenCenter().toDoubles();
    double[] range = domain.initialRange();
    double[] stdev = new double[range.length];
    for (int i = 0; i < stdev.length; i++) {
      double width = range[i] + (domain.kind(i) == Domain.Kind.REAL ? 0 : 1);
      double usual = width > 0 ? width / 4 : 1;
      double size = Math.abs(given[i]);
      boolean sized = size > 0 && !domain.hasScale(i);
      stdev[i] =
          Math.min(domain.limit(), sized ? Math.max(size / 4, leastStdev(usual, size)) : usual);
    }
    return domain.backend().row(stdev);
  }

  /**
   * The least deviation of a variable whose start alone tells its size. A start near 0 may only be
   * a guess, from which most algorithms would take too long to widen a tiny deviation.
   */
  double leastStdev(double usual, double size) {
    return usual;
  }

  final int popsizeOr(int byDefault) {
    return popsize > 0 ? popsize : byDefault;
  }

  /** Hansen's rule, which the natural evolution strategies share. */
  final int usualPopsize() {
    return popsizeOr(4 + (int) (3 * Math.log(domain().length())));
  }

  final Ranker rankerOr(Ranker byDefault) {
    return ranker != null ? ranker : byDefault;
  }

  final @Nullable Ranker givenRanker() {
    return ranker;
  }

  /** A decomposition holds about ten square matrices at once. */
  final void requireRoomForCovariance(String alternative) {
    double bytes = 10.0 * Double.BYTES * Math.pow(domain().length(), 2);
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new IllegalArgumentException(
          "A full covariance of "
              + Text.count(domain().length(), "variable")
              + " needs about "
              + Text.gigabytes(bytes)
              + ", more than Java may use: use "
              + alternative
              + ", or give Java more memory with -Xmx.");
    }
  }

  final Domain searchSpace() {
    return domain();
  }
}
