package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;
import dev.evobook.status.History;
import dev.evobook.testing.Printed;
import dev.evobook.testing.Trace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AutosaveTest {
  @TempDir Path folder;

  private Path file() {
    return folder.resolve("long.evobook");
  }

  private static Snes snes() {
    return Snes.on(
            Problem.minimize(Fitness.plain(x -> x[0] * x[0])).solutionLength(5).seed(1).build())
        .build();
  }

  private Snes autosaved(int steps) {
    Snes snes = snes();
    snes.attach(Autosave.every(1, file()));
    snes.run(steps);
    return snes;
  }

  @Test
  void anEarlierRunsFileIsKeptUnlessItWasRestored() {
    autosaved(20);
    assertThat(Printed.by(() -> autosaved(1))).contains("long.backup-1.evobook");
    assertThat(Printed.by(() -> autosaved(2))).contains("long.backup-2.evobook");
    assertThat(History.open(folder.resolve("long.backup-1.evobook")).size()).isEqualTo(20);
    Snes resumed = snes();
    resumed.attach(Autosave.every(1, file()));
    resumed.restore(file());
    assertThat(Printed.by(() -> resumed.run(1))).isEmpty();
    assertThat(folder.toFile().list()).hasSize(3);
  }

  @Test
  void aPlaceThatCannotBeWrittenIsFoundWhenItIsAttached() throws IOException {
    Files.writeString(file(), "a file, where a folder is needed");
    assertThatThrownBy(() -> snes().attach(Autosave.every(9, file().resolve("inside"))))
        .hasMessageContaining("long.evobook");
  }

  @Test
  @Tag("slow")
  void tenTimesTheStepsWriteAboutTenTimesTheBytes() throws IOException {
    Path counters = Path.of("/proc/thread-self/io");
    assumeTrue(Files.isReadable(counters), "needs Linux");
    long[] written = new long[3];
    for (int i = 0; i < 3; i++) {
      Files.deleteIfExists(file());
      Snes snes = autosaved(new int[] {1, 100, 1000}[i]);
      written[i] = Long.parseLong(Files.readAllLines(counters).get(1).replace("wchar: ", ""));
      Snes restored = snes();
      restored.restore(file());
      assertThat(Trace.of(restored)).isEqualTo(Trace.of(snes));
      assertThat(restored.evaluations().toDoubleArray())
          .isDeepEqualTo(snes.evaluations().toDoubleArray());
    }
    assertThat((written[2] - written[1]) / (double) (written[1] - written[0])).isBetween(5.0, 15.0);
  }

  @Test
  void aFileCutAnywhereInItsUpdatesOpensAtAnEarlierStep() throws IOException {
    Snes snes = autosaved(30);
    long whole = 24 + ByteBuffer.wrap(Files.readAllBytes(file())).getLong(12);
    snes.run(2);
    byte[] bytes = Files.readAllBytes(file());
    assertThat((long) bytes.length).isGreaterThan(whole);
    for (int length = (int) whole; length <= bytes.length; length += 997) {
      Snes restored = snes();
      restored.restore(Files.write(folder.resolve("cut"), Arrays.copyOf(bytes, length)));
      restored.run(32 - restored.history().size());
      assertThat(Trace.of(restored)).isEqualTo(Trace.of(snes));
    }
  }
}
