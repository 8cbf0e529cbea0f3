package dev.evobook.internal.checkpoint;

import dev.evobook.internal.support.Text;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * The file behind checkpoints and histories: a header, named entries and a checksum. Since format
 * 2, updates may follow, each with a length and a checksum of its own.
 */
public final class CheckpointFile {
  static final int VERSION = 2;
  private static final byte[] MAGIC = "EVOBOOK\n".getBytes(StandardCharsets.US_ASCII);
  private static final int LENGTH_OFFSET = MAGIC.length + Integer.BYTES;
  private static final int HEADER_BYTES = LENGTH_OFFSET + Long.BYTES;

  private CheckpointFile() {}

  public static void write(Path path, Map<String, Object> entries) {
    AtomicFile.write(
        path,
        file -> {
          // Streams, not channels: a channel refuses to work on an interrupted thread.
          try (var target = new RandomAccessFile(file, "rw")) {
            target.write(MAGIC);
            target.writeInt(VERSION);
            target.writeLong(0);
            var checked =
                new CheckedOutputStream(new FileOutputStream(target.getFD()), new CRC32C());
            var body = new DataOutputStream(new BufferedOutputStream(checked, 1 << 16));
            new EntryWriter(body).write(entries);
            body.flush();
            long length = target.getFilePointer() - HEADER_BYTES;
            target.writeInt((int) checked.getChecksum().getValue());
            target.seek(LENGTH_OFFSET);
            target.writeLong(length);
          }
        });
  }

  /** Reads the file and hands its entries to {@code use}, whose refusals also name the file. */
  public static <T> T read(Path path, Function<Map<String, Object>, T> use) {
    if (!Files.isRegularFile(path)) {
      throw new IllegalArgumentException("Cannot open " + path + ": there is no such file.");
    }
    try (var source = new RandomAccessFile(path.toFile(), "r")) {
      long length = checkHeader(source);
      checkSum(source, length);
      source.seek(HEADER_BYTES);
      var body =
          new DataInputStream(
              new BufferedInputStream(new FileInputStream(source.getFD()), 1 << 16));
      Map<String, Object> entries = new EntryReader(body, length).read();
      source.seek(HEADER_BYTES + length + Integer.BYTES);
      return use.apply(CheckpointUpdates.applied(entries, source));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot open " + path + ": " + e.getMessage(), e);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("Cannot open " + path + ": " + e.getMessage() + ".", e);
    } catch (IndexOutOfBoundsException
        | NegativeArraySizeException
        | ArithmeticException
        | ClassCastException
        | NoSuchElementException e) {
      throw new IllegalArgumentException(
          "Cannot open " + path + ": it is damaged: its entries do not fit together.", e);
    } catch (OutOfMemoryError e) {
      throw new IllegalArgumentException(
          "Cannot open "
              + path
              + ": it needs more than the "
              + Text.gigabytes((double) Runtime.getRuntime().maxMemory())
              + " that Java may use. Give Java more memory with -Xmx.",
          e);
    }
  }

  private static long checkHeader(RandomAccessFile source) throws IOException {
    long size = source.length();
    byte[] start = new byte[(int) Math.min(size, MAGIC.length)];
    source.readFully(start);
    if (!Arrays.equals(start, Arrays.copyOf(MAGIC, start.length))) {
      throw new IllegalArgumentException("it is not an Evobook file");
    }
    if (size < HEADER_BYTES) {
      throw new IllegalArgumentException("it is truncated, with only " + Text.count(size, "byte"));
    }
    int version = source.readInt();
    if (version > VERSION) {
      throw new IllegalArgumentException(
          "it has format "
              + version
              + ", from a newer Evobook; this one reads up to format "
              + VERSION);
    }
    long length = source.readLong();
    long present = size - HEADER_BYTES - Integer.BYTES;
    if (length > present) {
      throw new IllegalArgumentException(
          "it is truncated: its header promises "
              + length
              + " bytes of data, and "
              + Math.max(0, present)
              + " are there");
    }
    if (version < 1 || length < 0 || (version == 1 && length < present)) {
      throw new IllegalArgumentException("it is damaged: its header does not match its contents");
    }
    return length;
  }

  private static void checkSum(RandomAccessFile source, long length) throws IOException {
    CRC32C sum = new CRC32C();
    byte[] chunk = new byte[1 << 16];
    for (long left = length; left > 0; left -= chunk.length) {
      int count = (int) Math.min(left, chunk.length);
      source.readFully(chunk, 0, count);
      sum.update(chunk, 0, count);
    }
    if (source.readInt() != (int) sum.getValue()) {
      throw new IllegalArgumentException("it is damaged: its checksum does not match");
    }
  }
}
