package dev.evobook.program;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Drains one of a program's streams into a file, on a thread of its own. Of a flood it keeps the
 * start and the end, so that neither the heap nor the disk fills.
 */
final class Transcript {
  static final int KEPT_AT_EACH_END = 8 << 20;

  private static final int SHOWN_LINES = 10;
  private static final int SHOWN_BYTES = 1000;

  private final Path file;
  private final Thread thread;
  private final ByteArrayOutputStream head = new ByteArrayOutputStream();

  /** A ring of the latest bytes beyond the head. */
  private byte[] tail = new byte[0];

  private long beyondHead;
  private @Nullable OutputStream written;

  /** The reader gets every byte. */
  Transcript(InputStream stream, Path file, OutputStream reader) {
    this.file = file;
    this.thread = new Thread(() -> drain(stream, reader), "evobook-program-output");
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  /** Waits for the stream's end, which a process that got away can put off for ever. */
  void finish(long seconds) throws InterruptedException {
    TimeUnit.SECONDS.timedJoin(thread, seconds);
  }

  synchronized String text() {
    return head.toString(UTF_8) + new String(rest(), UTF_8);
  }

  /** The last few lines, indented; empty if nothing was written. */
  String end() {
    String all = text().stripTrailing();
    List<String> lines =
        all.substring(Math.max(0, all.length() - SHOWN_BYTES)).lines().map(l -> "  " + l).toList();
    return String.join("\n", lines.subList(Math.max(0, lines.size() - SHOWN_LINES), lines.size()));
  }

  private void drain(InputStream stream, OutputStream reader) {
    byte[] chunk = new byte[1 << 16];
    try (stream) {
      for (int count = stream.read(chunk); count >= 0; count = stream.read(chunk)) {
        reader.write(chunk, 0, count);
        save(chunk, keep(chunk, count));
      }
    } catch (IOException closedWithItsProcess) {
      // That is one of the ways in which such a stream ends.
    }
    byte[] rest = rest();
    save(rest, rest.length);
    try {
      if (written != null) {
        written.close();
      }
    } catch (IOException e) {
      written = null;
    }
  }

  /** Returns how many of the bytes belong to the head. */
  private synchronized int keep(byte[] chunk, int count) {
    int early = Math.min(count, KEPT_AT_EACH_END - head.size());
    head.write(chunk, 0, early);
    if (early < count && tail.length == 0) {
      tail = new byte[KEPT_AT_EACH_END];
    }
    for (int from = early; from < count; ) {
      int at = (int) (beyondHead % tail.length);
      int length = Math.min(count - from, tail.length - at);
      System.arraycopy(chunk, from, tail, at, length);
      from += length;
      beyondHead += length;
    }
    return early;
  }

  private synchronized byte[] rest() {
    ByteArrayOutputStream rest = new ByteArrayOutputStream();
    int oldest = (int) (beyondHead % KEPT_AT_EACH_END);
    if (beyondHead > KEPT_AT_EACH_END) {
      rest.writeBytes(
          ("\n[" + (beyondHead - KEPT_AT_EACH_END) + " bytes are left out]\n").getBytes(UTF_8));
    }
    if (beyondHead >= KEPT_AT_EACH_END) {
      rest.write(tail, oldest, tail.length - oldest);
    }
    rest.write(tail, 0, oldest);
    return rest.toByteArray();
  }

  /** The file is only for people to read, so a full disk must not stop the draining. */
  private void save(byte[] bytes, int count) {
    try {
      if (written == null && count > 0) {
        written = Files.newOutputStream(file);
      }
      if (written != null) {
        written.write(bytes, 0, count);
      }
    } catch (IOException e) {
      // The text is still in memory, for the outputs and for a failure's message.
    }
  }
}
