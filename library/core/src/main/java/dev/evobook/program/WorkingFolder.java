package dev.evobook.program;

import dev.evobook.internal.call.SetupMistake;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder in which one try of a program works. */
final class WorkingFolder {
  private final Path path;
  private final Path shown;

  /** Makes it in the parent, or else in the system's temporary folder. */
  WorkingFolder(@Nullable String parent) {
    Path place = Path.of(parent != null ? parent : System.getProperty("java.io.tmpdir"));
    try {
      if (!Files.isDirectory(place)) {
        Files.createDirectories(place);
      }
      shown = Files.createTempDirectory(place, "evobook-run-");
      path = shown.toRealPath();
    } catch (IOException e) {
      throw new SetupMistake(
          "No folder for the program can be made in " + place.toAbsolutePath() + ": " + e);
    }
  }

  /** Its path in the form in which the user gave the parent. */
  Path shown() {
    return shown;
  }

  Path path() {
    return path;
  }

  /** Where one of the standard streams is kept, under a name that no program would use. */
  Path log(String stream) {
    return path.resolve("evobook-" + stream + ".txt");
  }

  /** Inputs come last, so that one may replace a file of a copied folder. */
  void fill(Invocation invocation) throws IOException {
    for (String source : invocation.copies) {
      copy(Path.of(source), path.resolve(Invocation.nameOf(source)));
    }
    for (var file : invocation.files.entrySet()) {
      Path target = path.resolve(file.getKey());
      Files.createDirectories(target.getParent());
      Files.deleteIfExists(target);
      Files.write(target, file.getValue());
    }
    if (invocation.outputFile != null && !invocation.files.containsKey(invocation.outputFile)) {
      Path result = path.resolve(invocation.outputFile);
      Files.createDirectories(result.getParent());
      Files.deleteIfExists(result); // An old result that was copied must not pass for this run's.
    }
  }

  private void copy(Path source, Path target) throws IOException {
    if (!Files.exists(source)) {
      throw new SetupMistake("There is no " + source.toAbsolutePath() + " to copy");
    } else if (path.startsWith(source.toRealPath())) {
      throw new SetupMistake(
          "The runs' folders lie inside "
              + source.toRealPath()
              + ", which is copied into each. Choose another place with runIn");
    }
    try (Stream<Path> all = Files.walk(source, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : all.toList()) {
        Path copy = target.resolve(source.relativize(file));
        if (Files.isDirectory(file)) {
          Files.createDirectories(copy);
        } else {
          Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  /** Links are removed, not followed. */
  void delete() {
    try (Stream<Path> all = Files.walk(path)) {
      all.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      // A folder that stays is no reason to lose the evaluation.
    }
  }
}
