package dev.evobook.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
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

  private static final int SAMPLE_BYTES = 1 << 16;
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Charset CENTRAL = Charset.forName("windows-1250");
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final List<Charset> MARKED =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  /** Signs of units, and one or two accented letters that touch a plain one: Größe, 5 µm. */
  private static final Pattern LATIN =
      Pattern.compile(
          "(?<=[A-Za-z])[À-ÿ]{1,2}(?!\\P{ASCII})|(?<!\\P{ASCII})[À-ÿ]{1,2}(?=[A-Za-z])"
              + "|(?<!\\P{ASCII})[°µ±€\\xA0](?!\\P{ASCII})");

  private Encodings() {}

  /** The encoding of a file. Where it is in doubt, UTF-8, which marks the doubtful bytes. */
  static Charset of(Path path, @Nullable Charset chosen, ReadLimits limits) throws IOException {
    byte[] start;
    try (InputStream in = Files.newInputStream(path)) {
      start = in.readNBytes(SAMPLE_BYTES);
    }
    for (Charset charset : MARKED) {
      byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
      if (start.length >= mark.length
          && Arrays.equals(start, 0, mark.length, mark, 0, mark.length)) {
        return charset;
      }
    }
    if (chosen != null) {
      return chosen;
    }
    if (mostlyZero(start, 0) != mostlyZero(start, 1)) {
      return mostlyZero(start, 0) ? UTF_16BE : UTF_16LE;
    }
    return isSurelyWestern(path, limits) ? WESTERN : UTF_8;
  }

  /** The text after any byte-order mark. */
  static Reader open(Path path, Charset charset) throws IOException {
    var reader = new PushbackReader(new InputStreamReader(Files.newInputStream(path), charset));
    int first = reader.read();
    if (first >= 0 && first != BYTE_ORDER_MARK.charAt(0)) {
      reader.unread(first);
    }
    return reader;
  }

  /**
   * Where the Western and Central European code pages agree on Latin words, nothing is in doubt.
   */
  private static boolean isSurelyWestern(Path path, ReadLimits limits) throws IOException {
    boolean found = false;
    try (Reader reader = new InputStreamReader(Files.newInputStream(path), ISO_8859_1)) {
      var lines = new TextLines(reader, limits);
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (!isAscii(line)) {
          byte[] bytes = line.getBytes(ISO_8859_1);
          String western = new String(bytes, WESTERN);
          if (!new String(bytes, UTF_8).chars().allMatch(c -> c < 128 || c == UNKNOWN)
              || !western.equals(new String(bytes, CENTRAL))
              || !isAscii(LATIN.matcher(western).replaceAll(""))) {
            return false;
          }
          found = true;
        }
      }
    }
    return found;
  }

  static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 128) {
        return false;
      }
    }
    return true;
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
