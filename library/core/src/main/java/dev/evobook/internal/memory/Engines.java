package dev.evobook.internal.memory;

import ai.djl.engine.Engine;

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
      started = true;
      return engine;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** A search that uses plain fitness functions on the CPU never starts the engine. */
  public static boolean isStarted() {
    return started;
  }
}
