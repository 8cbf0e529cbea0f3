package dev.evobook.live;

import dev.evobook.chart.Chart;
import dev.evobook.chart.Charts;
import dev.evobook.search.Searcher;
import dev.evobook.search.StoppingCondition;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a search while showing how it goes: in a notebook as one chart that is updated in place,
 * elsewhere as a line of progress on standard error.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).build()).build();
 * live(snes).run(200);
 * live(snes).withExplorer().run(20);
 * live(snes, "best_eval", "median_eval").runUntil(s -> s.status().number("best_eval") < 1e-9);
 * }</pre>
 *
 * <p>Drawing happens on another thread. It never changes the result, and a chart that is slow or
 * fails does not stop the search.
 */
public final class Live {
  private final Searcher searcher;
  private final List<String> keys;
  private final @Nullable Supplier<Chart> ownView;
  private final boolean explores;

  private Live(
      Searcher searcher, List<String> keys, @Nullable Supplier<Chart> ownView, boolean explores) {
    this.searcher = Objects.requireNonNull(searcher, "live needs a searcher, but got null.");
    this.keys = keys;
    this.ownView = ownView;
    this.explores = explores;
  }

  /**
   * Watches the given status keys, or the views that {@link Charts#progress(Searcher, String...)}
   * names. With none it shows the best and mean fitness, or the view that fits the searcher, and
   * every number that the user's hooks return.
   */
  public static Live live(Searcher searcher, String... keys) {
    String[] own = keys.clone();
    return new Live(
        searcher,
        List.of(own),
        own.length == 0 ? null : () -> Charts.progress(searcher, own),
        false);
  }

  /**
   * Watches any chart. The view is called on another thread while the search runs, so it may read
   * only the searcher's {@code status()}, {@code history()} and {@code evaluations()}.
   */
  public static <S extends Searcher> Live live(S searcher, Function<? super S, Chart> view) {
    Objects.requireNonNull(view, "live needs a view, but got null.");
    return new Live(searcher, List.of(), () -> view.apply(searcher), false);
  }

  /**
   * Shows the explorer in place of the usual chart. Evaluations arrive in it step by step, while
   * the reader's selection and zoom stay. Keys or a view that were given keep their chart, above
   * it.
   */
  public Live withExplorer() {
    return new Live(searcher, keys, ownView, true);
  }

  /** Takes this many steps, or fewer if a stopping condition holds or the thread is interrupted. */
  public void run(long steps) {
    watch(steps, () -> searcher.run(steps));
  }

  /**
   * Runs until the searcher's budget is spent or one of its stopping conditions holds.
   *
   * @throws IllegalStateException if nothing would stop it
   */
  public void run() {
    watch(ProgressCaption.OPEN_ENDED, searcher::run);
  }

  /** Runs until this condition, or one of the searcher's own, holds. */
  public void runUntil(StoppingCondition condition) {
    watch(ProgressCaption.OPEN_ENDED, () -> searcher.runUntil(condition));
  }

  private void watch(long steps, Runnable search) {
    Supplier<Chart> view = ownView != null || explores ? ownView : () -> Charts.progress(searcher);
    Watcher watcher = Watcher.start(searcher, keys, view, explores, steps);
    String ending = "failed";
    try {
      search.run();
      ending = Thread.currentThread().isInterrupted() ? "interrupted" : "done";
    } finally {
      watcher.finish(ending);
    }
  }

  @Override
  public String toString() {
    return "A live view of " + searcher.name() + ". Start it with run(steps), run() or runUntil.";
  }
}
