package dev.evobook.program;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evobook.internal.call.Evidence;
import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.call.SetupMistake;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.internal.support.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One try of a program, from its start to its outputs. */
final class ProgramRun implements Evidence.Item {
  private static final long SECONDS_TO_DRAIN = 2;
  private static final Map<Integer, String> SIGNALS =
      Map.of(
          134,
          "aborted",
          136,
          "an arithmetic error",
          137,
          "killed, perhaps for want of memory",
          139,
          "a segmentation fault");

  private final Invocation invocation;
  private final WorkingFolder folder;
  private final PrintedOutputs printed = new PrintedOutputs();
  private volatile @Nullable Transcript output;
  private volatile @Nullable Transcript errors;
  private volatile boolean succeeded;

  /** Its message continues "The program ". */
  static final class Failed extends Exception {
    private static final long serialVersionUID = 1;

    Failed(String what, @Nullable Throwable cause) {
      super(what, cause);
    }
  }

  ProgramRun(Invocation invocation) throws IOException {
    this.invocation = invocation;
    this.folder = new WorkingFolder(invocation.parent);
  }

  Map<String, Object> perform() throws Failed, IOException, InterruptedException {
    folder.fill(invocation);
    int exitCode = execute();
    if (exitCode != 0) {
      String signal = SIGNALS.containsKey(exitCode) ? " (" + SIGNALS.get(exitCode) + ")" : "";
      throw new Failed("ended with exit code " + exitCode + signal, null);
    }
    Map<String, Object> outputs = read();
    if (invocation.keepsFolders) {
      outputs.putIfAbsent("folder", folder.path().toString());
    }
    succeeded = true;
    return outputs;
  }

  private int execute() throws Failed, IOException, InterruptedException {
    ProcessTree tree = start();
    Process process = tree.root();
    boolean readsPrinted = invocation.parser == null && invocation.outputFile == null;
    OutputStream nobody = OutputStream.nullOutputStream();
    Transcript out =
        new Transcript(
            process.getInputStream(), folder.log("stdout"), readsPrinted ? printed : nobody);
    Transcript err = new Transcript(process.getErrorStream(), folder.log("stderr"), nobody);
    output = out;
    errors = err;
    Duration limit = invocation.timeLimit;
    try {
      out.start();
      err.start();
      process.getOutputStream().close();
      if (!tree.await(limit) && limit != null) {
        throw new Failed(
            "passed its time limit of " + Text.number(limit.toMillis() / 1e3) + " s", null);
      }
      return process.exitValue();
    } finally {
      tree.end();
      out.finish(SECONDS_TO_DRAIN);
      err.finish(SECONDS_TO_DRAIN);
    }
  }

  private ProcessTree start() throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(invocation.command).directory(folder.path().toFile());
    // The kernel's launcher tunes the C allocator for Java, in ways that would slow a solver.
    String javaOnly = Objects.requireNonNullElse(System.getenv("EVOBOOK_JVM_ONLY"), "");
    builder.environment().keySet().removeAll(List.of(javaOnly.split(" ", -1)));
    builder.environment().put("PWD", folder.path().toString());
    builder.environment().putAll(invocation.environment);
    if (invocation.standardInput != null) {
      // From a file, so that a program that never reads it blocks nothing.
      builder.redirectInput(
          Files.writeString(folder.log("stdin"), invocation.standardInput).toFile());
    }
    try {
      return ProcessTree.start(builder);
    } catch (IOException e) {
      String program = invocation.command.get(0);
      String reason = String.valueOf((e.getCause() != null ? e.getCause() : e).getMessage());
      String advice;
      if (Files.isRegularFile(Path.of(program))) {
        advice =
            "Make it executable, or name its interpreter first, as in Program.of(\"python3\", \"model.py\")";
      } else if (program.contains(" ")) {
        advice = "No shell splits the command, so give each word as an argument of its own";
      } else {
        advice = "Give its full path, or put its folder on the PATH with which Java was started";
      }
      throw new SetupMistake(
          "The program \"" + program + "\" cannot be started (" + reason + "). " + advice);
    }
  }

  private Map<String, Object> read() throws Failed, IOException, InterruptedException {
    Path file = invocation.outputFile == null ? null : folder.path().resolve(invocation.outputFile);
    if (file != null && !Files.isRegularFile(file)) {
      throw new Failed("ended with exit code 0, but wrote no " + invocation.outputFile, null);
    }
    if (invocation.parser != null) {
      return parse(
          invocation.parser,
          file == null
              ? Objects.requireNonNull(output).text()
              : new String(Files.readAllBytes(file), UTF_8));
    }
    if (file != null) {
      Files.copy(file, printed);
    }
    Map<String, Object> outputs = printed.outputs();
    if (outputs.isEmpty()) {
      throw new Failed(
          "ended with exit code 0, but "
              + (file == null ? "what it printed" : invocation.outputFile)
              + " has no `name = value` line and no JSON object",
          null);
    }
    return outputs;
  }

  private Map<String, Object> parse(Program.Parser parser, String text)
      throws Failed, InterruptedException {
    try {
      Object parsed = parser.parse(text, folder.path());
      Map<String, Object> outputs = new LinkedHashMap<>(Outputs.of(parsed).toMap());
      if (parsed instanceof Map<?, ?> given) { // so that arrays stay arrays
        outputs.replaceAll((name, value) -> Objects.requireNonNullElse(given.get(name), value));
      }
      return outputs;
    } catch (InterruptedException | Interrupts.Interrupted e) {
      throw e;
    } catch (Exception e) {
      throw new Failed("ended with exit code 0, but the parser failed with " + e, e);
    }
  }

  @Override
  public String describe() {
    String said = errors == null ? "" : errors.end();
    String stream = "error output";
    if (said.isEmpty() && output != null) {
      said = output.end();
      stream = "output";
    }
    return "Command: "
        + invocation.commandLine()
        + (said.isEmpty() ? "\nIt printed nothing." : "\nThe end of its " + stream + ":\n" + said)
        + "\nIts folder is kept: "
        + folder.shown();
  }

  @Override
  public void discard() {
    if (!(succeeded && invocation.keepsFolders)) {
      folder.delete();
    }
  }
}
