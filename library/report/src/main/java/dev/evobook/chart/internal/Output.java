package dev.evobook.chart.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Writes finished bytes to a file, so that a failure to draw never damages an earlier file. */
public final class Output {
  private Output() {}

  /** What follows the last dot of the file's name, in lower case. */
  public static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.contains(".")
        ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)
        : "";
  }

  /** Makes missing folders on the way. */
  public static Path write(Path file, byte[] bytes) {
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot write "
              + file
              + " ("
              + e
              + "). Check that its folder is a folder that you may write to.",
          e);
    }
  }
}
