package dev.evobook.live;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;

/**
 * Spaces messages out to stay under Jupyter's limit: 1 MB a second, averaged over three seconds.
 */
final class Throttle {
  private static final long WINDOW_NANOS = TimeUnit.MILLISECONDS.toNanos(3200);

  /** This leaves room for the progress line, and for the escapes that JSON adds. */
  private static final long MOST_BYTES = 2_700_000;

  private record Sent(long at, long bytes) {}

  private final Deque<Sent> recent = new ArrayDeque<>();

  /** The moment from which a message of this size may go. One that fills a window goes alone. */
  long book(long now, long bytes) {
    recent.removeIf(sent -> now - sent.at >= WINDOW_NANOS);
    long due = now;
    while (!recent.isEmpty() && bytes + recent.stream().mapToLong(Sent::bytes).sum() > MOST_BYTES) {
      due = recent.removeFirst().at + WINDOW_NANOS;
    }
    recent.addLast(new Sent(due, bytes));
    return due;
  }
}
