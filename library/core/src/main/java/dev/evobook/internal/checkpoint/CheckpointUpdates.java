package dev.evobook.internal.checkpoint;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/**
 * Keeps a checkpoint file up to date by appending what has changed, so that saving often does not
 * write the whole history each time. The file is written anew when its updates outgrow it.
 */
public final class CheckpointUpdates {
  /** The entry of an update that lists what is gone. A name that ends in a dot is a prefix. */
  private static final String REMOVED = "-";

  /** Starts the name of an entry whose numbers go on the end of the list of that name. */
  private static final String APPENDED = "+";

  private final Path path;
  private Map<String, Object> written = Map.of();
  private long wholeBytes;
  private List<Object> stamp = List.of();

  public CheckpointUpdates(Path path) {
    this.path = path;
  }

  public void save(Map<String, Object> entries) {
    List<Object> expected = stamp;
    stamp = List.of();
    long size = path.toFile().length();
    if (expected.equals(stampNow()) && size < 3 * wholeBytes) {
      append(changes(entries));
    } else {
      CheckpointFile.write(path, entries);
      wholeBytes = path.toFile().length();
    }
    written = entries;
    stamp = stampNow();
  }

  /** An update that a crash cut short is ignored, which leaves the save before it. */
  static Map<String, Object> applied(Map<String, Object> entries, RandomAccessFile source)
      throws IOException {
    NavigableMap<String, Object> current = new TreeMap<>(entries);
    for (long left; (left = source.length() - source.getFilePointer() - 2 * Integer.BYTES) > 0; ) {
      int length = source.readInt();
      if (length <= 0 || length > left) {
        break;
      }
      byte[] body = new byte[length];
      source.readFully(body);
      if (source.readInt() != checksum(body)) {
        if (length == left) {
          break;
        }
        throw new IllegalArgumentException(
            "it is damaged: the checksum of an update does not match");
      }
      apply(
          new EntryReader(new DataInputStream(new ByteArrayInputStream(body)), length).read(),
          current);
    }
    return current;
  }

  private static void apply(Map<String, Object> update, NavigableMap<String, Object> entries) {
    if (update.remove(REMOVED) instanceof String[] names) {
      for (String name : names) {
        entries
            .subMap(name, true, name.endsWith(".") ? name + Character.MAX_VALUE : name, true)
            .clear();
      }
    }
    update.forEach(
        (name, value) -> {
          if (name.startsWith(APPENDED)
              && value instanceof double[] more
              && entries.get(name.substring(1)) instanceof double[] old) {
            double[] longer = Arrays.copyOf(old, old.length + more.length);
            System.arraycopy(more, 0, longer, old.length, more.length);
            entries.put(name.substring(1), longer);
          } else {
            entries.put(name, value);
          }
        });
  }

  private Map<String, Object> changes(Map<String, Object> entries) {
    Map<String, Object> update = new LinkedHashMap<>();
    List<String> removed =
        new ArrayList<>(
            written.keySet().stream().filter(name -> !entries.containsKey(name)).toList());
    entries.forEach(
        (name, value) -> {
          Object old = written.get(name);
          if (old != null && isSame(old, value)) {
            return;
          }
          if (old instanceof double[] start
              && value instanceof double[] now
              && now.length > start.length
              && Arrays.equals(start, 0, start.length, now, 0, start.length)) {
            update.put(APPENDED + name, Arrays.copyOfRange(now, start.length, now.length));
          } else {
            update.put(name, value);
            if (old instanceof UnchangingPart) {
              removed.add(name);
            }
          }
        });
    update.put(REMOVED, removed.toArray(String[]::new));
    return update;
  }

  @SuppressWarnings(
      "ReferenceEquality") // Matrices and parts never change, and comparing them would cost.
  private static boolean isSame(Object old, Object now) {
    if (old instanceof UnchangingPart a && now instanceof UnchangingPart b) {
      return a.owner() == b.owner();
    }
    return Objects.deepEquals(old, now);
  }

  private void append(Map<String, Object> update) {
    try (var file = new RandomAccessFile(path.toFile(), "rw")) {
      var bytes = new ByteArrayOutputStream();
      new EntryWriter(new DataOutputStream(bytes)).write(update);
      byte[] body = bytes.toByteArray();
      file.seek(file.length());
      file.write(
          ByteBuffer.allocate(body.length + 2 * Integer.BYTES)
              .putInt(body.length)
              .put(body)
              .putInt(checksum(body))
              .array());
      file.getFD().sync();
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot save "
              + path
              + ": "
              + e.getMessage()
              + ". It still opens as it was saved before.",
          e);
    }
  }

  /** Shows whether anything else has written the file. */
  private List<Object> stampNow() {
    try {
      return List.of(Files.size(path), Files.getLastModifiedTime(path));
    } catch (IOException absent) {
      return List.of(-1L);
    }
  }

  private static int checksum(byte[] body) {
    CRC32C sum = new CRC32C();
    sum.update(body);
    return (int) sum.getValue();
  }
}
