package dev.evobook.program;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A process and all that it starts. A process whose parent has ended is no descendant any more, so
 * descendants are remembered as they are seen. On Linux the rest are known by a mark that they
 * inherit in their environment.
 */
final class ProcessTree {
  private static final String MARK = "EVOBOOK_RUN";
  private static final Duration TO_CLEAN_UP = Duration.ofSeconds(1);
  private static final Duration TO_DIE = Duration.ofSeconds(5);
  private static final long LOOK_NANOS = 500_000_000;
  private static final int START_FIELD = 19;
  private static final Set<ProcessTree> RUNNING = ConcurrentHashMap.newKeySet();

  /** The exit codes after a hang-up, Ctrl-C and a request to end, which Java may have had too. */
  private static final Set<Integer> SHARED_SIGNALS = Set.of(129, 130, 143);

  private static final CountDownLatch JAVA_ENDS = new CountDownLatch(1);

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(ProcessTree::endAll));
  }

  private final Process root;
  private final String mark;
  private final long startedAfter;
  private final Set<ProcessHandle> members = ConcurrentHashMap.newKeySet();

  private ProcessTree(Process root, String mark) {
    this.root = root;
    this.mark = mark;
    long own = startOf(root.toHandle());
    this.startedAfter = own > 0 ? own : startOf(ProcessHandle.current());
    members.add(root.toHandle());
  }

  private static synchronized void endAll() {
    JAVA_ENDS.countDown();
    RUNNING.stream()
        .flatMap(tree -> tree.living().stream())
        .toList()
        .forEach(ProcessHandle::destroy);
    RUNNING.parallelStream().forEach(ProcessTree::end);
  }

  /** A run that ends because Java does has not failed, and no journal may say that it has. */
  private static void stopIfJavaEnds(long millis) throws InterruptedException {
    if (JAVA_ENDS.await(millis, TimeUnit.MILLISECONDS)) {
      throw new InterruptedException();
    }
  }

  static synchronized ProcessTree start(ProcessBuilder builder)
      throws IOException, InterruptedException {
    stopIfJavaEnds(0);
    String id = UUID.randomUUID().toString();
    builder.environment().put(MARK, id);
    ProcessTree tree = new ProcessTree(builder.start(), MARK + "=" + id);
    RUNNING.add(tree);
    return tree;
  }

  Process root() {
    return root;
  }

  /** Says whether the first process ended within the limit. */
  boolean await(@Nullable Duration limit) throws InterruptedException {
    long start = System.nanoTime();
    long left = limit == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(limit);
    for (long spent = 0; spent < left; spent = System.nanoTime() - start) {
      if (root.waitFor(Math.min(LOOK_NANOS, left - spent), TimeUnit.NANOSECONDS)) {
        stopIfJavaEnds(SHARED_SIGNALS.contains(root.exitValue()) ? 500 : 0);
        return true;
      }
      members.removeIf(member -> !member.isAlive());
      root.descendants().forEach(members::add);
    }
    return false;
  }

  /** Asks every process to end, and kills those that stay. An interrupt does not cut it short. */
  void end() {
    boolean interrupted = Thread.interrupted();
    long start = System.nanoTime();
    Set<ProcessHandle> asked = new HashSet<>();
    for (List<ProcessHandle> left = living(); !left.isEmpty(); left = living()) {
      long spent = System.nanoTime() - start;
      if (spent < TO_CLEAN_UP.toNanos()) {
        left.stream().filter(asked::add).forEach(ProcessHandle::destroy);
      } else if (spent < TO_DIE.toNanos()) {
        left.forEach(ProcessHandle::destroyForcibly);
      } else {
        break; // It belongs to another user, or waits for a device.
      }
      try {
        Thread.sleep(10);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    RUNNING.remove(this);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private List<ProcessHandle> living() {
    markedOrphans().forEach(members::add);
    members.removeIf(member -> !isRunning(member));
    Set<ProcessHandle> covered = new HashSet<>();
    for (ProcessHandle member : List.copyOf(members)) {
      if (!covered.contains(member)) {
        member.descendants().forEach(covered::add);
      }
    }
    members.addAll(covered);
    return members.stream().filter(ProcessTree::isRunning).toList();
  }

  /** An orphan is adopted by Java or one of its ancestors, and is younger than the run. */
  private Stream<ProcessHandle> markedOrphans() {
    if (startedAfter == 0) {
      return Stream.empty();
    }
    Set<String> adopters =
        Stream.iterate(ProcessHandle.current(), Objects::nonNull, p -> p.parent().orElse(null))
            .map(process -> Long.toString(process.pid()))
            .collect(Collectors.toCollection(HashSet::new));
    adopters.add("1");
    return ProcessHandle.allProcesses()
        .filter(
            process -> {
              List<String> status = statusOf(process);
              return status.size() > START_FIELD
                  && adopters.contains(status.get(1))
                  && Long.parseLong(status.get(START_FIELD)) >= startedAfter
                  && read(process, "environ").contains(mark);
            });
  }

  /** Java counts a process that has ended as alive until its parent has asked for the exit code. */
  private static boolean isRunning(ProcessHandle process) {
    return process.isAlive() && !statusOf(process).get(0).equals("Z");
  }

  /** In the kernel's ticks; 0 if it is not known. */
  private static long startOf(ProcessHandle process) {
    List<String> status = statusOf(process);
    return status.size() > START_FIELD ? Long.parseLong(status.get(START_FIELD)) : 0;
  }

  /** The fields of Linux's status line that follow the name: the state, the parent and so on. */
  private static List<String> statusOf(ProcessHandle process) {
    String line = read(process, "stat");
    return List.of(line.substring(line.lastIndexOf(')') + 1).strip().split(" ", -1));
  }

  private static String read(ProcessHandle process, String file) {
    try {
      return Files.readString(Path.of("/proc", Long.toString(process.pid()), file), ISO_8859_1);
    } catch (IOException endedOrNotLinux) {
      return "";
    }
  }
}
