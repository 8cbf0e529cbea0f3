package dev.evobook.logging;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;
import dev.evobook.testing.Printed;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LoggersTest {
  private final Snes snes =
      Snes.on(Problem.minimize(Fitness.plain(x -> 2.5)).solutionLength(1).build())
          .popsize(4)
          .build();

  @Test
  void stdOutLoggerAlignsKeysAndSeparatesSteps() {
    snes.attach(new StdOutLogger(2));
    assertThat(Printed.by(() -> snes.run(4)))
        .startsWith("         iter : 2\n  evaluations : 8\n    mean_eval : 2.5\n")
        .contains("   worst_eval : 2.5\n\n         iter : 4\n");
  }

  @Test
  void aLoggerReplacesOneOfTheSameName() {
    snes.attach(new ConsoleLogger("best", 1, s -> "old"));
    snes.attach(new ConsoleLogger("best", 2, s -> s.status().number("best_eval")));
    assertThat(Printed.by(() -> snes.run(4))).isEqualTo("best: 2.5\nbest: 2.5\n");
  }

  @Test
  void twentyThousandLinesArriveInOrderInFewWrites() {
    snes.attach(new ConsoleLogger("i", 1, s -> s.status().number("iter")));
    AtomicInteger writes = new AtomicInteger();
    String printed =
        Printed.by(
            () -> {
              System.setOut(
                  new PrintStream(System.out, false, StandardCharsets.UTF_8) {
                    @Override
                    public void write(byte[] bytes, int offset, int length) {
                      writes.incrementAndGet();
                      super.write(bytes, offset, length);
                    }
                  });
              snes.run(20_000);
            });
    assertThat(printed)
        .isEqualTo(
            IntStream.rangeClosed(1, 20_000)
                .mapToObj(i -> "i: " + i + "\n")
                .collect(Collectors.joining()));
    assertThat(writes.get()).isLessThan(3000);
  }

  @Test
  void loggedArraysStayValid() {
    VectorLogger<NDArray> doubled =
        snes.attach(new VectorLogger<>("z", 1, s -> s.status().array("iter").mul(2)));
    snes.run(3);
    Reclaimer.collect();
    assertThat(doubled.data()).map(array -> array.getDouble()).containsExactly(2.0, 4.0, 6.0);
  }
}
