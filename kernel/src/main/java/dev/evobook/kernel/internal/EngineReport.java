package dev.evobook.kernel.internal;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.pytorch.jni.JniUtils;
import dev.evobook.problem.Problem;
import java.util.StringJoiner;

/** The part of {@code evobook doctor} that has to ask the engine. */
public final class EngineReport {
  private EngineReport() {}

  /** Evaluates one batch, then prints the engine, threads, heap and devices. */
  public static void main(String[] args) {
    try {
      Problem problem =
          Problem.minimize(x -> x.sum()).solutionLength(2).initialBounds(0, 1).build();
      problem.evaluate(problem.generateBatch(1));
    } catch (RuntimeException | LinkageError failure) {
      Throwable cause = failure;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      System.out.println(cause);
      System.exit(1);
    }
    Engine engine = Engine.getEngine("PyTorch");
    Runtime runtime = Runtime.getRuntime();
    StringJoiner devices = new StringJoiner(", ").add(Device.cpu().toString());
    for (int gpu = 0; gpu < engine.getGpuCount(); gpu++) {
      devices.add(Device.gpu(gpu).toString());
    }
    System.out.println("PyTorch " + engine.getVersion() + " through DJL " + Engine.getDjlVersion());
    System.out.println(
        "Threads  "
            + JniUtils.getNumThreads()
            + " in the engine, on "
            + runtime.availableProcessors()
            + " processors");
    System.out.println("Heap     up to " + (runtime.maxMemory() >> 20) + " MB");
    System.out.println("Devices  " + devices.toString().replace("()", ""));
  }
}
