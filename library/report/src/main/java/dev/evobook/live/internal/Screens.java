package dev.evobook.live.internal;

import java.util.function.Supplier;

/** Where live views appear: the terminal, until a notebook says otherwise. */
public final class Screens {
  private static volatile Supplier<Screen> source =
      () -> new TerminalScreen(System.err, TerminalScreen.isInteractive());

  private Screens() {}

  /** A new output. */
  public static Screen open() {
    return source.get();
  }

  /** Takes outputs from here from now on, and returns where they came from before. */
  public static Supplier<Screen> use(Supplier<Screen> screens) {
    Supplier<Screen> before = source;
    source = screens;
    return before;
  }
}
