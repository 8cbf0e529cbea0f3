package dev.evobook.live.internal;

import java.io.Console;
import java.io.PrintStream;
import java.util.concurrent.TimeUnit;

/** A progress line that rewrites itself in a terminal, and comes seldom in a log file. */
final class TerminalScreen implements Screen {
  private static final long LOG_INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final PrintStream out;
  private final boolean interactive;
  private long nextLogLine = System.nanoTime();

  TerminalScreen(PrintStream out, boolean interactive) {
    this.out = out;
    this.interactive = interactive;
  }

  @SuppressWarnings("SystemConsoleNull") // it is null on Java 17
  static boolean isInteractive() {
    Console console = System.console();
    if (console == null) {
      return false;
    }
    try { // Java 22 to 24 have a console even when output is redirected
      return (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  @Override
  public boolean showsCharts() {
    return false;
  }

  @Override
  public void show(LiveFrame frame) {
    if (interactive) {
      // Wrapping is off for a passing line: a carriage return goes back only one row.
      out.print(
          frame.last()
              ? "\r\033[K" + frame.line() + System.lineSeparator()
              : "\r\033[K\033[?7l" + frame.line() + "\033[?7h\r");
    } else if (frame.last() || System.nanoTime() - nextLogLine >= 0) {
      out.println(frame.line());
      nextLogLine = System.nanoTime() + LOG_INTERVAL_NANOS;
    }
    if (frame.last() && frame.trouble() != null) {
      out.println(frame.trouble());
    }
    out.flush();
  }
}
