package dev.evobook.internal.checkpoint;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.matrix.HostMatrix;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Decodes the entries of an archive. Every size is held against the bytes left before any use. */
final class EntryReader {
  private final DataInputStream in;
  private long left;

  EntryReader(DataInputStream in, long length) {
    this.in = in;
    this.left = length;
  }

  Map<String, Object> read() throws IOException {
    Map<String, Object> entries = new LinkedHashMap<>();
    for (int count = count(1); count > 0; count--) {
      entries.put(text(), value());
    }
    return entries;
  }

  private Object value() throws IOException {
    int type = take(1).get();
    return switch (type) {
      case 'D' -> Double.valueOf(take(Double.BYTES).getDouble());
      case 'L' -> Long.valueOf(take(Long.BYTES).getLong());
      case 'S' -> text();
      case 's' -> texts();
      case 'd' -> numbers(count(Double.BYTES), false);
      case 'l' -> wholes();
      case 'b' -> take(count(1)).array();
      case 'F' -> matrix(DataType.FLOAT32);
      case 'M' -> matrix(DataType.FLOAT64);
      default -> throw new IllegalArgumentException("it is damaged: an entry has an unknown type");
    };
  }

  private String text() throws IOException {
    return new String(take(count(1)).array(), StandardCharsets.UTF_8);
  }

  private String[] texts() throws IOException {
    String[] texts = new String[count(Integer.BYTES)];
    for (int i = 0; i < texts.length; i++) {
      texts[i] = text();
    }
    return texts;
  }

  private long[] wholes() throws IOException {
    long[] wholes = new long[count(Long.BYTES)];
    take((long) wholes.length * Long.BYTES).asLongBuffer().get(wholes);
    return wholes;
  }

  private double[] numbers(int count, boolean single) throws IOException {
    ByteBuffer bytes = take((long) count * (single ? Float.BYTES : Double.BYTES));
    double[] numbers = new double[count];
    Arrays.setAll(numbers, i -> single ? bytes.getFloat() : bytes.getDouble());
    return numbers;
  }

  private HostMatrix matrix(DataType type) throws IOException {
    int rows = count(0);
    int cols = count((long) rows * type.getNumOfBytes());
    HostMatrix matrix = HostMatrix.allocate(rows, cols, type);
    for (int row = 0; row < rows && cols > 0; row++) {
      matrix.writeRow(row, numbers(cols, type == DataType.FLOAT32));
    }
    return matrix;
  }

  /** Reads a count of items that take at least {@code bytesEach}. */
  private int count(long bytesEach) throws IOException {
    int count = take(Integer.BYTES).getInt();
    if (count < 0 || (double) count * bytesEach > (double) left) {
      throw oversized();
    }
    return count;
  }

  private ByteBuffer take(long count) throws IOException {
    if (count > Math.min(left, Integer.MAX_VALUE - 8)) {
      throw oversized();
    }
    left -= count;
    byte[] bytes = new byte[(int) count];
    in.readFully(bytes);
    return ByteBuffer.wrap(bytes);
  }

  private static IllegalArgumentException oversized() {
    return new IllegalArgumentException(
        "it is damaged: an entry claims more data than the file holds");
  }
}
