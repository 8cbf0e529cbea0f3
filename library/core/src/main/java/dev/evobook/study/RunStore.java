package dev.evobook.study;

import dev.evobook.status.History;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A folder of finished runs: {@code problem/searcher/seed-N.evobook}, each a saved history. */
final class RunStore {
  private static final String FORMAT = "1";

  private final Path folder;

  RunStore(Path folder) {
    this.folder = folder;
  }

  /** Records the terms of a problem's runs, and refuses a folder whose runs had other terms. */
  void claim(Subject subject) {
    Map<String, Object> terms = new TreeMap<>();
    terms.put("format", FORMAT);
    terms.put("maxEvaluations", subject.budget());
    terms.put("sense", subject.sense());
    terms.put("solutionLength", subject.length());
    Path file = folder.resolve(FileNames.distinct(subject.name())).resolve("study.properties");
    try {
      if (Files.exists(file)) {
        compare(file, subject, terms);
        return;
      }
      var text = new StringBuilder();
      terms.forEach((key, value) -> text.append(key).append('=').append(value).append('\n'));
      Files.createDirectories(file.getParent());
      Path partial = Files.writeString(file.resolveSibling("study.properties.part"), text);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot keep the study in " + folder + ": " + e, e);
    }
  }

  private void compare(Path file, Subject subject, Map<String, Object> terms) throws IOException {
    var saved = new Properties();
    try (Reader reader = Files.newBufferedReader(file)) {
      saved.load(reader);
    }
    terms.forEach(
        (key, value) -> {
          if (!value.toString().equals(saved.getProperty(key))) {
            throw new IllegalStateException(
                String.format(
                    "%s holds runs on \"%s\" with %s %s, but this study has %s."
                        + " Save to another folder, or delete %s to run them again.",
                    folder, subject.name(), key, saved.getProperty(key), value, file.getParent()));
          }
        });
  }

  /** The saved run, or null if there is none. */
  @Nullable Run load(Trial trial) {
    Path file = file(trial);
    try {
      return Files.exists(file) ? trial.toRun(History.open(file)) : null;
    } catch (RuntimeException e) {
      throw new IllegalStateException(
          "Cannot use the saved run " + file + ". Delete it to run it again. " + e.getMessage(), e);
    }
  }

  void save(Trial trial, History history) {
    history.save(file(trial));
  }

  private Path file(Trial trial) {
    return folder
        .resolve(FileNames.distinct(trial.subject().name()))
        .resolve(FileNames.distinct(trial.searcher()))
        .resolve("seed-" + trial.seed() + ".evobook");
  }
}
