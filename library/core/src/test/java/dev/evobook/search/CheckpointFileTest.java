package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.ndarray.types.DataType;
import dev.evobook.function.TestFunctions;
import dev.evobook.logging.VectorLogger;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Ranking;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Pgpe;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.status.History;
import dev.evobook.testing.Jvm;
import dev.evobook.testing.Printed;
import dev.evobook.testing.Trace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class CheckpointFileTest {
  @TempDir Path folder;

  private static Snes.Builder snes(int length, DataType type) {
    return Snes.on(
        Problem.minimize(Fitness.plain(x -> x[0] * x[0]))
            .solutionLength(length)
            .dataType(type)
            .seed(1)
            .build());
  }

  private static Snes after(int steps) {
    Snes snes = snes(2, DataType.FLOAT64).build();
    snes.run(steps);
    return snes;
  }

  private byte[] saved(Searcher searcher) throws IOException {
    searcher.save(folder.resolve("saved"));
    return Files.readAllBytes(folder.resolve("saved"));
  }

  private void assertRefused(byte[] content, String message) throws IOException {
    Snes receiver = after(2);
    Path file = Files.write(folder.resolve("bad.evobook"), content);
    assertThatThrownBy(() -> receiver.restore(file))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("bad.evobook")
        .hasMessageContaining(message);
    receiver.run(2);
    assertThat(Trace.of(receiver)).isEqualTo(Trace.of(after(4)));
  }

  @Test
  void restoreTakesTheSavedOptionsAndKeepsTheReceiversHooks() {
    Snes saved =
        snes(2, DataType.FLOAT64)
            .popsize(11)
            .ranker(Ranking.CENTERED)
            .centerLearningRate(0.3)
            .build();
    saved.run(3);
    saved.save(folder.resolve("new/folder/run.evobook"));
    Snes receiver = after(9);
    History held = receiver.history();
    VectorLogger<Double> steps =
        receiver.attach(new VectorLogger<>("i", 1, s -> s.status().number("iter")));
    receiver.restore(folder.resolve("new/folder/run.evobook"));
    saved.run(2);
    receiver.run(2);
    assertThat(Trace.of(receiver)).isEqualTo(Trace.of(saved));
    assertThat(steps.data()).containsExactly(4.0, 5.0);
    assertThat(held.size()).isEqualTo(5);
  }

  @Test
  void truncatedDamagedForeignAndNewerFilesAreRefused() throws IOException {
    byte[] good = saved(after(3));
    for (int length : new int[] {0, 5, 19, 22, good.length / 2, good.length - 1}) {
      assertRefused(Arrays.copyOf(good, length), "truncated");
    }
    for (int place = 20; place < good.length; place += 499) {
      byte[] flipped = good.clone();
      flipped[place] ^= 1;
      assertRefused(flipped, "checksum");
    }
    assertRefused("x0,x1\n1,2\n".getBytes(StandardCharsets.UTF_8), "not an Evobook file");
    assertRefused(
        ByteBuffer.wrap(good.clone()).putInt(8, 3).array(), "format 3, from a newer Evobook");
  }

  @Test
  void absurdSizesAreRefusedEvenUnderAValidChecksum() throws IOException {
    assertRefused(
        ByteBuffer.wrap(saved(after(1))).putLong(12, Long.MAX_VALUE).array(), "truncated");
    ByteBuffer file =
        ByteBuffer.allocate(20 + 18 + 4)
            .put("EVOBOOK\n".getBytes(StandardCharsets.US_ASCII))
            .putInt(1)
            .putLong(18);
    file.putInt(1)
        .putInt(1)
        .put((byte) 'x')
        .put((byte) 'M')
        .putInt(Integer.MAX_VALUE)
        .putInt(Integer.MAX_VALUE);
    CRC32C sum = new CRC32C();
    sum.update(file.array(), 20, 18);
    assertRefused(
        file.putInt((int) sum.getValue()).array(), "claims more data than the file holds");
  }

  @Test
  void mismatchedFilesSayWhatDiffers() throws IOException {
    assertRefused(
        saved(snes(3, DataType.FLOAT64).build()), "the solution length there is 3, and here 2");
    assertRefused(
        saved(snes(2, DataType.FLOAT32).build()),
        "the data type there is FLOAT32, and here FLOAT64");
    assertRefused(
        saved(Pgpe.on(after(0).problem()).build()), "the searcher there is PGPE, and here SNES");
    assertRefused(
        saved(snes(2, DataType.FLOAT64).ranker((f, sense) -> f).build()), "ranker of your own");
    after(1).history().save(folder.resolve("history"));
    assertRefused(Files.readAllBytes(folder.resolve("history")), "History.open");
  }

  @Test
  void aHistoryOpensWithoutItsProblemFromEitherKindOfFile() {
    Snes snes = after(7);
    snes.save(folder.resolve("checkpoint"));
    snes.history().save(folder.resolve("history"));
    for (String name : List.of("checkpoint", "history")) {
      History opened = History.open(folder.resolve(name));
      assertThat(Trace.of(opened)).isEqualTo(Trace.of(snes.history()));
      assertThat(opened.seconds()).isEqualTo(snes.history().seconds());
      assertThat(opened.variableNames()).containsExactly("x0", "x1");
    }
  }

  @Test
  void aSaveFromAnAfterStepHookLosesNoRow() {
    Snes snes = after(0);
    snes.afterStepHook()
        .add(
            s -> {
              s.save(folder.resolve("hook"));
            });
    snes.run(4);
    Snes restored = after(0);
    restored.restore(folder.resolve("hook"));
    assertThat(Trace.of(restored)).isEqualTo(Trace.of(snes));
  }

  @Test
  void autosaveWritesAtItsIntervalAndOnAnInterrupt() {
    Path file = folder.resolve("auto");
    Snes snes = after(0);
    snes.attach(Autosave.every(5, file));
    IntStream.range(0, 7).forEach(i -> snes.step());
    assertThat(History.open(file).size()).isEqualTo(5);
    snes.beforeStepHook()
        .add(
            s -> {
              if (s.history().size() == 8) {
                Thread.currentThread().interrupt();
              }
            });
    Printed.by(() -> snes.run(100));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(History.open(file).size()).isEqualTo(8);
    Snes timed = after(0);
    timed.attach(Autosave.every(Duration.ofNanos(1), file));
    timed.step();
    assertThat(History.open(file).size()).isEqualTo(1);
  }

  /** The process that the next two tests kill or starve: it saves after every step. */
  public static void main(String[] arguments) {
    Snes snes = snes(2000, DataType.FLOAT64).popsize(50).recordBudget(0).build();
    while (snes.history().size() < 100_000) {
      snes.step();
      snes.save(arguments[0]);
      System.out.println("saved");
    }
  }

  @Test
  void afterAKillAtAnyMomentTheLastCheckpointOpens() throws Exception {
    Path file = folder.resolve("killed");
    Random random = new Random(1);
    for (int kill = 0; kill < 5; kill++) {
      Process process = Jvm.command(List.of(), CheckpointFileTest.class, file.toString()).start();
      try (var output = process.inputReader(StandardCharsets.UTF_8)) {
        assertThat(output.lines().filter("saved"::equals).limit(2).count()).isEqualTo(2);
        Thread.sleep(random.nextInt(40));
      } finally {
        process.destroyForcibly().waitFor();
      }
      Snes restored = snes(2000, DataType.FLOAT64).build();
      restored.restore(file);
      assertThat(restored.history().size()).isGreaterThanOrEqualTo(2);
    }
    after(1).save(file);
    assertThat(folder.toFile().list()).containsExactly("killed");
  }

  @Test
  void whenTheDiskFillsTheLastCheckpointOpens() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/bin/bash")), "needs bash");
    Path file = folder.resolve("full");
    ProcessBuilder command = Jvm.command(List.of(), CheckpointFileTest.class, file.toString());
    // A limit on the size of files makes a write fail midway, as a full disk does.
    command.command().addAll(0, List.of("/bin/bash", "-c", "ulimit -f 1500; exec \"$@\"", "bash"));
    String output =
        new String(command.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(output).contains("Cannot save").contains("earlier file of that name is unchanged");
    assertThat(History.open(file).size())
        .isPositive()
        .isEqualTo(output.lines().filter("saved"::equals).count());
    assertThat(folder.toFile().list()).containsExactly("full");
  }

  @Test
  void aNoticeNamesTheOptionsThatTheReceiverLoses() {
    Problem problem = TestFunctions.sphere(2).seed(1).build();
    CmaEs.on(problem).stdevInit(2).build().save(folder.resolve("plain"));
    Searcher receiver = CmaEs.on(problem).restarts("ipop").popsize(200).stdevInit(2).build();
    assertThat(Printed.by(() -> receiver.restore(folder.resolve("plain"))))
        .contains("popsize(200) and restarts(\"ipop\")", "startFrom")
        .doesNotContain("stdevInit");
  }

  @Test
  void anotherIntegerVariableIsRefused() {
    IntFunction<Searcher> withInteger =
        index -> DifferentialEvolution.on(TestFunctions.sphere(2).integers(index).build()).build();
    withInteger.apply(0).save(folder.resolve("kinds"));
    assertThatThrownBy(() -> withInteger.apply(1).restore(folder.resolve("kinds")))
        .hasMessageContaining("another kind of variable");
  }

  @Test
  void aFileOfFormatOneLosesTheSolutionsThatNarrowerBoundsRuleOut() {
    Searcher narrow =
        DifferentialEvolution.on(
                Problem.minimize(
                        Fitness.plain(x -> Math.pow(x[0] - 0.5, 2) + Math.pow(x[1] - 0.5, 2)))
                    .solutionLength(2)
                    .bounds(2, 3)
                    .seed(1)
                    .build())
            .build();
    assertThat(
            Printed.by(
                () ->
                    narrow.restore(
                        "src/test/resources/checkpoints/format-1/DifferentialEvolution.evobook")))
        .contains("do not allow");
    narrow.run(100);
    assertThat(narrow.best().toDoubleArray()).containsExactly(new double[] {2, 2}, within(1e-3));
  }
}
