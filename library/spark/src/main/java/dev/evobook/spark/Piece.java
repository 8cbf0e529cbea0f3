package dev.evobook.spark;

import dev.evobook.internal.call.Job;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.SampleRecipe;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Some consecutive solutions of a job: their values, or only a checksum of them. */
final class Piece implements Serializable {
  private static final long serialVersionUID = 1;

  private final int from;
  private final long[] streamSeeds;
  private final long checksum;

  /** Null if the executor draws the rows itself. */
  @SuppressWarnings("serial") // Wire writes it.
  private final @Nullable HostMatrix values;

  private Piece(int from, long[] streamSeeds, long checksum, @Nullable HostMatrix values) {
    this.from = from;
    this.streamSeeds = streamSeeds;
    this.checksum = checksum;
    this.values = values;
  }

  static Piece of(Job job, HostMatrix all, int from, int to, boolean drawn) {
    long[] seeds = IntStream.range(from, to).mapToLong(job::streamSeed).toArray();
    if (drawn) {
      return new Piece(from, seeds, checksum(all, from, to), null);
    }
    return new Piece(from, seeds, 0, all.takeRows(IntStream.range(from, to).toArray()));
  }

  long[] streamSeeds() {
    return streamSeeds;
  }

  /** Null if this machine draws other bits than the driver did. */
  @Nullable HostMatrix rows(@Nullable SampleRecipe draw) {
    if (values != null) {
      return values;
    }
    int count = streamSeeds.length;
    HostMatrix rows = Objects.requireNonNull(draw).rows(from, from + count);
    return checksum(rows, 0, count) == checksum ? rows : null;
  }

  private static long checksum(HostMatrix matrix, int from, int to) {
    CRC32C sum = new CRC32C();
    double[] row = new double[matrix.cols()];
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * row.length).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = from; i < to; i++) {
      matrix.readRow(i, row);
      bytes.clear().asDoubleBuffer().put(row);
      sum.update(bytes);
    }
    return sum.getValue();
  }
}
