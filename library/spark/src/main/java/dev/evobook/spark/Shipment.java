package dev.evobook.spark;

import dev.evobook.internal.evaluation.Job;
import dev.evobook.spark.internal.Code;
import dev.evobook.spark.internal.Parcel;
import java.util.Arrays;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A function as a cluster has it. Its code and its values are each sent only when they change. */
record Shipment(Cluster cluster, Parcel parcel, Broadcast<byte[]> code, Broadcast<byte[]> state) {
  /** Packs the function every time: nothing else tells whether one of its variables has changed. */
  static Shipment of(Job.Task task, Cluster cluster, @Nullable Shipment last) {
    Parcel parcel = Parcel.pack(task);
    if (last == null || !last.cluster.equals(cluster) || !parcel.hasCodeOf(last.parcel)) {
      Code code = parcel.code();
      cluster.provide(code.jars());
      return new Shipment(
          cluster, parcel, cluster.broadcast(code.toBytes()), cluster.broadcast(parcel.state()));
    }
    if (Arrays.equals(parcel.state(), last.parcel.state())) {
      return last;
    }
    last.state.unpersist(false);
    return new Shipment(cluster, parcel, last.code, cluster.broadcast(parcel.state()));
  }
}
