package dev.evobook.live;

import dev.evobook.chart.Chart;
import dev.evobook.chart.Charts;
import dev.evobook.live.internal.LiveFrame;
import dev.evobook.live.internal.Screen;
import dev.evobook.live.internal.Screens;
import dev.evobook.search.Searcher;
import dev.evobook.status.Status;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends the frames of one run to a screen, from a thread of its own. */
final class Watcher {
  private static final long FRAME_MILLIS = 200;
  private static final long IDLE_FRAME_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Searcher searcher;
  private final List<String> keys;
  private final ProgressCaption progress;
  private final Screen screen = Screens.open();
  private final Painter painter;
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(task -> Painter.daemon("evobook-live", task));
  private final long started = System.nanoTime();
  private long shownAt;
  private long shownStep = -1;
  private Painter.@Nullable Result shownResult;

  private Watcher(Searcher searcher, List<String> keys, Supplier<Chart> view, long steps) {
    this.searcher = searcher;
    this.keys = keys;
    this.progress =
        new ProgressCaption(searcher.name(), ProgressCaption.step(searcher.status()), steps);
    this.painter = new Painter(view);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // a screen that fails just stops being updated
  static Watcher start(Searcher searcher, List<String> keys, Supplier<Chart> view, long steps) {
    Watcher watcher = new Watcher(searcher, keys, view, steps);
    watcher.clock.scheduleWithFixedDelay(watcher::tick, 0, FRAME_MILLIS, TimeUnit.MILLISECONDS);
    return watcher;
  }

  /** Shows the last frame. Waits for it even on an interrupted thread, whose flag stays set. */
  void finish(String ending) {
    double seconds = seconds();
    CompletableFuture<Void> shown =
        CompletableFuture.runAsync(() -> showLast(seconds, ending), clock);
    clock.shutdown();
    shown.exceptionally(failure -> null).join();
  }

  private void tick() {
    long step = ProgressCaption.step(searcher.status());
    Painter.Result result = painter.latest();
    boolean changed = step != shownStep || !result.equals(shownResult);
    if (changed || System.nanoTime() - shownAt > IDLE_FRAME_NANOS) {
      show(result, seconds(), null);
      shownAt = System.nanoTime();
      shownStep = step;
      shownResult = result;
    }
    if (screen.showsCharts() && step > 0) {
      painter.request(step);
    }
  }

  private void showLast(double seconds, String ending) {
    long step = ProgressCaption.step(searcher.status());
    if (step == 0) {
      show(painter.latest(), seconds, ending);
    } else if (screen.showsCharts()) {
      show(painter.last(step), seconds, ending);
    } else {
      show(new Painter.Result(null, mistakeInKeys()), seconds, ending);
    }
  }

  private void show(Painter.Result result, double seconds, @Nullable String ending) {
    Status status = searcher.status();
    // A chart shows the keys; without one, the line does.
    List<String> inLine = screen.showsCharts() ? List.of() : keys;
    String line = progress.line(status.scalars(), inLine, seconds, ending);
    double fraction = progress.fraction(ProgressCaption.step(status));
    screen.show(new LiveFrame(line, fraction, result.picture(), result.trouble(), ending != null));
  }

  /** Reported, not thrown: a hook may well give its key only at some later step. */
  private @Nullable String mistakeInKeys() {
    try {
      if (!keys.isEmpty()) {
        Charts.progress(searcher.history(), keys.toArray(String[]::new));
      }
      return null;
    } catch (IllegalArgumentException unknown) {
      return unknown.getMessage();
    }
  }

  private double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }
}
