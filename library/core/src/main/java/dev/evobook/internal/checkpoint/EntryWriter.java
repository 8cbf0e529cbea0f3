package dev.evobook.internal.checkpoint;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;

/** Encodes the entries of an archive, each as a name, a type letter and a value. */
final class EntryWriter {
  private final DataOutputStream out;

  EntryWriter(DataOutputStream out) {
    this.out = out;
  }

  void write(Map<String, Object> listed) throws IOException {
    Map<String, Object> entries = new LinkedHashMap<>();
    listed.forEach(
        (name, value) -> {
          if (value instanceof UnchangingPart part) {
            State.capture(part.content()).forEach((inner, held) -> entries.put(name + inner, held));
          } else {
            entries.put(name, value);
          }
        });
    out.writeInt(entries.size());
    for (var entry : entries.entrySet()) {
      text(entry.getKey());
      value(entry.getValue());
    }
  }

  private void value(Object value) throws IOException {
    if (value instanceof FlatEntry flat) {
      value(flat.stored());
    } else if (value instanceof Double number) {
      out.write('D');
      out.writeDouble(number);
    } else if (value instanceof Long whole) {
      out.write('L');
      out.writeLong(whole);
    } else if (value instanceof String text) {
      out.write('S');
      text(text);
    } else if (value instanceof String[] texts) {
      begin('s', texts.length);
      for (String text : texts) {
        text(text);
      }
    } else if (value instanceof double[] numbers) {
      begin('d', numbers.length);
      for (double number : numbers) {
        out.writeDouble(number);
      }
    } else if (value instanceof long[] wholes) {
      begin('l', wholes.length);
      for (long whole : wholes) {
        out.writeLong(whole);
      }
    } else if (value instanceof byte[] bytes) {
      begin('b', bytes.length);
      out.write(bytes);
    } else {
      matrix(((Matrix) value).toHost());
    }
  }

  private void matrix(HostMatrix matrix) throws IOException {
    boolean single = matrix.dataType() == DataType.FLOAT32;
    begin(single ? 'F' : 'M', matrix.rows());
    out.writeInt(matrix.cols());
    ByteBuffer line = ByteBuffer.allocate(matrix.cols() * matrix.dataType().getNumOfBytes());
    for (int row = 0; row < matrix.rows(); row++) {
      line.clear();
      for (double value : matrix.row(row)) {
        if (single) {
          line.putFloat((float) value);
        } else {
          line.putDouble(value);
        }
      }
      out.write(line.array());
    }
  }

  private void begin(char type, int count) throws IOException {
    out.write(type);
    out.writeInt(count);
  }

  private void text(String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }
}
