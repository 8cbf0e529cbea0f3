package dev.evobook.search;

import dev.evobook.internal.checkpoint.CheckpointUpdates;
import dev.evobook.internal.support.Checks;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Saves a checkpoint at intervals and whenever a run ends, also by an interrupt or an exception. A
 * file that is there from another search is first copied to a backup. Attach it to a searcher; it
 * replaces an attached one for the same file.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.attach(Autosave.every(100, "snes.evobook"));
 * }</pre>
 */
public final class Autosave implements StepLogger {
  private final Path path;
  private final long steps;
  private final long nanos;
  private final CheckpointUpdates file;
  private long savedAt = System.nanoTime();

  private Autosave(Path path, long steps, long nanos) {
    this.path = path;
    this.file = new CheckpointUpdates(path);
    this.steps = steps;
    this.nanos = nanos;
  }

  /**
   * Saves after every step whose number is a multiple of {@code steps}.
   *
   * @throws IllegalArgumentException if {@code steps} is below 1
   */
  public static Autosave every(long steps, Path path) {
    return new Autosave(path, Checks.atLeast("The steps between saves", steps, 1), Long.MAX_VALUE);
  }

  /** Saves after every step whose number is a multiple of {@code steps}. */
  public static Autosave every(long steps, String path) {
    return every(steps, Path.of(path));
  }

  /**
   * Saves after the first step that ends this long after the last save.
   *
   * @throws IllegalArgumentException if {@code interval} is not a finite number above 0
   */
  public static Autosave every(Duration interval, Path path) {
    Checks.positive("The seconds between saves", interval.toNanos() / 1e9);
    return new Autosave(path, Long.MAX_VALUE, interval.toNanos());
  }

  /** Saves after the first step that ends this long after the last save. */
  public static Autosave every(Duration interval, String path) {
    return every(interval, Path.of(path));
  }

  Path path() {
    return path;
  }

  @Override
  public String name() {
    return "autosave to " + path.toAbsolutePath().normalize();
  }

  @Override
  public void log(Searcher searcher) {
    if ((long) searcher.status().number("iter") % steps == 0
        || System.nanoTime() - savedAt >= nanos) {
      runEnded(searcher);
    }
  }

  @Override
  public void runEnded(Searcher searcher) {
    searcher.loop().autosave(path, file);
    savedAt = System.nanoTime();
  }

  @Override
  public String toString() {
    return name();
  }
}
