package dev.evobook.program;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evobook.internal.call.SetupMistake;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A program's command and options. Paths are text, so that it can travel to another machine. */
final class Invocation implements Serializable {
  private static final long serialVersionUID = 1;

  final ArrayList<String> command;
  final LinkedHashMap<String, Input> inputs = new LinkedHashMap<>();
  final LinkedHashMap<String, String> environment = new LinkedHashMap<>();
  final ArrayList<String> copies = new ArrayList<>();

  /** The input files' contents, once they are filled in. */
  final LinkedHashMap<String, byte[]> files = new LinkedHashMap<>();

  @Nullable String standardInput;
  @Nullable String outputFile;
  Program.@Nullable Parser parser;
  @Nullable Duration timeLimit;
  @Nullable String parent;
  int retries;
  boolean keepsFolders;

  /** A template's text, or the path of its file. */
  record Input(String source, boolean isFile) implements Serializable {
    byte[] filledWith(Placeholders values, String place) throws IOException {
      if (!isFile) {
        return values.fill(source, place).getBytes(UTF_8);
      }
      Path file = Path.of(source).toAbsolutePath();
      try {
        return values.fill(Files.readString(file), place).getBytes(UTF_8);
      } catch (CharacterCodingException olderEncoding) {
        return values.fill(Files.readString(file, ISO_8859_1), place).getBytes(ISO_8859_1);
      } catch (NoSuchFileException e) {
        throw new SetupMistake("There is no template " + file);
      }
    }
  }

  Invocation(List<String> command) {
    this.command = new ArrayList<>(command);
  }

  Invocation copy() {
    Invocation copy = new Invocation(command);
    copy.inputs.putAll(inputs);
    copy.environment.putAll(environment);
    copy.copies.addAll(copies);
    copy.standardInput = standardInput;
    copy.outputFile = outputFile;
    copy.parser = parser;
    copy.timeLimit = timeLimit;
    copy.parent = parent;
    copy.retries = retries;
    copy.keepsFolders = keepsFolders;
    return copy;
  }

  /** This invocation for one solution. */
  Invocation filledWith(Placeholders values) throws IOException {
    Invocation filled = copy();
    for (int i = 0; i < command.size(); i++) {
      String word = values.fill(command.get(i), "the command");
      // A value is passed as it is, even if a file happens to have that name.
      boolean isValue = i > 0 && command.get(i).matches("\\{[^{}]*}");
      filled.command.set(i, isValue ? word : located(word, i == 0));
    }
    for (var input : inputs.entrySet()) {
      String place = "the template of " + input.getKey();
      filled.files.put(input.getKey(), input.getValue().filledWith(values, place));
    }
    filled.environment.replaceAll((name, value) -> values.fill(value, "the variable " + name));
    if (standardInput != null) {
      filled.standardInput = values.fill(standardInput, "the standard input");
    }
    return filled;
  }

  /** The program starts in another folder, where a relative path would lead nowhere. */
  private String located(String word, boolean isProgram) {
    try {
      Path path = Path.of(word);
      boolean hasFolder = path.getParent() != null || word.endsWith("/");
      if (isProgram) {
        boolean isHere = hasFolder || (Files.isRegularFile(path) && Files.isExecutable(path));
        return isHere ? path.toAbsolutePath().toString() : word;
      }
      // A bare word such as "run" is more likely an option than the folder of that name.
      boolean isHere = hasFolder ? Files.exists(path) : Files.isRegularFile(path);
      return isHere && !path.isAbsolute() && !belongsToTheRun(path.normalize())
          ? path.toAbsolutePath() + (word.endsWith("/") ? "/" : "")
          : word;
    } catch (InvalidPathException notAPath) {
      return word;
    }
  }

  private boolean belongsToTheRun(Path path) {
    List<String> own = new ArrayList<>(inputs.keySet());
    copies.forEach(copy -> own.add(nameOf(copy)));
    if (outputFile != null) {
      own.add(outputFile);
    }
    return path.toString().isEmpty()
        || own.stream().map(Path::of).anyMatch(o -> path.startsWith(o) || o.startsWith(path));
  }

  static String nameOf(String copied) {
    return String.valueOf(Path.of(copied).toAbsolutePath().normalize().getFileName());
  }

  String commandLine() {
    return command.stream()
        .map(word -> word.length() > 200 ? word.substring(0, 200) + "..." : word)
        .map(word -> word.matches("[^\\s\"']+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
