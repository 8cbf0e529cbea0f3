package dev.evobook.search;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.CommonOptions;
import dev.evobook.internal.search.KnownSolutions;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.problem.Problem;
import dev.evobook.solution.SolutionBatch;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The options that every searcher has.
 *
 * <pre>{@code
 * var searcher = Snes.on(TestFunctions.sphere(5).seed(1).build())
 *     .seed(7).snapshotBudget(1 << 20).build();
 * searcher.run(20);
 * }</pre>
 */
public abstract class SearcherBuilder<B extends SearcherBuilder<B>> implements Cloneable {
  private static final long SEARCH_STREAM = -1;
  private static final long SNAPSHOT_BYTES = 16L << 20;

  private final Problem problem;
  private @Nullable Long seed;
  private long snapshotBudget = SNAPSHOT_BYTES;
  private long recordBudget = CommonOptions.USUAL;
  private long budget;
  private @Nullable Rows known;

  /** Null for the problem's box. */
  private @Nullable Domain domain;

  /** For the library's own algorithms. */
  protected SearcherBuilder(Problem problem) {
    this.problem = Checks.present("The problem", problem);
  }

  /** The seed of the searcher's own random stream. */
  @Option(
      value = "seed of the searcher's own random stream",
      byDefault = "derived from the problem's seed")
  public final B seed(long seed) {
    this.seed = seed;
    return self();
  }

  /**
   * The most bytes that the history's snapshots may take.
   *
   * @throws IllegalArgumentException if {@code bytes} is below 0
   */
  @Option(value = "most bytes for the history's snapshots", byDefault = "16 MiB")
  public final B snapshotBudget(long bytes) {
    snapshotBudget = Checks.atLeast("snapshotBudget", bytes, 0);
    return self();
  }

  /**
   * The most evaluations. It is never exceeded: the last step is cut short, and {@code run()} ends
   * there. Repeats and rejected solutions cost nothing.
   *
   * @throws IllegalArgumentException if it is below 1
   */
  @Option(value = "most evaluations; run() ends there", byDefault = "no limit")
  public final B budget(long evaluations) {
    budget = Checks.atLeast("budget", evaluations, 1);
    return self();
  }

  /**
   * Evaluated solutions, such as those of a journal or a spreadsheet, to start from without paying
   * for them again. Those that this problem does not allow are left out, with a notice.
   *
   * @throws IllegalArgumentException if they have other variables or objectives
   */
  @Option(value = "evaluated solutions to start from, at no cost", byDefault = "none")
  public final B startFrom(SolutionBatch evaluated) {
    Rows given = Facades.open(Checks.present("The batch", evaluated));
    known = ArrayScope.call(() -> KnownSolutions.of(given, evaluation()));
    return self();
  }

  /**
   * The most bytes that the record of evaluations may take before it is thinned.
   *
   * @throws IllegalArgumentException if it is negative
   */
  @Option(
      value = "most bytes for the record of evaluations",
      byDefault = "24 MiB; 4 MiB for large steps of long solutions")
  public final B recordBudget(long bytes) {
    recordBudget = Checks.atLeast("recordBudget", bytes, 0);
    return self();
  }

  /**
   * Makes the searcher.
   *
   * @throws IllegalArgumentException if the options disagree, or do not fit the problem
   */
  public abstract Searcher build();

  /** The evaluations that the search may make; 0 if there is no limit. */
  protected final long budgetOrZero() {
    return budget > 0 ? budget : evaluation().defaultBudget();
  }

  /** This builder under its own type. */
  @SuppressWarnings("unchecked")
  protected final B self() {
    return (B) this;
  }

  /** The problem's workings. */
  protected final Evaluation evaluation() {
    return Facades.open(problem);
  }

  /** The bounds and kinds of variable that the algorithm sees. */
  protected final Domain domain() {
    return domain != null ? domain : evaluation().domain().box();
  }

  /** {@code maker} gets a shallow copy of this builder, so that later changes do not reach it. */
  protected final Recipe recipe(String kind, BiFunction<B, Rng, Algorithm> maker) {
    Evaluation.Setup setup = evaluation().setup();
    long given =
        seed != null
            ? seed
            : setup.seeded() ? setup.seed() : ThreadLocalRandom.current().nextLong();
    SearcherBuilder<B> options = copyOn(domain());
    return new Recipe(
        kind,
        problem,
        Rng.derive(given, SEARCH_STREAM),
        new CommonOptions(budgetOrZero(), snapshotBudget, recordBudget, known, options::setOptions),
        domain(),
        (on, rng) -> maker.apply(options.copyOn(on), rng));
  }

  @SuppressWarnings("unchecked")
  private B copyOn(Domain on) {
    try {
      SearcherBuilder<B> copy = (SearcherBuilder<B>) super.clone();
      copy.domain = on;
      return (B) copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  private Map<String, String> setOptions() {
    Map<String, String> options = SetOptions.of(this, problem);
    if (seed != null) {
      options.put("seed", seed.toString());
    }
    if (snapshotBudget != SNAPSHOT_BYTES) {
      options.put("snapshotBudget", Long.toString(snapshotBudget));
    }
    if (recordBudget != CommonOptions.USUAL) {
      options.put("recordBudget", Long.toString(recordBudget));
    }
    if (known != null) {
      options.put("startFrom", Text.count(known.size(), "solution"));
    }
    return options;
  }
}
