package dev.evobook.study;

import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;

/** One line of progress, written over itself, and less often the longer a study lasts. */
final class ProgressLine {
  private static final double LONGEST_PAUSE = 60;

  private final long start = System.nanoTime();
  private final LongAdder spent = new LongAdder();
  private final int planned;
  private final int earlier;
  private final double toSpend;
  private double nextPrint = 0.5;
  private int width;

  ProgressLine(int planned, int earlier, double toSpend) {
    this.planned = planned;
    this.earlier = earlier;
    this.toSpend = toSpend;
  }

  void spend(long evaluations) {
    spent.add(evaluations);
  }

  void show(int finished) {
    double elapsed = elapsed();
    if (elapsed < nextPrint) {
      return;
    }
    nextPrint = elapsed + Math.min(LONGEST_PAUSE, Math.max(1, elapsed / 20));
    double share = Math.min(1, (double) spent.sum() / toSpend);
    String left = ", about " + duration(elapsed * (1 - share) / share) + " left";
    print(count(finished) + (share > 0 && elapsed >= 1 ? left : ""), "");
  }

  void finish(int finished) {
    String rest = finished < planned ? "; stopped, run() again for the rest" : "";
    print(count(finished) + " in " + duration(elapsed()) + rest, System.lineSeparator());
  }

  private String count(int finished) {
    String reused = earlier > 0 ? " (" + earlier + " from before)" : "";
    return "Study: " + finished + " of " + planned + " runs" + reused;
  }

  private void print(String line, String end) {
    String padding = " ".repeat(Math.max(0, width - line.length()));
    System.out.print((width > 0 ? "\r" : "") + line + padding + end);
    System.out.flush();
    width = line.length();
  }

  private double elapsed() {
    return (System.nanoTime() - start) / 1e9;
  }

  private static String duration(double seconds) {
    if (seconds < 100) {
      return String.format(Locale.ROOT, seconds < 10 ? "%.1f s" : "%.0f s", seconds);
    }
    return seconds < 6000
        ? String.format(Locale.ROOT, "%.0f min", seconds / 60)
        : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
  }
}
