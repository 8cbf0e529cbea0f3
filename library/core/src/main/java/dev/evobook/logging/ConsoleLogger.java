package dev.evobook.logging;

import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Console;
import dev.evobook.search.Searcher;
import java.util.function.Function;

/**
 * Prints a line {@code name: value} every few steps.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.attach(new ConsoleLogger("best", 10, s -> s.best().eval()));
 * }</pre>
 */
public final class ConsoleLogger extends PeriodicLogger {
  private final Function<Searcher, ?> function;
  private final Console console = new Console();

  /** Prints what {@code function} returns at every {@code frequency}-th step. */
  public ConsoleLogger(String name, int frequency, Function<Searcher, ?> function) {
    super(name, frequency);
    this.function = Checks.present("The function", function);
  }

  @Override
  void record(Searcher searcher) {
    console.print(name() + ": " + show(function.apply(searcher)) + "\n");
  }
}
