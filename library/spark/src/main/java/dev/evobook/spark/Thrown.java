package dev.evobook.spark;

import dev.evobook.spark.internal.Wire;
import java.io.Serializable;
import java.util.Objects;

/** An exception on its way to the driver. If it cannot travel, its message and stack trace do. */
final class Thrown implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] whole;
  private final IllegalStateException likeness;

  Thrown(Throwable failure) {
    // Asking also makes a NullPointerException word its message, which it cannot do elsewhere.
    likeness =
        new IllegalStateException(
            Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName()));
    likeness.setStackTrace(failure.getStackTrace());
    whole = write(failure);
  }

  Throwable revive(ClassLoader loader) {
    try {
      return (Throwable) Wire.read(whole, loader);
    } catch (RuntimeException unreadable) {
      return likeness;
    }
  }

  private static byte[] write(Throwable failure) {
    try {
      return Wire.write(failure);
    } catch (RuntimeException unwritable) {
      return new byte[0];
    }
  }
}
