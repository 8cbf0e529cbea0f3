package dev.evobook.internal.batch;

import dev.evobook.internal.random.Rng;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A solution's values, as the key by which a repeat is known. */
public final class ValueKey {
  private final double[] values;
  private final long hash;

  /** Takes over the array. */
  public ValueKey(double[] values) {
    long mixed = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] += 0.0; // -0 is 0
      mixed = Rng.derive(mixed, Double.doubleToLongBits(values[i]));
    }
    this.values = values;
    this.hash = mixed;
  }

  /** Not to be changed. */
  public double[] values() {
    return values;
  }

  /** The same on every machine; journals store it. */
  public long hash() {
    return hash;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueKey that && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Long.hashCode(hash);
  }
}
