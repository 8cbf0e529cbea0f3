package dev.evobook.spark;

import dev.evobook.internal.call.Job;
import dev.evobook.spark.internal.Code;
import dev.evobook.spark.internal.Parcel;
import java.util.Arrays;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A function as a cluster has it. Its code, data and values are each sent only when they change.
 */
record Shipment(
    Cluster cluster,
    Parcel parcel,
    Broadcast<byte[]> code,
    Broadcast<byte[]> data,
    Broadcast<byte[]> state) {
  /** Packs the function every time: nothing else tells whether one of its variables has changed. */
  static Shipment of(Job.Task task, Cluster cluster, @Nullable Shipment last) {
    // The batch's size travels with each assignment, or a new size would send the function again.
    Parcel parcel = Parcel.pack(task.withBatchRows(0));
    if (last == null || !last.cluster.equals(cluster)) {
      return new Shipment(
          cluster,
          parcel,
          sendCode(parcel, cluster),
          cluster.broadcast(parcel.data()),
          cluster.broadcast(parcel.state()));
    }
    boolean sameCode = parcel.hasCodeOf(last.parcel);
    boolean sameData = parcel.hasDataOf(last.parcel);
    if (sameCode && sameData && Arrays.equals(parcel.state(), last.parcel.state())) {
      return last;
    }
    last.state.unpersist(false);
    return new Shipment(
        cluster,
        parcel,
        sameCode ? last.code : sendCode(parcel, cluster),
        sameData ? last.data : cluster.broadcast(parcel.data()),
        cluster.broadcast(parcel.state()));
  }

  private static Broadcast<byte[]> sendCode(Parcel parcel, Cluster cluster) {
    Code code = parcel.code();
    cluster.provide(code.jars());
    return cluster.broadcast(code.toBytes());
  }
}
