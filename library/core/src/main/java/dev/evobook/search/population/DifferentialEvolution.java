package dev.evobook.search.population;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.operator.ChoiceColumns;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.ProblemRequirements;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;

/**
 * Self-adaptive differential evolution: SHADE (Tanabe and Fukunaga, 2013). Each solution is moved
 * towards one of the best and along the difference of two others, and is replaced if the trial is
 * no worse. It takes every kind of variable but a permutation, and is a good first choice for
 * constraints.
 *
 * <p>With no {@code popsize} it starts with a small population, and whenever that has settled
 * starts again with one twice as large, up to 100. The best solution so far stays in {@link
 * #population()}. With constraints and no budget it keeps one size, from 40 to 100.
 *
 * <pre>{@code
 * var searcher = DifferentialEvolution.on(TestFunctions.sphere(5).seed(1).build())
 *     .popsize(20).build();
 * searcher.run(20);
 * }</pre>
 */
public final class DifferentialEvolution extends Searcher {
  private static final String NAME = "DE";

  private DifferentialEvolution(Recipe recipe) {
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

  /** The options of {@link DifferentialEvolution}. */
  public static final class Builder extends PopulationBuilder<Builder> {
    private double scaleFactor = Double.NaN;
    private double crossoverRate = Double.NaN;

    private Builder(Problem problem) {
      super(problem);
      Domain domain = Facades.open(problem).domain();
      ProblemRequirements.oneObjective(NAME, domain);
      ProblemRequirements.noPermutation(NAME, domain);
    }

    /** Fixes F, the factor on the differences, above 0 and at most 2. */
    @Option(value = "F, the factor on the differences", byDefault = "adapts itself")
    public Builder scaleFactor(double factor) {
      scaleFactor = Checks.between("scaleFactor", Checks.positive("scaleFactor", factor), 0, 2);
      return this;
    }

    /**
     * Fixes CR, the share of the variables that a trial changes.
     *
     * @throws IllegalArgumentException if {@code rate} is not from 0 to 1
     */
    @Option(
        value = "CR, the share of the variables that a trial changes",
        byDefault = "adapts itself")
    public Builder crossoverRate(double rate) {
      crossoverRate = Checks.between("crossoverRate", rate, 0, 1);
      return this;
    }

    /**
     * A small population takes many more steps along a constraint, so it pays there only when
     * evaluations are what is counted.
     */
    private boolean startsSmall() {
      return hasBudget() || searchSpace().schema().constraints() == 0;
    }

    private int usualSize() {
      int length = searchSpace().length();
      return startsSmall()
          ? GrowthSchedule.firstSize(length, initialSize())
          : Math.max(40, 10 * Math.min(10, length));
    }

    /** The algorithm alone, for a searcher that runs it as a part. It is no part of the API. */
    public Algorithm algorithm() {
      return new Update(this);
    }

    @Override
    public DifferentialEvolution build() {
      return new DifferentialEvolution(recipe(NAME, (options, rng) -> options.algorithm()));
    }
  }

  private static final class Update extends Evolution {
    private static final double LEADING_SHARE = 0.2;

    private final GrowthSchedule schedule;
    private SuccessHistory history = new SuccessHistory();
    private double scaleFactor;
    private double crossoverRate;

    /**
     * The ranked population, followed by an archive of replaced parents. Integers are not rounded
     * here, so that their differences do not vanish.
     */
    private Matrix genes = Backend.host().row();

    Update(Builder options) {
      super(options, options.popsizeOr(options.usualSize()), 13);
      boolean grows = options.popsizeOr(0) == 0 && options.startsSmall();
      schedule = new GrowthSchedule(domain, grows, options.hasBudget());
      scaleFactor = options.scaleFactor;
      crossoverRate = options.crossoverRate;
    }

    @Override
    public Matrix propose(Rng rng) {
      if (ranked.size() > 0 && schedule.isRestartDue(ranked)) {
        size = schedule.restart(ranked);
        ranked = EvaluatedRows.empty(domain.schema());
        history = new SuccessHistory();
      } else if (ranked.size() > 0 && schedule.isGrowthDue(size)) {
        growTo(schedule.doubled(size));
        history = new SuccessHistory();
      }
      return ranked.size() == 0 && schedule.hasRestarted()
          ? domain.sample(openPlaces(), rng.nextLong())
          : super.propose(rng);
    }

    /**
     * The best of an earlier search lie close together, and steps are only as long as differences.
     */
    @Override
    int placesForKnown() {
      return size / 2;
    }

    @Override
    public EvaluatedRows population() {
      return schedule.withChampion(ranked);
    }

    @Override
    Matrix offspring(Rng rng) {
      Backend backend = domain.backend();
      int length = domain.length();
      RandomColumns chance = new RandomColumns(backend, rng);
      history.draw(size, scaleFactor, crossoverRate, chance);
      Matrix own = backend.range(size);
      Matrix leaders =
          chance.below(chance.below(size, Math.max(1, (int) (LEADING_SHARE * size) - 1)).add(2));
      Matrix first = chance.another(own, size);
      // The second skips both.
      Matrix second = chance.another(own.min(first), genes.rows() - 1);
      second = second.add(second.less(own.max(first)).not());
      Matrix forced = own.mul(length).add(chance.below(size, length));
      // current-to-pbest/1: v = x + F (x_pbest - x) + F (x_r1 - x_r2).
      Matrix x = genes.rowRange(0, size);
      Matrix pull =
          genes.takeRows(leaders).sub(x).add(genes.takeRows(first).sub(genes.takeRows(second)));
      Matrix v = insideBounds(pull.mul(history.scales).add(x), x);
      if (domain.hasChoices()) {
        v = domain.choiceMask().select(choices(x, leaders, first, second, chance), v);
      }
      // Binomial crossover, with one variable that always comes from v.
      Matrix taken = chance.uniform(size * length).reshape(size, length).less(history.rates);
      return taken.with(forced, backend.filled(size, 1, 1)).select(v, x);
    }

    /**
     * Options have no differences, so F is the chance to take the leader's, and then to take the
     * first one's where the two others disagree. Rare changes bring back options that have died
     * out.
     */
    private Matrix choices(
        Matrix x, Matrix leaders, Matrix first, Matrix second, RandomColumns chance) {
      Matrix led = ChoiceColumns.mixed(x, genes.takeRows(leaders), history.scales, chance);
      Matrix offered =
          genes.takeRows(first).equalTo(genes.takeRows(second)).select(led, genes.takeRows(first));
      Matrix mixed = ChoiceColumns.mixed(led, offered, history.scales, chance);
      return ChoiceColumns.changed(
          mixed, Math.min(0.1, 0.5 / domain.choiceMask().sum()), domain, chance);
    }

    /** A variable that crosses a bound goes halfway from its parent to that bound. */
    private Matrix insideBounds(Matrix v, Matrix x) {
      if (!domain.isBounded()) {
        return v;
      }
      Matrix clipped = domain.clip(v);
      return clipped.equalTo(v).select(v, clipped.mul(0.5).add(x.mul(0.5)));
    }

    @Override
    EvaluatedRows survivors(EvaluatedRows trials, Matrix samples, Rng rng) {
      Matrix trialGenes = samples.toType(DataType.FLOAT64);
      if (ranked.size() == 0) {
        Matrix best = trials.order(0).rowRange(0, size);
        genes = trialGenes.takeRows(best);
        return trials.take(best);
      }
      // In the pool, trial i is row i and its parent is row size + i; the trial wins a tie.
      EvaluatedRows pool = trials.concat(ranked);
      Backend backend = domain.backend();
      Matrix order = pool.order(0);
      Matrix places = backend.range(2 * size).placedAt(order);
      Matrix lead = places.rowRange(size, 2 * size).sub(places.rowRange(0, size));
      Matrix winners = order.rowsWhere(lead.greater(0).concat(lead.less(0)).take(order));
      // A gain is counted in places, not in fitness, so that constraints and NaN need no scale.
      Matrix gains = trials.beat(ranked, 0).mul(lead);
      history.learn(gains);
      schedule.note(improves(trials, (int) order.at(0)));
      Matrix losers = gains.concat(backend.filled(genes.rows() - size, 1, 1)).nonzero().add(size);
      Matrix drawn = new RandomColumns(backend, rng).permutation(losers.rows());
      Matrix archive = losers.take(drawn.rowRange(0, Math.min(size, losers.rows())));
      genes = trialGenes.concat(genes).takeRows(winners.concat(archive));
      return pool.take(winners);
    }

    private boolean improves(EvaluatedRows trials, int best) {
      return best < size && trials.take(best).beat(ranked.take(0), 0).at(0) > 0;
    }

    @Override
    public void describeResult(StatusEntries status) {
      history.describe(status);
    }

    @Override
    public void visit(State state) {
      super.visit(state);
      history.visit(state);
      schedule.visit(state.within("schedule"));
      scaleFactor = state.number("scale_factor", scaleFactor);
      crossoverRate = state.number("crossover_rate", crossoverRate);
      genes = state.matrix("genes", genes);
    }
  }
}
