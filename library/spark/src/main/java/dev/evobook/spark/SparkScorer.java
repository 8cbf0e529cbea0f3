package dev.evobook.spark;

import dev.evobook.internal.call.Job;
import dev.evobook.internal.call.Placement;
import dev.evobook.internal.call.Scorer;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.SampleRecipe;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.support.Console;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.spark.internal.Wire;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Does a job on a cluster: splits it into pieces and gathers their outcomes. */
final class SparkScorer implements Scorer {
  static final int BY_CORES = 0;

  /** Well under the 128 MB that Spark allows a task's message. */
  private static final long MOST_VALUES_IN_A_PIECE = 4 << 20;

  private final Connection connection;
  private final TaskDevices devices;
  private final int subBatches;
  private final Map<String, Shipment> shipments = new HashMap<>();
  private volatile boolean seedsOnly;

  SparkScorer(Connection connection, Placement placement, boolean seedsOnly, int subBatches) {
    this.connection = connection;
    this.devices = TaskDevices.of(placement);
    this.seedsOnly = seedsOnly;
    this.subBatches = subBatches;
  }

  @Override
  public void score(Job job) {
    Interrupts.check();
    if (job.size() == 0) {
      return;
    }
    try {
      connection.use(cluster -> score(job, cluster));
    } catch (Exception e) { // Spark throws checked exceptions without declaring them
      if (Interrupts.caused(e)) {
        throw Interrupts.raise();
      }
      throw e instanceof RuntimeException known
          ? known
          : new IllegalStateException("Spark failed: " + Cluster.firstLine(e), e);
    }
  }

  private void score(Job job, Cluster cluster) {
    Shipment shipment = ship(job.task(), cluster);
    HostMatrix values = ArrayScope.call(job.values()::toHost);
    if (!run(job, values, seedsOnly ? values.draw() : null, shipment)) {
      seedsOnly = false;
      new Console()
          .print(
              "An executor rounds differently from this machine, so this problem's solutions now travel as values.\n");
      run(job, values, null, shipment);
    }
    cluster.jobEnded();
  }

  private synchronized Shipment ship(Job.Task task, Cluster cluster) {
    Shipment shipment = Shipment.of(task, cluster, shipments.get(task.role()));
    shipments.put(task.role(), shipment);
    return shipment;
  }

  /** Returns false if an executor did not get the driver's solutions from the draw. */
  private boolean run(Job job, HostMatrix values, @Nullable SampleRecipe draw, Shipment shipment) {
    int count = pieceCount(values, shipment.cluster());
    List<byte[]> pieces =
        IntStream.range(0, count)
            .parallel()
            .mapToObj(
                i ->
                    Piece.of(
                        job, values, start(job, i, count), start(job, i + 1, count), draw != null))
            .map(Wire::write)
            .toList();
    Assignment assignment = new Assignment(shipment, job.task(), draw, devices);
    job.started(job.size() - job.running());
    BitSet arrived = new BitSet();
    // The failure to report is the first by row, so the pieces before a failed one are awaited.
    int needed = count;
    try (Submission submission = new Submission(shipment.cluster(), assignment, pieces)) {
      while (arrived.nextClearBit(0) < needed) {
        Submission.Reply reply = submission.next();
        if (reply.outcome().isRedrawnWrongly()) {
          return false;
        }
        arrived.set(reply.piece());
        if (!reply
            .outcome()
            .enter(job, start(job, reply.piece(), count), shipment.parcel().loader())) {
          needed = Math.min(needed, reply.piece());
        }
      }
    }
    return true;
  }

  private int pieceCount(HostMatrix values, Cluster cluster) {
    long least = (long) values.rows() * values.cols() / MOST_VALUES_IN_A_PIECE + 1;
    return (int)
        Math.min(
            values.rows(),
            Math.max(least, subBatches == BY_CORES ? cluster.usualTaskCount() : subBatches));
  }

  private static int start(Job job, int piece, int count) {
    return (int) ((long) job.size() * piece / count);
  }
}
