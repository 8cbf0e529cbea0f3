package dev.evobook.internal.support;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Wording shared by messages and logs; the same in every locale. */
public final class Text {
  private Text() {}

  /** The shortest form that reads back exactly, with no fraction on whole numbers. */
  public static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String gigabytes(double bytes) {
    return String.format(Locale.ROOT, bytes < 1e9 ? "%.2f GB" : "%,.1f GB", bytes / 1e9);
  }

  /** The first few values, in brackets. */
  public static String preview(double[] values) {
    String head =
        Arrays.stream(values).limit(6).mapToObj(Text::number).collect(Collectors.joining(", "));
    return "[" + head + (values.length > 6 ? ", ...]" : "]");
  }
}
