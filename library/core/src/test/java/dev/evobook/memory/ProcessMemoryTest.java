package dev.evobook.memory;

import static dev.evobook.memory.Memory.keep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.ndarray.NDArray;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The operating system's own count of a long run's memory, in a JVM whose heap cannot hide a leak.
 */
@Tag("slow")
class ProcessMemoryTest {
  private static final Path STATUS = Path.of("/proc/self/status");
  private static final int STEPS = 100_000;

  private static long residentBytes() throws IOException {
    return 1024
        * Files.readAllLines(STATUS).stream()
            .filter(line -> line.startsWith("RssAnon"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
            .sum();
  }

  public static void main(String[] arguments) throws IOException {
    NDArray[] captured = new NDArray[2];
    Fitness fitness =
        Fitness.vectorized(
            x -> {
              NDArray scaled = captured[0].mul(x);
              scaled.set(scaled.gt(captured[0]), 1);
              return scaled
                  .square()
                  .sum(new int[] {1})
                  .add(scaled.get(scaled.lt(captured[0])).sum());
            });
    Problem problem = Problem.minimize(fitness).solutionLength(10).seed(1).build();
    captured[0] = problem.makeUniform(10);
    Snes snes = Snes.on(problem).build();
    snes.beforeStepHook().add(s -> captured[1] = keep(s.status().array("center")));
    snes.afterStepHook()
        .add(s -> Map.of("moved", captured[1].sub(s.status().array("center")).abs().sum()));
    snes.run(STEPS / 4);
    long warm = residentBytes();
    for (int step = 0; step < STEPS; step++) {
      SolutionBatch batch = snes.ask();
      problem.evaluate(batch);
      snes.tell(batch);
    }
    System.out.print(" " + (residentBytes() - warm));
  }

  @Test
  void aHundredThousandStepsLeaveNativeMemoryFlat() throws Exception {
    assumeTrue(Files.exists(STATUS), "needs Linux");
    // The heap is fixed and touched, so the run fails unless it fits 64 MB and the record's 24.
    String output =
        Jvm.run(
            Jvm.command(
                List.of("-Xms88m", "-Xmx88m", "-XX:+AlwaysPreTouch", "-XX:TieredStopAtLevel=1"),
                ProcessMemoryTest.class));
    // One leaked tensor a step would come to 25 MB or more.
    assertThat(Long.parseLong(output.substring(output.lastIndexOf(' ') + 1))).isLessThan(10L << 20);
  }
}
