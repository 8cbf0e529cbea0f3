package dev.evobook.kernel.internal.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evobook.internal.support.Console;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Stands in for {@code System.out} and {@code System.err} during a cell, and passes on what is
 * printed in few messages, at a pace that Jupyter accepts. A flood of messages loses some, the
 * cell's end among them, and Jupyter drops text that comes faster than 1 MB a second.
 *
 * <p>Only a thread of its own sends: an interrupt during a send could close the host's socket.
 */
final class GatheredOutput implements AutoCloseable {
  private static final int MOST_WAITING_BYTES = 32_000;
  private static final long GATHER_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final long NANOS_PER_BYTE = 1_600;
  private static final long NANOS_PER_MESSAGE = 2_000_000;

  private record Piece(PrintStream target, ByteArrayOutputStream bytes) {}

  private final PrintStream hostOut;
  private final PrintStream hostErr;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition progress = lock.newCondition();
  private final Deque<Piece> waiting = new ArrayDeque<>();
  private final Thread sender = new Thread(this::sendUntilClosed, "evobook-output");
  private long written;
  private long sent;
  private volatile boolean closed;

  private GatheredOutput(PrintStream hostOut, PrintStream hostErr) {
    this.hostOut = hostOut;
    this.hostErr = hostErr;
  }

  static GatheredOutput install() {
    GatheredOutput output = new GatheredOutput(System.out, System.err);
    output.sender.setDaemon(true);
    output.sender.start();
    System.setOut(new PrintStream(output.new Inlet(output.hostOut), false, UTF_8));
    System.setErr(new PrintStream(output.new Inlet(output.hostErr), false, UTF_8));
    return output;
  }

  /** Returns when all that was printed before the call has been sent. */
  void flush() {
    Console.flush(); // the loggers gather lines too
    lock.lock();
    try {
      awaitSent(written);
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void close() {
    Console.flush();
    System.setOut(hostOut);
    System.setErr(hostErr);
    closed = true;
    flush();
    LockSupport.unpark(sender);
  }

  private void awaitSent(long count) {
    while (sent < count) {
      LockSupport.unpark(sender);
      progress.awaitUninterruptibly();
    }
  }

  private void add(PrintStream target, byte[] bytes, int from, int length) {
    lock.lock();
    try {
      awaitSent(written - MOST_WAITING_BYTES);
      if (closed) { // someone kept the stream, and prints from a later cell
        target.write(bytes, from, length);
        return;
      }
      if (waiting.isEmpty() || !waiting.getLast().target.equals(target)) {
        waiting.add(new Piece(target, new ByteArrayOutputStream()));
      }
      waiting.getLast().bytes.write(bytes, from, length);
      written += length;
    } finally {
      lock.unlock();
    }
  }

  private void sendUntilClosed() {
    while (true) {
      List<Piece> pieces;
      lock.lock();
      try {
        pieces = List.copyOf(waiting);
        waiting.clear();
        if (pieces.isEmpty() && closed) {
          return;
        }
      } finally {
        lock.unlock();
      }
      pieces.forEach(this::send);
      if (!closed) {
        LockSupport.parkNanos(GATHER_NANOS);
      }
    }
  }

  private void send(Piece piece) {
    int size = piece.bytes.size();
    try {
      piece.target.write(piece.bytes.toByteArray(), 0, size);
      piece.target.flush();
      TimeUnit.NANOSECONDS.sleep(NANOS_PER_MESSAGE + size * NANOS_PER_BYTE);
    } catch (InterruptedException | RuntimeException lost) {
      // This piece may be lost, but whoever waits for it must go on.
    }
    lock.lock();
    try {
      sent += size;
      progress.signalAll();
    } finally {
      lock.unlock();
    }
  }

  private final class Inlet extends OutputStream {
    private final PrintStream target;

    Inlet(PrintStream target) {
      this.target = target;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      add(target, bytes, from, length); // a PrintStream hands over text in small, whole pieces
    }
  }
}
