package dev.evobook.spark;

import dev.evobook.internal.support.Interrupts;
import java.util.function.Consumer;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** An evaluator's way to the one Spark context that a JVM may have. */
abstract class Connection {
  abstract String master();

  /** Does the work on a running context, which is not replaced meanwhile. */
  abstract void use(Consumer<Cluster> work);

  abstract void close();

  /** Connects at once, so that a wrong address is reported on the line that has it. */
  static Connection open(Settings settings) {
    Connection connection = new Own(settings);
    connection.use(cluster -> {});
    return connection;
  }

  static Connection borrow(SparkContext context) {
    return new Borrowed(new Cluster(context));
  }

  private static final class Borrowed extends Connection {
    private final Cluster cluster;

    Borrowed(Cluster cluster) {
      this.cluster = cluster;
    }

    @Override
    String master() {
      return cluster.context().master();
    }

    @Override
    void use(Consumer<Cluster> work) {
      if (cluster.context().isStopped()) {
        throw new IllegalStateException(
            "The Spark context has been stopped. Make an evaluator from a new one.");
      }
      work.accept(cluster);
    }

    @Override
    void close() {}
  }

  private static final class Own extends Connection {
    private static @Nullable Cluster running;
    private static @Nullable Settings runningWith;
    private static int users;

    private final Settings settings;

    Own(Settings settings) {
      this.settings = settings;
    }

    @Override
    String master() {
      return settings.master();
    }

    @Override
    void use(Consumer<Cluster> work) {
      Cluster cluster = enter(settings);
      try {
        work.accept(cluster);
      } finally {
        leave();
      }
    }

    @Override
    void close() {
      stopIfIdle(settings);
    }

    private static synchronized Cluster enter(Settings settings) {
      if (running == null || running.context().isStopped() || !settings.equals(runningWith)) {
        if (users > 0 && !settings.equals(runningWith)) {
          throw new IllegalStateException(
              "A JVM has one Spark context, and a search is using it with other settings. Wait for that search, or share its evaluator.");
        }
        settings.requireReachableMaster();
        stop();
        running = new Cluster(start(settings));
        runningWith = settings;
      }
      users++;
      return running;
    }

    private static synchronized void leave() {
      users--;
    }

    private static synchronized void stopIfIdle(Settings settings) {
      if (users == 0 && settings.equals(runningWith)) {
        stop();
      }
    }

    private static void stop() {
      if (running != null) {
        Cluster.despiteInterrupt(running.context()::stop);
        running = null;
      }
    }

    private static SparkContext start(Settings settings) {
      Interrupts.check();
      if (SparkContext$.MODULE$.getActive().isDefined()) {
        throw new IllegalStateException(
            "This JVM has a Spark context already, and cannot have two. Use it: SparkEvaluator.on(context).");
      }
      try {
        return new JavaSparkContext(settings.toConf()).sc();
      } catch (Exception e) {
        if (Interrupts.caused(e)) {
          throw Interrupts.raise();
        }
        throw new IllegalStateException(
            "Spark did not start on "
                + settings.master()
                + ": "
                + Cluster.firstLine(e)
                + ". A master is spark://host:7077 (not the port of its web page), local[4], or another of Spark's URLs.",
            e);
      }
    }
  }
}
