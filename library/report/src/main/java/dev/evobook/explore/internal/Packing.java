package dev.evobook.explore.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.DoubleConsumer;

/** Numbers as the script takes them: Base64 of the narrowest type that holds them all exactly. */
final class Packing {
  private Packing() {}

  static String of(double[] values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    if (Arrays.stream(values).allMatch(value -> value == ((int) value & 0xff))) {
      return written("u8", values, bytes, value -> bytes.put((byte) (int) value));
    } else if (Arrays.stream(values).allMatch(value -> value == (int) value)) {
      return written("i32", values, bytes, value -> bytes.putInt((int) value));
    } else if (Arrays.stream(values)
        .allMatch(value -> value == (float) value || Double.isNaN(value))) {
      return written("f32", values, bytes, value -> bytes.putFloat((float) value));
    }
    return written("f64", values, bytes, bytes::putDouble);
  }

  private static String written(
      String type, double[] values, ByteBuffer bytes, DoubleConsumer put) {
    Arrays.stream(values).forEach(put);
    byte[] used = new byte[bytes.position()];
    bytes.get(0, used);
    // JSON would spell out each character of padding, and the script needs none.
    return type + ":" + Base64.getEncoder().withoutPadding().encodeToString(used);
  }
}
