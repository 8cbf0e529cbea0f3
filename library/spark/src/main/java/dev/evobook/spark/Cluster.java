package dev.evobook.spark;

import dev.evobook.spark.internal.Runtimes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;

/** A running Spark context, and the jars that its executors have been given. */
final class Cluster {
  private static final String PATIENCE = "spark.evobook.executorTimeout";
  private static final int TASKS_PER_CORE = 2;

  /** While executors are still joining, their number says little about the cluster's size. */
  private static final int FIRST_TASKS = 256;

  private final JavaSparkContext context;
  private final Set<Path> jars = new HashSet<>();
  private final long patienceSeconds;
  private volatile boolean settled;

  Cluster(SparkContext context) {
    this.context = JavaSparkContext.fromSparkContext(context);
    this.patienceSeconds = context.getConf().getTimeAsSeconds(PATIENCE, "120s");
    this.settled = context.isLocal();
  }

  SparkContext context() {
    return context.sc();
  }

  int usualTaskCount() {
    int tasks = TASKS_PER_CORE * context.defaultParallelism();
    return settled ? tasks : Math.max(tasks, FIRST_TASKS);
  }

  void jobEnded() {
    settled = true;
  }

  RDD<byte[]> oneTaskEach(List<byte[]> items) {
    return context.parallelize(items, items.size()).rdd();
  }

  /** Bytes, so that it does not matter which serializer the context has. */
  Broadcast<byte[]> broadcast(byte[] bytes) {
    return context.broadcast(bytes);
  }

  /** Sends Evobook, which the cluster need not have, and the function's own libraries. */
  synchronized void provide(Set<Path> libraries) {
    List<Path> needed = new ArrayList<>(libraries);
    if (!context.isLocal()) {
      // With no CPU build on its class path, DJL fetches the CUDA build.
      needed.addAll(
          Runtimes.jars(!context.getConf().contains("spark.executor.resource.gpu.amount")));
    }
    for (Path jar : needed) {
      if (jars.add(jar)) {
        context.addJar(jar.toUri().toString());
      }
    }
  }

  boolean hasExecutors() {
    return context.isLocal()
        || context().statusTracker().getExecutorInfos().length > 1; // one is the driver
  }

  /** Spark would wait for ever, and say so only in its log. */
  void requirePatience(Duration withoutExecutors) {
    if (withoutExecutors.toSeconds() >= patienceSeconds) {
      throw new IllegalStateException(
          "The cluster at "
              + context.master()
              + " has given no executor for "
              + patienceSeconds
              + " s. Check that workers are running, that they have the free cores, memory and GPUs that are asked for, and that"
              + " they can reach this machine (spark.driver.host). To wait longer, set "
              + PATIENCE
              + ".");
    }
  }

  /** An interrupted search leaves the thread's flag set, and Spark would clean up only halfway. */
  static void despiteInterrupt(Runnable cleanUp) {
    boolean interrupted = Thread.interrupted();
    try {
      cleanUp.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Spark's messages go on with pages of stack trace. */
  static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage())
        .lines()
        .findFirst()
        .orElse("")
        .replaceAll("[.\\s]+$", "");
  }
}
