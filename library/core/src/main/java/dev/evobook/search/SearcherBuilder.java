package dev.evobook.search;

import dev.evobook.internal.Facades;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Problem;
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

  private final Problem problem;
  private @Nullable Long seed;
  private long snapshotBudget = 16L << 20;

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
   * Makes the searcher.
   *
   * @throws IllegalArgumentException if the options disagree, or do not fit the problem
   */
  public abstract Searcher build();

  /** This builder under its own type. */
  @SuppressWarnings("unchecked")
  protected final B self() {
    return (B) this;
  }

  /** The problem's workings. */
  protected final Evaluation evaluation() {
    return Facades.open(problem);
  }

  /** The problem's bounds and kinds of variable. */
  protected final Domain domain() {
    return evaluation().domain();
  }

  /** {@code maker} gets a shallow copy of this builder, so that later changes do not reach it. */
  @SuppressWarnings("unchecked")
  protected final Recipe recipe(String kind, BiFunction<B, Rng, Algorithm> maker) {
    Evaluation.Setup setup = evaluation().setup();
    long given =
        seed != null
            ? seed
            : setup.seeded() ? setup.seed() : ThreadLocalRandom.current().nextLong();
    try {
      B options = (B) super.clone();
      return new Recipe(
          kind,
          problem,
          Rng.derive(given, SEARCH_STREAM),
          snapshotBudget,
          rng -> maker.apply(options, rng));
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }
}
