package dev.evobook.explore;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;

/** What the page's script is given, as JSON. Arrays of doubles travel as Base64, exactly. */
final class Payload {
  private static final int LONGEST_NAME = 60;

  private Payload() {}

  static String doubles(double[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  static String name(String name) {
    return name.length() > LONGEST_NAME ? name.substring(0, LONGEST_NAME - 1) + "…" : name;
  }
}
