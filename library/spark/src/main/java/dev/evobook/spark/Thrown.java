package dev.evobook.spark;

import dev.evobook.spark.internal.Wire;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An exception on its way to the driver. If it cannot travel, its message and stack trace do. */
final class Thrown implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] whole;
  private final @Nullable String message;
  private final IllegalStateException likeness;

  Thrown(Throwable failure) {
    message = failure.getMessage();
    likeness =
        new IllegalStateException(
            Objects.requireNonNullElse(message, failure.getClass().getSimpleName()));
    likeness.setStackTrace(failure.getStackTrace());
    whole = write(failure);
  }

  Throwable revive(ClassLoader loader) {
    try {
      Throwable copy = (Throwable) Wire.read(whole, loader);
      // The JVM's wording of a NullPointerException does not survive serialization.
      return message != null && copy.getMessage() == null ? likeness : copy;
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
