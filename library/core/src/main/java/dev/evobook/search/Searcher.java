package dev.evobook.search;

import ai.djl.ndarray.NDArray;
import dev.evobook.hook.HookList;
import dev.evobook.hook.ReportingHookList;
import dev.evobook.internal.Facade;
import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.problem.Problem;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.History;
import dev.evobook.status.Status;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A search algorithm on a problem. Every algorithm has the same steps, hooks, status, history and
 * checkpoints. Use a searcher from one thread; its status and history may be read from any.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.run(50);
 * snes.best();
 * }</pre>
 */
public abstract class Searcher extends Facade<Recipe> {
  private final Recipe recipe;
  private final Loop loop;
  private final History history;

  /** For the library's own algorithms. */
  @SuppressWarnings("this-escape") // The loop hands this searcher to hooks only once it runs.
  protected Searcher(Recipe recipe) {
    super(recipe);
    this.recipe = recipe;
    this.loop = new Loop(this, recipe);
    this.history = new History(loop.history);
  }

  /**
   * Runs the before-step hooks and proposes a batch, to be evaluated anywhere. Until that is told
   * it is pending: ask returns it again, and a run takes it up.
   *
   * @throws IllegalStateException if the searcher must evaluate for itself, or a step is under way
   */
  public final SolutionBatch ask() {
    requireAskAndTell();
    return loop.exclusively(loop::ask).batch();
  }

  /**
   * Learns from the evaluated batch, or from any with the same ids in any order, and ends the step.
   *
   * @throws IllegalArgumentException if it is not the batch that was asked for, or is not evaluated
   * @throws IllegalStateException if no batch is pending
   */
  public final void tell(SolutionBatch batch) {
    requireAskAndTell();
    loop.exclusively(() -> loop.tell(Facades.open(Checks.present("The batch", batch)), false));
  }

  /**
   * Asks, evaluates and tells. An interrupt makes it throw, with the batch left pending.
   *
   * @throws IllegalStateException if a step is under way
   */
  public final void step() {
    loop.exclusively(loop::step);
  }

  /**
   * Makes this many steps, unless a stopping condition or an interrupt comes first; then it says
   * why. After an interrupt the thread's flag stays set.
   *
   * @throws IllegalArgumentException if {@code steps} is below 0
   */
  public final void run(long steps) {
    Checks.atLeast("The number of steps", steps, 0);
    loop.exclusively(() -> loop.run(steps, true, null));
  }

  /**
   * Steps until a stopping condition holds. There must be one.
   *
   * @throws IllegalStateException if nothing would stop it
   */
  public final void run() {
    if (!loop.attachments.canStop() && !loop.state().algorithm().stopsItself()) {
      throw new IllegalStateException(
          "run() would never end: give it a number of steps, use runUntil, or call stopWhen first.");
    }
    loop.exclusively(() -> loop.run(Long.MAX_VALUE, false, null));
  }

  /**
   * Steps until this condition, which lasts for this call alone, or a lasting one holds.
   *
   * @throws IllegalStateException if a step is under way
   */
  public final void runUntil(StoppingCondition condition) {
    Checks.present("The condition", condition);
    loop.exclusively(() -> loop.run(Long.MAX_VALUE, false, condition));
  }

  /** Why the last run stopped; null if it made all its steps, or if there was none. */
  public final @Nullable String stopReason() {
    return loop.stopReason();
  }

  /** The hooks that run before a batch is proposed. */
  public final HookList<Searcher> beforeStepHook() {
    return loop.beforeStep;
  }

  /** The hooks that run after the status is updated. What they return joins it. */
  public final ReportingHookList<Searcher> afterStepHook() {
    return loop.afterStep;
  }

  /**
   * Runs the hook from now on according to its traits: {@link StoppingCondition}, {@link
   * PostIteration} and {@link StepLogger}.
   *
   * @return the hook
   * @throws IllegalArgumentException if it changes the iterate, and the searcher has none
   */
  public final <T> T attach(T hook) {
    if (hook instanceof PostIteration && loop.state().algorithm().center() == null) {
      throw new IllegalArgumentException(
          name()
              + " has no iterate for a post-iteration hook to change. Use an after-step hook, or a before-eval hook to repair solutions.");
    }
    loop.attachments.attach(hook);
    return hook;
  }

  /** Removes an attached hook, and says whether it was there. */
  public final boolean detach(Object hook) {
    return loop.attachments.detach(hook);
  }

  /** Attaches a stopping condition for every later run, and returns it for {@link #detach}. */
  public final StoppingCondition stopWhen(StoppingCondition condition) {
    return attach(condition);
  }

  /**
   * Attaches a hook that may replace the next iterate, and returns it for {@link #detach}.
   *
   * @throws IllegalArgumentException if the searcher has no iterate
   */
  public final PostIteration postIteration(PostIteration hook) {
    return attach(hook);
  }

  /** The algorithm's name. */
  public final String name() {
    return recipe.kind();
  }

  /** The problem that is searched. */
  public final Problem problem() {
    return recipe.problem();
  }

  /** The status after the latest step. */
  public final Status status() {
    return loop.status();
  }

  /** The history, which grows with every step. */
  public final History history() {
    return history;
  }

  /**
   * A copy of the population after the latest step.
   *
   * @throws IllegalStateException before the first step
   */
  public final SolutionBatch population() {
    return copyOf(loop.state().population());
  }

  /**
   * A copy of the best solution so far: the best feasible one, or else the least violating.
   *
   * @throws IllegalStateException before the first step, or with several objectives
   */
  public final Solution best() {
    if (problem().senses().size() > 1) {
      throw new IllegalStateException(
          "With several objectives no one solution is best: use population().paretoFront(), or best(objective).");
    }
    return best(0);
  }

  /**
   * A copy of the best solution so far in one objective.
   *
   * @throws IllegalArgumentException if {@code objective} is out of range
   */
  public final Solution best(int objective) {
    Checks.between("The objective", objective, 0, problem().senses().size() - 1);
    return copyOf(loop.state().best(objective)).get(0);
  }

  /**
   * The iterate after the latest update. The status's center is where the population came from.
   *
   * @throws IllegalStateException if the searcher has none
   */
  public final NDArray center() {
    Matrix center = loop.state().algorithm().center();
    if (center == null) {
      throw new IllegalStateException(name() + " has no center: use best() or population().");
    }
    return Facades.open(problem()).schema().allocator().handOut(center, center.cols());
  }

  /**
   * Saves a checkpoint atomically: options, state, history and a pending batch, but no code.
   *
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public final void save(Path path) {
    loop.save(path);
  }

  /**
   * Saves a checkpoint atomically: options, state, history and a pending batch, but no code.
   *
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public final void save(String path) {
    save(Path.of(path));
  }

  /**
   * Takes the saved searcher's options and state, and keeps this one's hooks and problem. A file
   * that does not fit is refused, and nothing changes.
   *
   * @throws IllegalArgumentException if the file is missing, damaged or does not fit
   */
  public final void restore(Path path) {
    loop.exclusively(() -> loop.restore(path));
  }

  /**
   * See {@link #restore(Path)}.
   *
   * @throws IllegalArgumentException if the file is missing, damaged or does not fit
   */
  public final void restore(String path) {
    restore(Path.of(path));
  }

  @Override
  public String toString() {
    Status status = status();
    return name()
        + " at step "
        + Text.number(status.number("iter"))
        + (status.has("best_eval") ? ", best " + Text.number(status.number("best_eval")) : "");
  }

  private SolutionBatch copyOf(EvaluatedRows solutions) {
    if (loop.state().steps() == 0) {
      throw new IllegalStateException(
          name() + " has evaluated nothing yet: call step() or run(n) first.");
    }
    return new SolutionBatch(Rows.of(solutions));
  }

  private void requireAskAndTell() {
    if (loop.state().algorithm().ownScorer() != null) {
      throw new IllegalStateException(
          name()
              + " needs to evaluate the fitness function itself, so it has no ask and tell: use step() or run(n).");
    }
  }
}
