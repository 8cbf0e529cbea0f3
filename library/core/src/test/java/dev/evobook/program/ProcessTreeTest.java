package dev.evobook.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.internal.call.TimeLimit;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.testing.Jvm;
import dev.evobook.variable.Variable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a run ends, none of its processes stays. */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class ProcessTreeTest {
  /** A child, an orphan, a daemon, one with no environment, and one that ignores being asked. */
  private static final String FAMILY =
      """
      echo meshing >&2
      sleep 600 & echo $! >> $1
      (sleep 600 & echo $! >> $1)
      (setsid sleep 600 > /dev/null 2>&1 & echo $! >> $1)
      env -i sleep 600 & echo $! >> $1
      (trap '' TERM; exec sleep 600) & echo $! >> $1
      echo $$ >> $1
      wait
      """;

  private static final int MEMBERS = 6;

  @TempDir Path runs;
  @TempDir Path files;

  private static Program shell(String script, Path files, Path runs) {
    return Program.of("sh", "-c", script, "sh", files.resolve("ids").toString(), "{x}").runIn(runs);
  }

  private static ProblemBuilder problem(Program program) {
    return Problem.simulate(program).variables(Variable.real("x", 0, 1)).minimize("loss");
  }

  private static void evaluate(ProblemBuilder builder, int count) {
    Problem problem = builder.build();
    problem.evaluate(problem.generateBatch(count));
  }

  private List<String> ids() throws IOException {
    return Files.exists(files.resolve("ids"))
        ? Files.readAllLines(files.resolve("ids"))
        : List.of();
  }

  private void awaitIds(int count) throws IOException, InterruptedException {
    while (ids().size() < count) {
      Thread.sleep(10);
    }
  }

  private void assertAllEnded(int count) throws IOException {
    assertThat(ids()).hasSize(count).noneMatch(ProcessTreeTest::runs);
  }

  private static boolean runs(String id) {
    try {
      return !Files.readString(Path.of("/proc", id, "stat")).contains(") Z ");
    } catch (IOException gone) {
      return false;
    }
  }

  @Test
  void theProblemsTimeLimitEndsThemAllAndKeepsTheFolder() throws IOException {
    int stuck = TimeLimit.stuckThreads();
    Program program = shell(FAMILY, files, runs).retries(3);
    assertThatThrownBy(() -> evaluate(problem(program).timeLimit(Duration.ofSeconds(2)), 1))
        .hasMessageContainingAll("time limit of 2 s\n", "  meshing", runs.toString());
    assertAllEnded(MEMBERS);
    assertThat(runs.toFile().list()).hasSize(1);
    assertThat(TimeLimit.stuckThreads()).isLessThanOrEqualTo(stuck);
  }

  @Test
  void aRunThatHangsIsTriedAgainAfterItsOwnTimeLimit() throws IOException {
    Program program =
        shell("test -e $1 || { echo $$ > $1; exec sleep 600; }; echo loss = 1", files, runs);
    evaluate(problem(program.timeLimit(Duration.ofSeconds(1)).retries(9)), 1);
    assertAllEnded(1);
    assertThat(runs).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anInterruptEndsThemAllAndLeavesNoFolder(int workers) throws Exception {
    ProblemBuilder problem = problem(shell(FAMILY, files, runs).retries(3)).workers(workers);
    if (workers > 1) {
      problem.timeLimit(Duration.ofHours(1));
    }
    FutureTask<Void> task = new FutureTask<>(() -> evaluate(problem, 4), null);
    Thread thread = new Thread(task);
    thread.start();
    awaitIds(workers * MEMBERS);
    thread.interrupt();
    assertThatThrownBy(task::get).hasCauseInstanceOf(CancellationException.class);
    assertAllEnded(workers * MEMBERS);
    assertThat(runs).isEmptyDirectory();
  }

  @Test
  void whatASuccessfulRunLeavesInTheBackgroundIsEnded() throws IOException {
    evaluate(problem(shell("sleep 600 & echo $! >> $1; echo loss = 1", files, runs)), 3);
    assertAllEnded(3);
  }

  @Test
  void theyEndWithJava() throws Exception {
    Process jvm =
        Jvm.command(List.of(), ProcessTreeTest.class, files.toString(), runs.toString()).start();
    awaitIds(MEMBERS);
    jvm.destroy();
    jvm.waitFor();
    assertAllEnded(MEMBERS);
  }

  public static void main(String[] folders) {
    evaluate(problem(shell(FAMILY, Path.of(folders[0]), Path.of(folders[1]))), 1);
  }
}
