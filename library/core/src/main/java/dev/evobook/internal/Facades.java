package dev.evobook.internal;

import java.util.Objects;

/** Opens a {@link Facade} without adding a method that users would see. */
public final class Facades {
  private Facades() {}

  public static <T> T open(Facade<T> facade) {
    return Objects.requireNonNull(facade.inside);
  }

  /** For workings that refer back to the facade, and so cannot be made before it. */
  public static <T> void fill(Facade<T> facade, T inside) {
    facade.inside = inside;
  }
}
