package dev.evobook.internal;

import org.jspecify.annotations.Nullable;

/** A public type whose workings other packages of the library reach through {@link Facades}. */
public abstract class Facade<T> {
  @Nullable T inside;

  protected Facade(@Nullable T inside) {
    this.inside = inside;
  }
}
