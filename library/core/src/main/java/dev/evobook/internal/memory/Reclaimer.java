package dev.evobook.internal.memory;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import java.lang.ref.PhantomReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Frees the native memory of arrays that nobody refers to any more.
 *
 * <p>An adopted array leaves its manager and its scope, so only its users keep it alive. Native
 * bytes never prompt a garbage collection, so they are counted here, and one is asked for when they
 * pile up. Freeing happens on a thread that is adopting, and through a {@link Quarantine}.
 */
public final class Reclaimer {
  private static final long TENSOR_OVERHEAD = 600;
  private static final long SWEEP_BYTES = 2L << 20;
  private static final long COLLECT_BYTES = 48L << 20;

  private static final IdentityHashMap<AtomicReference<Long>, Ticket> TICKETS =
      new IdentityHashMap<>();
  private static final Quarantine QUARANTINE = new Quarantine();
  private static long bytes;
  private static long sweepAt = SWEEP_BYTES;
  private static long collectAt = COLLECT_BYTES;

  private Reclaimer() {}

  private static final class Ticket extends PhantomReference<NDArray> {
    final long bytes;

    Ticket(NDArray array, long bytes) {
      super(array, null);
      this.bytes = bytes;
    }
  }

  /** Adopts an array whose storage the engine owns, such as the result of an operation. */
  public static <T extends NDArray> T adopt(T array) {
    return adopt(array, array.size() * array.getDataType().getNumOfBytes());
  }

  /** As {@link #adopt(NDArray)}, for a view that may keep {@code storageBytes} alive. */
  public static <T extends NDArray> T adopt(T array, long storageBytes) {
    DjlInternals.unscope(array);
    array.getManager().detachInternal(array.getUid());
    track(array, storageBytes + TENSOR_OVERHEAD);
    return array;
  }

  /**
   * Adopts any array. It gets storage of its own first: it may be a view of a Java buffer that goes
   * when its parent is closed.
   */
  public static NDArray keep(NDArray array) {
    ArrayScope.requireLive(array);
    if (array.getDataType() == DataType.STRING) {
      DjlInternals.unscope(array);
    } else if (array instanceof GuardedArray guarded && guarded.canOutliveOnHeap()) {
      DjlInternals.unscope(array);
      array.getManager().detachInternal(array.getUid());
    } else if (!isAdopted(array)) {
      array.intern(array.duplicate());
      adopt(array);
    }
    return array;
  }

  /** Keeps an array that a callback made and returned; one from outside stays its owner's. */
  public static void keepReturned(NDArray array) {
    ArrayScope.requireLive(array);
    if (DjlInternals.unscope(array)) {
      keep(array);
    }
  }

  /** As {@link #keepReturned} for any value: an array, or a collection or map with arrays in it. */
  public static void keepArraysIn(@Nullable Object returned) {
    if (returned instanceof NDArray array) {
      keepReturned(array);
    } else if (returned instanceof Collection<?> items) {
      items.forEach(Reclaimer::keepArraysIn);
    } else if (returned instanceof Map<?, ?> map) {
      keepArraysIn(map.values());
    } else if (returned instanceof Object[] items) {
      keepArraysIn(Arrays.asList(items));
    }
  }

  /** Native bytes held for adopted arrays, reachable or not yet found unreachable. */
  public static synchronized long heldBytes() {
    return bytes;
  }

  /** Frees at once all that can be freed. */
  public static synchronized void collect() {
    System.gc();
    sweep();
    collectAt = bytes + Math.max(COLLECT_BYTES, bytes / 2);
  }

  /** Collects now if this many more bytes would call for it, so that they find the memory free. */
  public static synchronized void makeRoom(long needed) {
    if (bytes + needed > collectAt) {
      collect();
    }
  }

  private static synchronized boolean isAdopted(NDArray array) {
    return TICKETS.containsKey(DjlInternals.handleOf(array));
  }

  private static synchronized void track(NDArray array, long size) {
    if (TICKETS.putIfAbsent(DjlInternals.handleOf(array), new Ticket(array, size)) != null) {
      return;
    }
    bytes += size;
    if (bytes > sweepAt) {
      sweep();
      if (bytes > collectAt) {
        collect();
      }
    }
  }

  private static void sweep() {
    List<AtomicReference<Long>> unreachable = new ArrayList<>();
    for (var entries = TICKETS.entrySet().iterator(); entries.hasNext(); ) {
      var entry = entries.next();
      if (entry.getValue().refersTo(null) || entry.getKey().get() == null) {
        bytes -= entry.getValue().bytes;
        unreachable.add(entry.getKey());
        entries.remove();
      }
    }
    QUARANTINE.admit(unreachable);
    sweepAt = bytes + Math.max(SWEEP_BYTES, bytes / 4);
    collectAt = Math.min(collectAt, bytes + Math.max(COLLECT_BYTES, bytes / 2));
  }
}
