package dev.evobook.spark;

import dev.evobook.internal.support.Console;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.spark.internal.CpuBuilds;
import dev.evobook.spark.internal.Runtimes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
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
  private boolean equipped;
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
    libraries.forEach(this::send);
    if (context.isLocal() || equipped) {
      return;
    }
    Runtimes.jars().forEach(this::send);
    // With no CPU build on its class path, DJL fetches the CUDA build.
    if (!context.getConf().contains("spark.executor.resource.gpu.amount")) {
      sendCpuBuild();
    }
    equipped = true;
  }

  /** The driver may be a laptop of another kind, so an executor is asked which build it needs. */
  private void sendCpuBuild() {
    String platform = ask(unused -> CpuBuilds.lackingHere());
    if (!platform.isEmpty()) {
      CpuBuilds.find(platform)
          .ifPresentOrElse(
              this::send, () -> new Console().print(CpuBuilds.advice(platform) + "\n"));
    }
  }

  private void send(Path jar) {
    if (jars.add(jar)) {
      context.addJar(jar.toUri().toString());
    }
  }

  private String ask(Function<Integer, String> question) {
    Future<List<String>> answer = context.parallelize(List.of(0), 1).map(question).collectAsync();
    try {
      return await(answer).get(0);
    } catch (InterruptedException e) {
      throw Interrupts.raise();
    } catch (ExecutionException e) {
      throw new IllegalStateException("Spark could not start a task: " + firstLine(e), e);
    } finally {
      despiteInterrupt(() -> answer.cancel(true));
    }
  }

  private <T> T await(Future<T> answer) throws InterruptedException, ExecutionException {
    long executorSeen = System.nanoTime();
    while (true) {
      try {
        return answer.get(1, TimeUnit.SECONDS);
      } catch (TimeoutException notYet) {
        executorSeen = hasExecutors() ? System.nanoTime() : executorSeen;
        requirePatience(Duration.ofNanos(System.nanoTime() - executorSeen));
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
