package dev.evobook.live;

import dev.evobook.explore.internal.ExplorerFeed;
import dev.evobook.live.internal.Screen;
import dev.evobook.search.Searcher;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Carries a running search to its explorer, at a pace that Jupyter accepts and the search hardly
 * feels.
 */
final class Courier {
  private static final long SHORTEST_REST_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
  private static final long LONGEST_REST_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final int REST_PER_WORK = 10;

  private final ExplorerFeed feed;
  private final Screen screen;
  private final String title;
  private final Throttle throttle = new Throttle();
  private long restUntil = System.nanoTime();
  private @Nullable String trouble;

  Courier(Searcher searcher, Screen screen) {
    this.feed = new ExplorerFeed(searcher);
    this.screen = screen;
    this.title = "Explorer of " + searcher.name();
  }

  /**
   * Shows a page if one is due; or else gives the script that adds the news to it, if there is any.
   */
  @Nullable String deliver() {
    long start = System.nanoTime();
    if (!screen.showsCharts() || start - restUntil < 0) {
      return null;
    }
    try {
      ExplorerFeed.Update update = feed.next();
      if (update == null) {
        return null;
      }
      long end = System.nanoTime();
      restUntil =
          end
              + Math.max(
                  SHORTEST_REST_NANOS, Math.min(LONGEST_REST_NANOS, REST_PER_WORK * (end - start)));
      trouble = null;
      awaitRoomFor(update.html());
      if (!update.isPage()) {
        return update.html();
      }
      screen.showPage(title, update.html());
    } catch (RuntimeException failure) {
      note(failure);
    }
    return null;
  }

  /** Leaves the whole explorer in the notebook. */
  void deliverLast() {
    if (!screen.showsCharts()) {
      trouble =
          "Only a notebook shows the explorer. explore(searcher).save(\"run.html\") writes it as a page.";
      return;
    }
    try {
      String page = feed.last();
      trouble = null;
      if (page != null) {
        awaitRoomFor(page);
        screen.showPage(title, page);
      }
    } catch (RuntimeException failure) {
      note(failure);
    }
  }

  /** Why the explorer is missing or old. */
  @Nullable String trouble() {
    return trouble;
  }

  private void awaitRoomFor(String html) {
    long due = throttle.book(System.nanoTime(), html.length());
    while (due - System.nanoTime() > 0) {
      LockSupport.parkNanos(due - System.nanoTime());
    }
  }

  private void note(RuntimeException failure) {
    restUntil = System.nanoTime() + LONGEST_REST_NANOS;
    trouble =
        "The explorer could not be updated: "
            + Objects.toString(failure.getMessage(), failure.getClass().getSimpleName());
  }
}
