package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParallelTest {
  private static final long LONG_ITEM = 1_000_000;

  private static int[] visits(int count) {
    int[] visits = new int[count];
    Parallel.over(
        count, LONG_ITEM, (from, to) -> IntStream.range(from, to).forEach(i -> visits[i]++));
    return visits;
  }

  @Test
  void everyItemIsDoneOnceWhileManyThreadsCall() {
    IntStream.range(1, 3000).parallel().forEach(count -> assertThat(visits(count)).containsOnly(1));
  }

  @Test
  void aPieceMaySpreadItsOwnWork() {
    AtomicInteger total = new AtomicInteger();
    Parallel.over(
        50,
        LONG_ITEM,
        (from, to) -> total.addAndGet(IntStream.of(visits(100 * (to - from))).sum()));
    assertThat(total).hasValue(5000);
  }

  @Test
  void theCallerGetsAFailureFromEitherEndAndCanGoOn() {
    for (int round = 0; round < 200; round++) {
      int failing = round % 2 * 99;
      Error failure = new OutOfMemoryError();
      Parallel.Range work =
          (from, to) -> {
            if (from <= failing && failing < to) {
              throw failure;
            }
          };
      assertThatThrownBy(() -> Parallel.over(100, LONG_ITEM, work)).isSameAs(failure);
    }
    assertThat(visits(100)).containsOnly(1);
  }

  @Test
  void anInterruptedCallerGetsWholeResultsAndStaysInterrupted() {
    Thread.currentThread().interrupt();
    int[] visits = visits(1000);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(visits).containsOnly(1);
  }
}
