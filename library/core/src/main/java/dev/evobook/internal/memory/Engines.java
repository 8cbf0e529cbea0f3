package dev.evobook.internal.memory;

import ai.djl.engine.Engine;
import ai.djl.pytorch.jni.JniUtils;

/** Starts DJL's PyTorch engine on first need, with its telemetry off. */
public final class Engines {
  static {
    optOutOfTelemetry();
  }

  private static volatile boolean started;

  private Engines() {}

  public static void optOutOfTelemetry() {
    System.setProperty("OPT_OUT_TRACKING", "true");
  }

  public static Engine engine() {
    if (started) {
      return Engine.getEngine("PyTorch");
    }
    // Unpacking the native library fails for good on an interrupted thread.
    boolean interrupted = Thread.interrupted();
    try {
      Engine engine = Engine.getEngine("PyTorch");
      followProcessorLimit();
      started = true;
      return engine;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** PyTorch counts the host's cores, and Java those that its container may use. */
  private static void followProcessorLimit() {
    int allowed = Runtime.getRuntime().availableProcessors();
    if (System.getenv("OMP_NUM_THREADS") == null
        && System.getProperty("ai.djl.pytorch.num_threads") == null
        && JniUtils.getNumThreads() > allowed) {
      JniUtils.setNumThreads(allowed);
    }
  }

  /** A search that uses plain fitness functions on the CPU never starts the engine. */
  public static boolean isStarted() {
    return started;
  }
}
