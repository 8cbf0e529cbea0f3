package dev.evobook.logging;

import dev.evobook.internal.support.Console;
import dev.evobook.search.Searcher;
import java.util.Map;

/**
 * Prints the status's numbers every few steps, as aligned lines with a blank one between steps.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.attach(new StdOutLogger(10));
 * }</pre>
 */
public final class StdOutLogger extends PeriodicLogger {
  private final Console console = new Console();

  /** Prints at every step. */
  public StdOutLogger() {
    this(1);
  }

  /** Prints at every {@code frequency}-th step. */
  public StdOutLogger(int frequency) {
    super("stdout", frequency);
  }

  @Override
  void record(Searcher searcher) {
    Map<String, Double> scalars = searcher.status().scalars();
    int width = scalars.keySet().stream().mapToInt(String::length).max().orElse(0);
    StringBuilder lines = new StringBuilder();
    scalars.forEach(
        (key, value) ->
            lines
                .append(" ".repeat(width - key.length()))
                .append(key)
                .append(" : ")
                .append(show(value))
                .append('\n'));
    console.print(lines.append('\n').toString());
  }
}
