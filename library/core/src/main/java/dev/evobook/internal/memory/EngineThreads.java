package dev.evobook.internal.memory;

import ai.djl.pytorch.jni.JniUtils;

/**
 * Divides the engine's threads among workers, so that together they do not oversubscribe the cores.
 */
public final class EngineThreads {
  private EngineThreads() {}

  /** Made on the thread that starts the workers; 0 stands for an engine that is not running. */
  public record Share(int whole, int each) {
    /** The engine keeps this setting for each thread. */
    public void applyToThisThread() {
      if (whole > 0 && JniUtils.getNumThreads() != each) {
        JniUtils.setNumThreads(each);
      }
    }

    /** The last setting is also the default for new threads, so it is put back. */
    public void end() {
      if (whole != each) {
        JniUtils.setNumThreads(whole);
      }
    }
  }

  public static Share shareAmong(int workers) {
    int whole = Engines.isStarted() ? JniUtils.getNumThreads() : 0;
    return new Share(whole, whole == 0 ? 0 : Math.max(1, whole / workers));
  }
}
