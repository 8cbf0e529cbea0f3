package dev.evobook.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ThrottleTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void noThreeSecondsCarryThreeMegabytes() {
    record Message(long at, long bytes) {}
    var random = new SplittableRandom(1);
    var throttle = new Throttle();
    List<Message> sent = new ArrayList<>();
    long now = 0;
    for (int i = 0; i < 500; i++) {
      long bytes = random.nextLong(random.nextInt(5) == 0 ? 2_850_000 : 400_000);
      now = throttle.book(now + random.nextLong(SECOND / 2), bytes);
      sent.add(new Message(now, bytes));
      long since = now - 3 * SECOND;
      assertThat(sent.stream().filter(m -> m.at >= since).mapToLong(Message::bytes).sum())
          .isLessThan(3_000_000);
    }
  }

  @Test
  void messagesThatFitDoNotWait() {
    var throttle = new Throttle();
    for (long now = 0; now < 20 * SECOND; now += SECOND / 2) {
      assertThat(throttle.book(now, 200_000)).isEqualTo(now);
    }
  }
}
