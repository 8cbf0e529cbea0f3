package dev.evobook.internal.checkpoint;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Replaces a file so that, whenever the process dies, it is either the old one or the new one. */
public final class AtomicFile {
  private static final String SUFFIX = ".partial";

  private AtomicFile() {}

  /** Writes the new contents to the file it is given. */
  public interface Writer {
    void write(File file) throws IOException;
  }

  public static void write(Path path, Writer writer) {
    try {
      Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
      if (Files.exists(target) && !Files.isRegularFile(target)) {
        throw new IOException("it is a folder or a device, not a file");
      }
      Path folder = Objects.requireNonNull(target.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      String prefix = "." + target.getFileName() + ".";
      removeLeftovers(folder, prefix);
      Path partial =
          folder.resolve(
              prefix
                  + ProcessHandle.current().pid()
                  + "-"
                  + Long.toHexString(ThreadLocalRandom.current().nextLong())
                  + SUFFIX);
      try {
        writer.write(partial.toFile());
        try (var written = new RandomAccessFile(partial.toFile(), "rw")) {
          written.getFD().sync();
        }
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      String cause = e instanceof FileSystemException ? e.toString() : e.getMessage();
      throw new UncheckedIOException(
          "Cannot save " + path + ": " + cause + ". Any earlier file of that name is unchanged.",
          e);
    }
  }

  /** Fails now, where a save would fail later. It makes missing folders. */
  public static void requireWritable(Path path) {
    try {
      Path folder = Objects.requireNonNull(path.toAbsolutePath().getParent());
      if (Files.isDirectory(path)) {
        throw new IOException("it is a folder, not a file");
      }
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.delete(Files.createTempFile(folder, ".", SUFFIX));
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot save "
              + path
              + ": "
              + (e instanceof FileSystemException ? e.toString() : e.getMessage())
              + ".",
          e);
    }
  }

  /** Copies a file to the first free name of the form name.backup-1.extension, and returns that. */
  public static Path backUp(Path path) {
    String name = String.valueOf(path.getFileName());
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    for (int number = 1; ; number++) {
      Path backup =
          path.resolveSibling(name.substring(0, dot) + ".backup-" + number + name.substring(dot));
      try {
        if (!Files.exists(backup)) {
          return Files.copy(path, backup);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(
            "Cannot keep a backup of " + path + ", so it is not overwritten: " + e, e);
      }
    }
  }

  /** Removes what killed processes left half written. */
  private static void removeLeftovers(Path folder, String prefix) throws IOException {
    var leftover = Pattern.compile(Pattern.quote(prefix) + "(\\d{1,18})-\\p{XDigit}+\\" + SUFFIX);
    try (var files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        var name = leftover.matcher(String.valueOf(file.getFileName()));
        if (name.matches() && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()) {
          Files.deleteIfExists(file);
        }
      }
    }
  }
}
