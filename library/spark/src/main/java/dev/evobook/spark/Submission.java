package dev.evobook.spark;

import dev.evobook.internal.support.Interrupts;
import dev.evobook.spark.internal.Wire;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/** One Spark job. Replies are taken as they come, so an interrupt loses only unfinished pieces. */
final class Submission implements AutoCloseable {
  private static final String INTERRUPT_ON_CANCEL = "spark.job.interruptOnCancel";
  private static final long LOOK_MILLIS = 250;

  private final Cluster cluster;
  private final BlockingQueue<Reply> replies = new LinkedBlockingQueue<>();
  private final SimpleFutureAction<BoxedUnit> action;
  private int awaited;

  record Reply(int piece, Outcome outcome) {}

  Submission(Cluster cluster, Assignment assignment, List<byte[]> pieces) {
    this.cluster = cluster;
    this.awaited = pieces.size();
    SparkContext context = cluster.context();
    List<Object> all = IntStream.range(0, pieces.size()).mapToObj(Object.class::cast).toList();
    String before = context.getLocalProperty(INTERRUPT_ON_CANCEL);
    context.setLocalProperty(INTERRUPT_ON_CANCEL, "true");
    try {
      action =
          context.submitJob(
              cluster.oneTaskEach(pieces),
              assignment,
              CollectionConverters.asScala(all).toVector(),
              (piece, bytes) -> {
                replies.add(
                    new Reply(
                        (Integer) piece,
                        (Outcome) Wire.read(bytes, Outcome.class.getClassLoader())));
                return BoxedUnit.UNIT;
              },
              () -> BoxedUnit.UNIT);
    } finally {
      context.setLocalProperty(INTERRUPT_ON_CANCEL, before);
    }
  }

  Reply next() {
    long executorSeen = System.nanoTime();
    while (true) {
      Reply reply = poll();
      if (reply != null) {
        awaited--;
        return reply;
      }
      if (action.isCompleted() && action.value().get().isFailure()) {
        Throwable cause = action.value().get().failed().get();
        throw new IllegalStateException(
            "Spark gave up on the evaluation: " + Cluster.firstLine(cause), cause);
      }
      if (cluster.hasExecutors()) {
        executorSeen = System.nanoTime();
      } else {
        cluster.requirePatience(Duration.ofNanos(System.nanoTime() - executorSeen));
      }
    }
  }

  private @Nullable Reply poll() {
    try {
      Reply ready = replies.poll();
      return ready != null ? ready : replies.poll(LOOK_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      throw Interrupts.raise();
    }
  }

  /** Interrupts the evaluations that are still running. */
  @Override
  public void close() {
    if (awaited > 0 && !action.isCompleted()) {
      Cluster.despiteInterrupt(action::cancel);
    }
  }
}
