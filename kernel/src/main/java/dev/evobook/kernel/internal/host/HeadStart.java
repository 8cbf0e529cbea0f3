package dev.evobook.kernel.internal.host;

import dev.evobook.chart.Chart;
import dev.evobook.chart.Charts;
import dev.evobook.internal.memory.Engines;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;
import java.lang.reflect.Field;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import jdk.jshell.JShell;

/** Orders a new kernel's work so that the first cell waits for as little as possible. */
final class HeadStart {
  private static final long IDLE_SECONDS = 3;
  private static final int REHEARSED_DPI = 40;
  private static final int OURS_AND_JJAVAS = 2;

  /** A cell that states a problem on NDArrays and runs a search. */
  private static final Pattern ON_ARRAYS =
      Pattern.compile(
          "(?s)Problem\\.m(in|ax)imize\\(\\s*(\\w+\\s*->|Fitness\\.vectorized).*\\.run");

  private static final CompletableFuture<Boolean> INDEX_WANTED = new CompletableFuture<>();
  private static final Thread REHEARSAL = daemon("evobook-head-start", HeadStart::rehearse);

  /** It is compiled and dropped, and never runs. */
  private static final String USUAL_CODE =
      """
      void evobookHeadStart() {
        var problem = Problem.minimize(x -> x.square().sum()).solutionLength(2).build();
        live(Snes.on(problem).build()).runUntil(s -> Map.of("s" + s, s.status()).isEmpty());
      }""";

  private static final String EXTENSIONS = "META-INF/services/org.dflib.jjava.jupyter.Extension";

  private static final CompletableFuture<Boolean> CONNECTED = new CompletableFuture<>();
  private static volatile CompletableFuture<?> compiling = CompletableFuture.completedFuture(true);

  private static volatile boolean cellHasCome;

  private HeadStart() {}

  static void begin() {
    if (System.getenv("JJAVA_STARTUP_SCRIPT") == null
        && System.getenv("JJAVA_STARTUP_SCRIPTS_PATH") == null) {
      REHEARSAL.start();
    }
    putOffIndexing();
  }

  /**
   * No cell runs beside the rehearsal: two threads that initialize classes can block each other.
   */
  static void beforeCell(String source) {
    cellHasCome = true;
    await(REHEARSAL);
    // A cell that sets a property may be configuring the engine.
    if (!Engines.isStarted()
        && ON_ARRAYS.matcher(source).find()
        && !source.contains("setProperty")) {
      daemon("evobook-engine-start", HeadStart::startEngine).start();
    }
    awaitCompiler();
  }

  /**
   * The compiler's first task takes a second, so it is done while the client connects, unless other
   * code runs at the start. If no cell has come by its end, the compiler rehearses one.
   */
  static void beforeCells(JShell shell, Runnable firstTask) {
    if (REHEARSAL.getState() == Thread.State.NEW
        || System.getenv("JJAVA_CLASSPATH") != null
        || ClassLoader.getSystemClassLoader().resources(EXTENSIONS).count() > OURS_AND_JJAVAS) {
      firstTask.run();
      return;
    }
    compiling =
        CONNECTED.thenRunAsync(
            () -> {
              firstTask.run();
              if (!cellHasCome) {
                rehearseCell(shell);
              }
            },
            task -> daemon("evobook-compiler-start", task).start());
  }

  private static void rehearseCell(JShell shell) {
    try {
      shell.drop(shell.eval(USUAL_CODE).get(0).snippet());
    } catch (RuntimeException | InternalError e) {
      // It only costs time, and must not fail the cells.
    }
  }

  static void whenConnected() {
    CONNECTED.complete(true);
  }

  /** The compiler serves one thread at a time. If its first task has failed, this says why. */
  static void awaitCompiler() {
    whenConnected();
    compiling.join();
  }

  private static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  private static void await(Thread thread) {
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The native library loads while the cell is compiled. */
  private static void startEngine() {
    try {
      Engines.engine();
    } catch (RuntimeException | LinkageError e) {
      // The cell tries again, and shows why it fails.
    }
  }

  static void afterCell() {
    INDEX_WANTED.complete(true);
  }

  /** Loads the code of a search and of its chart. It starts no engine and leaves nothing behind. */
  private static void rehearse() {
    try {
      Problem problem =
          Problem.minimize(Fitness.plain(x -> x[0] * x[0]))
              .solutionLength(2)
              .initialBounds(-1, 1)
              .seed(1)
              .build();
      Snes search = Snes.on(problem).build();
      search.run(3);
      Chart chart = Charts.progress(search);
      if (!cellHasCome) {
        chart.toPng(REHEARSED_DPI);
      }
    } catch (RuntimeException | LinkageError e) {
      // The cell that needs this code meets the same fault, and can show it.
    }
    CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS, Runnable::run)
        .execute(
            () -> {
              if (!cellHasCome) {
                afterCell();
              }
            });
  }

  /**
   * JShell lists every class of every jar at its start, only to complete the names of packages. Its
   * one thread for that is kept busy until the first cell has ended or the kernel is idle.
   */
  private static void putOffIndexing() {
    try {
      Field indexer =
          Class.forName("jdk.jshell.SourceCodeAnalysisImpl").getDeclaredField("INDEXER");
      indexer.setAccessible(true);
      ((Executor) indexer.get(null)).execute(INDEX_WANTED::join);
    } catch (ReflectiveOperationException | RuntimeException anotherJShell) {
      // It indexes at once, which only costs time.
    }
  }
}
