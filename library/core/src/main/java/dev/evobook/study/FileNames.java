package dev.evobook.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.zip.CRC32;

/** Users' names as file names that are safe on every file system. */
final class FileNames {
  private static final int LONGEST = 40;

  private FileNames() {}

  /** The name's plain characters. Different names may give the same. */
  static String readable(String name) {
    String plain = name.replaceAll("[^A-Za-z0-9+-]+", "_");
    return plain.substring(0, Math.min(plain.length(), LONGEST));
  }

  /** Also tells apart names that differ only in case or in other characters. */
  static String distinct(String name) {
    return readable(name) + "-" + checksum(name);
  }

  static String checksum(String text) {
    var checksum = new CRC32();
    checksum.update(text.getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) checksum.getValue());
  }
}
