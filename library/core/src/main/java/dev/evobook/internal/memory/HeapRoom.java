package dev.evobook.internal.memory;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.VMOption;
import java.lang.management.ManagementFactory;

/**
 * Gives the heap room to spare once populations are large, or every few steps would end in a full
 * collection. Until then it stays small. Only a JVM whose launcher asks for this is changed.
 */
public final class HeapRoom {
  private static final long LARGE_BYTES = 256 << 10;
  private static final String FREE_SHARE = "MinHeapFreeRatio";

  private static volatile boolean waiting = Boolean.getBoolean("evobook.growHeap");

  private HeapRoom() {}

  public static void notePopulation(long bytes) {
    if (bytes < LARGE_BYTES || !waiting) {
      return;
    }
    waiting = false;
    try {
      var jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      if (jvm != null && jvm.getVMOption(FREE_SHARE).getOrigin() == VMOption.Origin.DEFAULT) {
        jvm.setVMOption(FREE_SHARE, "80");
      }
    } catch (IllegalArgumentException | LinkageError ignored) {
      // Another JVM, or the user has allowed less free room. It only costs time.
    }
  }
}
