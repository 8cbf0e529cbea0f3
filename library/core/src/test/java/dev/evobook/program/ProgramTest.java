package dev.evobook.program;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.problem.OnFailure;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.problem.Simulation;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Printed;
import dev.evobook.variable.Variable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** How values reach a real child process, how its outputs return, and what a failure leaves. */
@Tag("slow")
@DisabledOnOs(OS.WINDOWS)
class ProgramTest {
  private static final String AWKWARD = "cast iron; $(echo \"x\") 'y' {x} *";

  @TempDir Path runs;
  @TempDir Path files;

  private Program shell(String script, String... arguments) {
    Stream<String> words = Stream.concat(Stream.of("sh", "-c", script, "sh"), Stream.of(arguments));
    return Program.of(words.toArray(String[]::new)).runIn(runs);
  }

  private static ProblemBuilder problem(Simulation model) {
    return Problem.simulate(model).variables(Variable.real("x", -5, 5)).minimize("loss").seed(1);
  }

  private static SolutionBatch evaluate(ProblemBuilder builder, double... xs) {
    Problem problem = builder.build();
    SolutionBatch batch = problem.generateBatch(xs.length);
    for (int row = 0; row < xs.length; row++) {
      batch.get(row).setValues(xs[row]);
    }
    problem.evaluate(batch);
    return batch;
  }

  private static Solution mixed() {
    Problem problem =
        Problem.simulate(s -> Map.of())
            .variables(
                Variable.real("x", -1, 1),
                Variable.integer("ribs", 0, 9),
                Variable.choice("the material", "steel", AWKWARD))
            .minimize("loss")
            .build();
    Solution solution = problem.generateBatch(1).get(0);
    solution.setValues(-1.2345678901234568e-5, 3, 1);
    return solution;
  }

  private List<Path> kept() throws IOException {
    try (Stream<Path> folders = Files.list(runs)) {
      return folders.toList();
    }
  }

  private static Program echoing(Program program) {
    return program.parser((output, folder) -> Map.of("said", output));
  }

  @Test
  void aValueStaysOneExactArgument() {
    Program program =
        Program.of(
            "printf", "[%s]", "{x}", "--ribs={ribs}", "{the material}", "{x:%10.2e}{ribs:%4.1f}");
    assertThat(echoing(program).run(mixed()))
        .containsEntry(
            "said", "[-0.000012345678901234568][--ribs=3][" + AWKWARD + "][ -1.23e-05 3.0]");
  }

  @Test
  void valuesGoOutAndComeBackAsJson() {
    Map<String, Object> values =
        Map.of("x", -1.2345678901234568e-5, "ribs", 3.0, "the material", AWKWARD);
    assertThat(Program.of("cat").standardInput("{json}").run(mixed())).isEqualTo(values);
    assertThat(
            shell("cp in/a.json out.json")
                .input("in/a.json", "{json}")
                .outputFile("out.json")
                .run(mixed()))
        .isEqualTo(values);
    assertThat(shell("printf %s \"$ALL\"").environment("ALL", "{json}").run(mixed()))
        .isEqualTo(values);
  }

  @Test
  void aTemplateKeepsItsOwnBracesAndEncodingAndIsReadAnew() throws IOException {
    Path template = files.resolve("case.in");
    Files.writeString(
        template, "µ { n {ribs}; } {\"n\":{ribs}} ${HOME} {{ribs}} {1,2} {}\r\n", ISO_8859_1);
    Program program =
        Program.of("true")
            .input("case.in", template)
            .parser(
                (output, folder) ->
                    Map.of("said", Files.readString(folder.resolve("case.in"), ISO_8859_1)));
    assertThat(program.run(mixed()))
        .containsEntry("said", "µ { n 3; } {\"n\":3} ${HOME} {ribs} {1,2} {}\r\n");
    Files.writeString(template, "{ribs:%03d}");
    assertThat(program.run(mixed())).containsEntry("said", "003");
  }

  @Test
  void aSearchFindsTheMinimumAndLeavesNoFolder() throws IOException {
    Program program = Program.of("awk", "BEGIN { print \"loss =\", ({x} - 2) ^ 2 }").runIn(runs);
    var search =
        DifferentialEvolution.on(problem(program).workers(2).build())
            .popsize(8)
            .budget(120)
            .build();
    search.run();
    assertThat(search.best().value("x")).isBetween(1.9, 2.1);
    assertThat(kept()).isEmpty();
  }

  @Test
  void eachRunHasItsOwnFolderWithItsOwnCopies() throws IOException {
    Files.writeString(Files.createDirectories(files.resolve("mesh/deep")).resolve("n"), "loss = ");
    Program program =
        shell("echo $1 >> mesh/deep/n; cat mesh/deep/n", "{x}")
            .copy(files.resolve("mesh"))
            .keepFolders();
    SolutionBatch batch = evaluate(problem(program).workers(2), 1, 2, 3);
    for (Solution solution : batch) {
      assertThat(solution.eval()).isEqualTo(solution.value("x"));
      assertThat(Path.of(solution.outputs().get("folder") + "/mesh/deep/n"))
          .hasContent("loss = " + solution.eval());
    }
    assertThat(kept()).hasSize(3);
    assertThat(files.resolve("mesh/deep/n")).hasContent("loss = ");
  }

  @Test
  void aFileBesideTheNotebookIsFoundUnlessItIsTheRunsOwn() {
    Program program =
        echoing(Program.of("echo", "pom.xml", "src", "src/main", ".", "./", "absent.txt"));
    Path here = Path.of("").toAbsolutePath();
    assertThat(program.run(mixed()).get("said"))
        .isEqualTo(here + "/pom.xml src " + here + "/src/main . ./ absent.txt\n");
    assertThat(program.input("pom.xml", "").run(mixed()).get("said"))
        .asString()
        .startsWith("pom.xml ");
  }

  @Test
  void aFailureShowsTheExitCodeTheEndOfTheErrorsAndTheFolder() throws IOException {
    Program program = shell("seq 1000 >&2; echo half > mesh; echo loss = $1; exit 3", "{x}");
    SolutionBatch batch = evaluate(problem(program).onFailure(OnFailure.SCORE_WORST), 1);
    assertThat(batch.eval(0, 0)).isNaN();
    assertThat(batch.failure(0))
        .contains("exit code 3", "  999\n  1000\n")
        .doesNotContain("  990\n")
        .containsOnlyOnce(kept().get(0).toRealPath().toString());
    assertThat(kept().get(0).resolve("mesh")).hasContent("half");
    assertThat(Files.readAllLines(kept().get(0).resolve("evobook-stderr.txt"))).hasSize(1000);
    assertThatThrownBy(() -> evaluate(problem(program), 1.5))
        .hasMessageContainingAll("exit code 3", "x = 1.5");
  }

  @Test
  void aRunThatEndsWellButGivesTooLittleKeepsItsFolderToo() throws IOException {
    assertThatThrownBy(
            () -> evaluate(problem(shell("echo los = 1")).onFailure(OnFailure.SCORE_WORST), 1))
        .hasMessageContainingAll("\"loss\"", "only los", "Its folder is kept");
    assertThatThrownBy(() -> evaluate(problem(shell("echo no licence")), 1))
        .hasMessageContainingAll("no `name = value` line", "no licence");
    assertThatThrownBy(() -> evaluate(problem(shell("true").outputFile("a.txt")), 1))
        .hasMessageContaining("wrote no a.txt");
    assertThatThrownBy(
            () ->
                evaluate(
                    problem(shell("echo one").parser((text, folder) -> Double.valueOf(text))), 1))
        .hasMessageContainingAll("parser failed", "NumberFormatException");
    assertThat(kept()).hasSize(4);
  }

  @Test
  void aFailedRunIsTriedAgainInAFreshFolder() throws IOException {
    Path tries = files.resolve("tries");
    Program third =
        shell(
            "test -e used && exit 9; touch used; echo >> $1; test $(wc -l < $1) -ge 3 && echo loss = $2",
            tries.toString(),
            "{x}");
    assertThat(evaluate(problem(third.retries(5)), 4).eval(0, 0)).isEqualTo(4);
    assertThat(Files.readAllLines(tries)).hasSize(3);
    assertThat(kept()).isEmpty();
    Files.delete(tries);
    assertThatThrownBy(() -> evaluate(problem(third.retries(1)), 4))
        .hasMessageContaining("exit code 1, in the last of 2 tries");
    assertThat(kept()).hasSize(1);
  }

  @Test
  void noFailurePolicyHidesAMistakeInTheCommand() throws IOException {
    Path script = Files.writeString(files.resolve("model.py"), "");
    Map.of(
            Program.of("evobook-no-such-program"), "PATH",
            Program.of("python3 model.py {x}"), "an argument of its own",
            Program.of(script.toString()), "Make it executable",
            Program.of("echo", "{y}"), "{y} in the command is none of the variables (x)",
            Program.of("echo", "{x:%d}"), "cannot format")
        .forEach(
            (program, advice) ->
                assertThatThrownBy(
                        () ->
                            evaluate(
                                problem(program.runIn(runs)).onFailure(OnFailure.SCORE_WORST), 1))
                    .hasMessageContaining(advice));
    assertThat(kept()).isEmpty();
    assertThatThrownBy(Program::of).hasMessageContaining("starts with its program");
    assertThatThrownBy(() -> shell("").input("../a", ""))
        .hasMessageContaining("inside the run's own folder");
    assertThatThrownBy(() -> shell("").input("a", files.resolve("b")))
        .hasMessageContaining("no template");
  }

  @Test
  void aVariableThatTheProgramNeverGetsIsNamedOnce() {
    assertThat(Printed.by(() -> evaluate(problem(shell("echo loss = 1")), 1, 2)))
        .containsOnlyOnce("not told x");
  }

  @Test
  void theSeedBelongsToTheSolutionOnAnyNumberOfWorkers() {
    Program noisy = shell("echo loss = $1", "{seed}", "{x}");
    SolutionBatch alone = evaluate(problem(noisy).noisy(), 1, 1);
    SolutionBatch together = evaluate(problem(noisy).noisy().workers(2), 1, 1);
    assertThat(alone.eval(0, 0)).isEqualTo(together.eval(0, 0)).isNotEqualTo(alone.eval(1, 0));
    assertThat(alone.eval(1, 0)).isEqualTo(together.eval(1, 0));
  }

  @Test
  void floodsOnEveryStreamBlockNothingAndFillNothing() throws IOException {
    Program program =
        shell(
                "head -c 40000000 /dev/zero >&2; head -c 20000000 /dev/zero; echo; echo loss = $1; head -c 20000000 /dev/zero; echo end",
                "{x}")
            .standardInput("unread ".repeat(100_000))
            .keepFolders();
    assertThat(evaluate(problem(program), 2).eval(0, 0)).isEqualTo(2);
    String saved = Files.readString(kept().get(0).resolve("evobook-stdout.txt"));
    assertThat(saved.length()).isLessThan(2 * Transcript.KEPT_AT_EACH_END + 100);
    assertThat(saved.replace("\0", ""))
        .isEqualTo("\n[" + (40_000_016 - (16 << 20)) + " bytes are left out]\nend\n");
  }

  @Test
  void itTravelsToAnotherJvmWithItsOptions() throws Exception {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(echoing(shell("cat a").input("a", "{ribs}").retries(1)));
    }
    var copy =
        (Program) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(copy.run(mixed())).containsEntry("said", "3");
  }
}
