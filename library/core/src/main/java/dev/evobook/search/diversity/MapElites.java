package dev.evobook.search.diversity;

import dev.evobook.internal.Facades;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.operator.Candidates;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.ProblemRequirements;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.operator.Crossover;
import dev.evobook.operator.Mutation;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * MAP-Elites (Mouret and Clune, 2015): a grid over some features of a solution, in each cell of
 * which the best solution found there is kept. The result is a map of how good a solution can be
 * for each combination of the features; {@link #population()} is these elites.
 *
 * <pre>{@code
 * var searcher = MapElites.on(TestFunctions.sphere(5).seed(1).build())
 *     .feature("x0", 10).feature("x1", 10).build();
 * searcher.run(20);
 * }</pre>
 */
public final class MapElites extends Searcher {
  private static final String NAME = "MAP-Elites";

  private MapElites(Recipe recipe) {
    super(recipe);
  }

  /**
   * Starts the options of a searcher on the problem.
   *
   * @throws IllegalArgumentException if the problem has several objectives
   */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /**
   * A copy of the elite of the cell in which these features lie, if it has one. As in the search, a
   * value outside a feature's range counts for the nearest bin.
   *
   * @throws IllegalArgumentException unless there is one value for each feature
   */
  public Optional<Solution> eliteAt(double... features) {
    Status status = status();
    Cells cells = Cells.of(status);
    if (features.length != cells.features()) {
      throw new IllegalArgumentException(
          "The archive has "
              + Text.count(cells.features(), "feature")
              + ", but eliteAt got "
              + Text.count(features.length, "value")
              + ".");
    }
    Matrix point = Backend.host().row(Checks.finite("The features", features));
    int row =
        (int) status.vector("archive_rows")[(int) cells.of(point, problem().dataType()).at(0)];
    return row < 0 ? Optional.empty() : Optional.of(population().get(row).copy());
  }

  /** The options of {@link MapElites}. */
  public static final class Builder extends SearcherBuilder<Builder> {
    private List<Feature> features = List.of();
    private int popsize;
    private double baseline = Double.NaN;
    private @Nullable Matrix start;
    private double @Nullable [] stdev;
    private @Nullable Double lineStdev;
    private int cmaRuns;
    private @Nullable Double archiveLearningRate;
    private @Nullable Crossover crossover;
    private @Nullable List<Mutation> mutations;

    private Builder(Problem problem) {
      super(problem);
      ProblemRequirements.oneObjective(NAME, domain());
    }

    /**
     * Adds an axis to the grid: a function that gives one number for a solution, in any of the
     * forms of a fitness function.
     */
    @Option(
        value =
            "an axis of the grid: a name, a function, its range and the number of bins; an output's name, its range and the bins; or a variable's name and the bins",
        byDefault = "the first two variables, in 20 bins each")
    public Builder feature(String name, Fitness function, double low, double high, int bins) {
      return with(
          new Feature(
              name,
              UserFunction.of(Checks.present("A feature's function", function)),
              low,
              high,
              bins,
              false));
    }

    /**
     * Adds a named output of the simulation, or a variable, as an axis over that range. It costs no
     * further call. A name that is neither is refused at the first evaluation.
     *
     * @throws IllegalArgumentException if the range is empty or not finite, or there is no bin
     */
    public Builder feature(String output, double low, double high, int bins) {
      return with(Feature.named(domain().user(), output, low, high, bins));
    }

    /**
     * Adds a variable as an axis, over its bounds or else its initial bounds. An integer, a stepped
     * variable or a choice gets at most one bin for each value, and the bins of a log variable have
     * equal ratios.
     */
    public Builder feature(String variable, int bins) {
      return with(Feature.ofVariable(domain().user(), variable, bins));
    }

    /**
     * The number of new solutions in a step.
     *
     * @throws IllegalArgumentException if {@code popsize} is below 1
     */
    @Option(value = "new solutions in a step", byDefault = "100, or 36 for each run of CMA-MAE")
    public Builder popsize(int popsize) {
      this.popsize = Checks.atLeast("popsize", popsize, 1);
      return this;
    }

    /**
     * The fitness that is worth nothing. The QD score adds up how much better than this the elites
     * are.
     */
    @Option(
        value = "the fitness that is worth nothing, from which the QD score counts",
        byDefault = "the worst fitness of the first step")
    public Builder baseline(double fitness) {
      baseline = Checks.finite("baseline", new double[] {fitness})[0];
      return this;
    }

    /**
     * The standard deviation of the noise that is added to an elite, or with which a run of CMA-MAE
     * starts: one value for each variable, or one for all. It is in the variables' own units; for a
     * log variable it holds at the geometric middle of its range.
     */
    @Option(
        value = "standard deviation of the noise: one for each variable, or one for all",
        byDefault = "1% of the initial bounds' width, or 5% for CMA-MAE")
    public Builder stdev(double... stdev) {
      Arrays.stream(stdev).forEach(value -> Checks.positive("stdev", value));
      this.stdev = Checks.perVariable("stdev", stdev, domain().user().length());
      return this;
    }

    /**
     * The standard deviation of the step toward a second elite, as a share of the way; 0 leaves the
     * noise alone.
     *
     * @throws IllegalArgumentException if {@code stdev} is negative or not finite
     */
    @Option(
        value = "standard deviation of the step toward a second elite, as a share of the way",
        byDefault = "0.2")
    public Builder lineStdev(double stdev) {
      lineStdev = stdev == 0 ? 0 : Checks.positive("lineStdev", stdev);
      return this;
    }

    /**
     * Makes new solutions by CMA-MAE (Fontaine and Nikolaidis, 2023): this many runs of CMA-ES,
     * which share the popsize and climb toward whatever improves the archive most.
     *
     * @throws IllegalArgumentException unless the variables are real and there is at least one run
     */
    @Option(
        value = "use the CMA-MAE emitter, with this many runs of CMA-ES side by side",
        byDefault = "not used")
    public Builder cmaMae(int runs) {
      if (!domain().isReal()) {
        throw new IllegalArgumentException(
            "CMA-MAE searches real variables, but this problem has others: leave cmaMae out, and MAP-Elites varies them in a way that fits.");
      }
      cmaRuns = Checks.atLeast("The number of runs of cmaMae", runs, 1);
      return this;
    }

    /**
     * How fast CMA-MAE tires of a cell: at 0 it only optimizes, and at 1 it explores most.
     *
     * @throws IllegalArgumentException if {@code rate} is not from 0 to 1
     */
    @Option(
        value = "how fast CMA-MAE tires of a cell, from 0 (only optimize) to 1",
        byDefault = "0.01")
    public Builder archiveLearningRate(double rate) {
      archiveLearningRate = Checks.between("archiveLearningRate", rate, 0, 1);
      return this;
    }

    /** Varies elites by these operators, in order, in place of the noise and the line step. */
    @Option(
        value = "mutations of each child, in place of the noise",
        byDefault = "bit flip for binary variables; inversion and shift for a permutation")
    public Builder mutation(Mutation... mutations) {
      Arrays.stream(mutations)
          .forEach(
              mutation ->
                  Facades.open(Checks.present("The mutation", mutation)).requireFits(domain()));
      this.mutations = List.of(mutations);
      return this;
    }

    /** Crosses pairs of elites before they are mutated, in place of the noise and the line step. */
    @Option(
        value = "how two elites make two children, in place of the line step",
        byDefault = "uniform for binary variables, and otherwise none")
    public Builder crossover(Crossover operator) {
      Facades.open(Checks.present("The crossover", operator)).requireFits(domain());
      crossover = operator;
      return this;
    }

    /** Solutions for the first step, which evaluates them all. Random ones fill up the popsize. */
    @Option(
        value = "solutions for the first step; random ones fill up the popsize",
        byDefault = "drawn within the initial bounds")
    public Builder initialPopulation(double[]... solutions) {
      Checks.atLeast("The number of solutions in initialPopulation", solutions.length, 1);
      start = Candidates.requireValid("initialPopulation", solutions, domain().user());
      return this;
    }

    /**
     * The values of a batch, such as another search's elites, as the solutions for the first step.
     */
    public Builder initialPopulation(SolutionBatch batch) {
      return initialPopulation(batch.toDoubleArray());
    }

    @Override
    public MapElites build() {
      return new MapElites(recipe(NAME, Builder::algorithm));
    }

    private Builder with(Feature feature) {
      if (features.stream().anyMatch(other -> other.name().equals(feature.name()))) {
        throw new IllegalArgumentException(
            "There is a feature \"" + feature.name() + "\" already: give each its own name.");
      }
      features = Stream.concat(features.stream(), Stream.of(feature)).toList();
      return this;
    }

    private Algorithm algorithm(Rng rng) {
      List<Feature> axes = features.isEmpty() ? Feature.usual(domain().user()) : features;
      Emitters emitters =
          new Emitters(
              domain(), stdev, lineStdev, cmaRuns, archiveLearningRate, crossover, mutations);
      int size = popsize > 0 ? popsize : cmaRuns > 0 ? Math.multiplyExact(36, cmaRuns) : 100;
      Checks.atLeast(
          "For " + Text.count(cmaRuns, "run") + " of CMA-MAE, popsize", size, 2L * cmaRuns);
      return new Illumination(
          evaluation(),
          domain(),
          new Illumination.Settings(
              axes, size, baseline, start == null ? null : domain().fromUser(start)),
          emitters,
          rng);
    }
  }
}
