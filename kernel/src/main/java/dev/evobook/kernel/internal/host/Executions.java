package dev.evobook.kernel.internal.host;

import dev.evobook.kernel.internal.Reflect;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellHandler;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.publish.PublishError;
import org.dflib.jjava.jupyter.messages.reply.ExecuteReply;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;
import org.jspecify.annotations.Nullable;

/** Gives effect to the options of a request to run a cell, which JJava reads and ignores. */
final class Executions {
  private static final int READABLE = 1; // ZeroMQ's POLLIN
  private static final long STRAGGLER_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final long LAST_WORDS_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final AtomicInteger nextNumber;
  private final CellHistory history = new CellHistory();
  private final Function<String, Map<String, Object>> expressions;
  private final Runnable flushOutput;
  private volatile @Nullable ShellReplyEnvironment running;

  /** The function evaluates an expression, and gives its forms by MIME type. */
  Executions(
      BaseKernel kernel, Function<String, Map<String, Object>> expressions, Runnable flushOutput) {
    this.nextNumber = (AtomicInteger) Reflect.get(kernel, "executionCount");
    this.expressions = expressions;
    this.flushOutput = flushOutput;
    Reflect.set(kernel, "historyManager", history);
  }

  /** The number in brackets beside the running cell, or the last one. */
  int cellNumber() {
    return nextNumber.get() - 1;
  }

  void handle(
      JupyterConnection connection,
      ShellHandler<ExecuteRequest> own,
      ShellReplyEnvironment env,
      Message<ExecuteRequest> message) {
    ExecuteRequest request = message.getContent();
    env.setBusyDeferIdle();
    if (request.shouldStoreHistory() && !request.isSilent()) {
      history.add(nextNumber.get(), request.getCode());
    } else {
      nextNumber.decrementAndGet(); // JJava counts every request
    }
    Object reply = run(own, env, message);
    boolean succeeded = reply instanceof ExecuteReply;
    // Taken before the reply is sent, so that what a client sends in answer to it does run.
    List<Message<?>> queued =
        !succeeded && request.shouldStopOnError() && !request.isSilent()
            ? takeQueued((ShellChannel) env.getShell())
            : List.of();
    Replies.send(env, MessageType.EXECUTE_REPLY, succeeded ? success(request) : reply);
    env.resolveDeferrals();
    queued.forEach(next -> abortOrHandle(connection, env, next));
  }

  /** For a shutdown hook: tells the running cell if it is what ended the kernel. */
  void reportExit() {
    ShellReplyEnvironment env = running;
    if (env == null || Thread.getAllStackTraces().values().stream().noneMatch(Executions::exits)) {
      return;
    }
    flushOutput.run();
    String text =
        "This cell called System.exit, which ended the kernel, so every variable is lost. To end a"
            + " cell early, throw an exception.";
    Replies.send(env, MessageType.EXECUTE_REPLY, fail(env, "SystemExit", text));
    env.setStatusIdle();
    LockSupport.parkNanos(LAST_WORDS_NANOS); // another thread does the sending
  }

  private static boolean exits(StackTraceElement[] stack) {
    return Arrays.stream(stack)
        .dropWhile(frame -> !frame.toString().contains("java.lang.Runtime.exit"))
        .anyMatch(frame -> frame.getClassName().startsWith("REPL."));
  }

  private Object run(
      ShellHandler<ExecuteRequest> own,
      ShellReplyEnvironment env,
      Message<ExecuteRequest> message) {
    Exchange exchange = new Exchange(env, message.getContent().isSilent());
    running = env;
    try {
      own.handle(exchange, message);
      return exchange.heldReply().orElseThrow();
    } catch (RuntimeException | Error failure) {
      return fail(exchange, failure.getClass().getSimpleName(), "The kernel failed: " + failure);
    } finally {
      running = null;
      exchange.resolveDeferrals();
    }
  }

  private Map<String, Object> fail(ShellReplyEnvironment env, String name, String text) {
    env.publish(new PublishError(name, text, List.of(text)));
    Map<String, Object> reply = Replies.error(name, text);
    reply.put("execution_count", cellNumber());
    return reply;
  }

  private Map<String, Object> success(ExecuteRequest request) {
    Map<String, Object> values = new HashMap<>();
    Objects.requireNonNullElse(request.getUserExpr(), Map.<String, String>of())
        .forEach((name, source) -> values.put(name, valueOf(source)));
    return Map.of(
        "status",
        "ok",
        "execution_count",
        cellNumber(),
        "user_expressions",
        values,
        "payload",
        List.of());
  }

  private Map<String, Object> valueOf(String source) {
    try {
      return Map.of("status", "ok", "data", expressions.apply(source), "metadata", Map.of());
    } catch (RuntimeException failure) {
      return Replies.error(failure.getClass().getSimpleName(), "" + failure.getMessage());
    }
  }

  /** Run All sends its cells one by one, so after a quick failure some are still on their way. */
  private static List<Message<?>> takeQueued(ShellChannel shell) {
    List<Message<?>> queued = new ArrayList<>();
    int before;
    do {
      before = queued.size();
      LockSupport.parkNanos(STRAGGLER_NANOS);
      while ((shell.getEvents() & READABLE) != 0) {
        queued.add(shell.readMessage());
      }
    } while (queued.subList(before, queued.size()).stream().anyMatch(Executions::runsCell));
    return queued;
  }

  private static boolean runsCell(Message<?> message) {
    return message.getContent() instanceof ExecuteRequest;
  }

  private <T> void abortOrHandle(
      JupyterConnection connection, ShellReplyEnvironment failed, Message<T> message) {
    ShellReplyEnvironment env =
        connection.prepareReplyEnv((ShellChannel) failed.getShell(), message);
    ShellHandler<T> handler = connection.getHandler(message.getHeader().getType());
    if (runsCell(message)) {
      env.setBusyDeferIdle();
      Replies.send(env, MessageType.EXECUTE_REPLY, Map.of("status", "aborted"));
    } else if (handler != null) {
      handler.handle(env, message);
    }
    env.resolveDeferrals();
    if (env.isMarkedForShutdown()) {
      failed.markForShutdown();
    }
  }
}
