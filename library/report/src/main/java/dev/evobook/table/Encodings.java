package dev.evobook.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns a text file's bytes into text. Bytes whose meaning is in doubt become {@link #UNKNOWN},
 * which is an error only in a cell that is used.
 */
final class Encodings {
  static final char UNKNOWN = '\uFFFD';
  static final List<String> CODE_PAGES =
      List.of(
          "windows-1252",
          "windows-1250",
          "windows-1251",
          "windows-1253",
          "windows-1254",
          "windows-1257",
          "windows-31j",
          "GBK",
          "Big5",
          "x-windows-949",
          "x-MacRoman");

  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final List<Charset> MARKED =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  /** Signs of units, and one or two accented letters that touch a plain one: Größe, 5 µm. */
  private static final Pattern LATIN =
      Pattern.compile(
          "(?<=[A-Za-z])[À-ÿ]{1,2}(?!\\P{ASCII})|(?<!\\P{ASCII})[À-ÿ]{1,2}(?=[A-Za-z])"
              + "|(?<!\\P{ASCII})[°µ±€\\xA0](?!\\P{ASCII})");

  private Encodings() {}

  static String decode(byte[] bytes, @Nullable Charset chosen) {
    for (Charset charset : MARKED) {
      byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
        return new String(bytes, mark.length, bytes.length - mark.length, charset);
      }
    }
    if (chosen != null) {
      return new String(bytes, chosen);
    }
    if (mostlyZero(bytes, 0) != mostlyZero(bytes, 1)) {
      return new String(bytes, mostlyZero(bytes, 0) ? UTF_16BE : UTF_16LE);
    }
    String unicode = new String(bytes, UTF_8);
    if (unicode.indexOf(UNKNOWN) < 0) {
      return unicode;
    }
    // Where the Western and Central European code pages agree on Latin words, nothing is in doubt.
    String western = new String(bytes, Charset.forName("windows-1252"));
    boolean certain =
        unicode.chars().allMatch(c -> c < 128 || c == UNKNOWN)
            && western.equals(new String(bytes, Charset.forName("windows-1250")))
            && LATIN.matcher(western).replaceAll("").chars().allMatch(c -> c < 128);
    return certain ? western : unicode;
  }

  /** UTF-16 with no mark shows itself by the zero that goes with each digit. */
  private static boolean mostlyZero(byte[] bytes, int parity) {
    int zeros = 0;
    for (int i = parity; i < bytes.length; i += 2) {
      zeros += bytes[i] == 0 ? 1 : 0;
    }
    return zeros > bytes.length / 4;
  }
}
