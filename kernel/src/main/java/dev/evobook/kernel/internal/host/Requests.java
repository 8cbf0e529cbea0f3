package dev.evobook.kernel.internal.host;

import dev.evobook.kernel.internal.Reflect;
import dev.evobook.kernel.internal.display.Bundle;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.Loop;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellHandler;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.history.HistoryEntry;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.reply.HistoryReply;
import org.dflib.jjava.jupyter.messages.reply.KernelInfoReply;
import org.dflib.jjava.jupyter.messages.request.InspectRequest;

/** Stands before JJava's handlers, so that each request is answered as Jupyter's protocol says. */
final class Requests {
  private final BaseKernel kernel;
  private final Executions executions;
  private final BiFunction<String, Integer, Optional<Bundle>> inspector;
  private final AtomicBoolean tookOver = new AtomicBoolean();
  private volatile boolean interrupted;

  /** The inspector takes a cell's source and the cursor's index in it. */
  Requests(
      BaseKernel kernel,
      Executions executions,
      BiFunction<String, Integer, Optional<Bundle>> inspector) {
    this.kernel = kernel;
    this.executions = executions;
    this.inspector = inspector;
  }

  /**
   * JJava hands its connection to no extension, and at start-up makes its handlers only after it
   * has loaded them. So they are replaced at once if they exist, and otherwise when a client first
   * asks for the kernel's info, as each does before anything else.
   */
  void install() {
    takeOver();
    Reflect.set(kernel, "helpLinks", new Tripwire((List<?>) Reflect.get(kernel, "helpLinks")));
  }

  /**
   * Whether an interrupt has come since the cell did. JJava heeds one only while a snippet runs.
   */
  boolean isInterrupted() {
    return interrupted;
  }

  /** Does nothing before JJava has connected, or a second time. */
  void takeOver() {
    if (!tookOver.get()) {
      Thread.getAllStackTraces().keySet().stream()
          .filter(Loop.class::isInstance)
          .flatMap(t -> Reflect.captured(Reflect.get(t, "loopBody"), ShellChannel.class).stream())
          .findAny()
          .filter(channel -> !tookOver.getAndSet(true))
          .ifPresent(channel -> takeOver((JupyterConnection) Reflect.get(channel, "connection")));
    }
  }

  private void takeOver(JupyterConnection connection) {
    var execute = connection.getHandler(MessageType.EXECUTE_REQUEST);
    connection.setHandler(
        MessageType.EXECUTE_REQUEST,
        (env, request) -> {
          interrupted = false;
          executions.handle(connection, execute, env, request);
        });
    connection.setHandler(
        MessageType.INSPECT_REQUEST,
        (env, request) -> answer(env, MessageType.INSPECT_REPLY, request, this::inspection));
    var interrupt = connection.getHandler(MessageType.INTERRUPT_REQUEST);
    connection.setHandler(
        MessageType.INTERRUPT_REQUEST,
        (env, request) -> {
          interrupted = true;
          interrupt.handle(env, request);
        });
    guard(connection, MessageType.KERNEL_INFO_REQUEST, MessageType.KERNEL_INFO_REPLY);
    guard(connection, MessageType.COMPLETE_REQUEST, MessageType.COMPLETE_REPLY);
    guard(connection, MessageType.IS_COMPLETE_REQUEST, MessageType.IS_COMPLETE_REPLY);
    guard(connection, MessageType.HISTORY_REQUEST, MessageType.HISTORY_REPLY);
    HeadStart.whenConnected();
  }

  /** JJava stays silent after an exception, and stops listening after an error. */
  private <T> void guard(JupyterConnection connection, MessageType<T> type, MessageType<?> reply) {
    ShellHandler<T> own = connection.getHandler(type);
    connection.setHandler(
        type,
        (env, request) ->
            answer(
                env,
                reply,
                request,
                content -> {
                  Exchange exchange = new Exchange(env, false);
                  own.handle(exchange, request);
                  return withStatus(exchange.heldReply().orElseThrow());
                }));
  }

  private static <T> void answer(
      ShellReplyEnvironment env, MessageType<?> type, Message<T> request, Function<T, Object> how) {
    env.setBusyDeferIdle();
    Object content;
    try {
      if (!type.equals(MessageType.KERNEL_INFO_REPLY)) {
        HeadStart.awaitCompiler();
      }
      content = how.apply(request.getContent());
    } catch (RuntimeException | Error failure) {
      content = Replies.error(failure.getClass().getSimpleName(), failure.toString());
    }
    Replies.send(env, type, content);
  }

  private Object inspection(InspectRequest request) {
    String code = request.getCode();
    int characters = code.codePointCount(0, code.length()); // Jupyter counts whole characters
    int cursor =
        code.offsetByCodePoints(0, Math.max(0, Math.min(request.getCursorPos(), characters)));
    Map<String, Object> data = new HashMap<>();
    Map<String, Object> metadata = new HashMap<>();
    inspector.apply(code, cursor).ifPresent(found -> found.copyTo(data::put, metadata::put));
    return Map.of("status", "ok", "found", !data.isEmpty(), "data", data, "metadata", metadata);
  }

  /** Two of JJava's replies lack the status that every reply must have. */
  private static Object withStatus(Object reply) {
    if (reply instanceof KernelInfoReply info) {
      return Map.of(
          "status", "ok",
          "protocol_version", info.getProtocolVersion(),
          "implementation", info.getImplementationName(),
          "implementation_version", info.getImplementationVersion(),
          "language_info", info.getLangInfo(),
          "banner", info.getBanner(),
          "help_links", info.getHelpLinks());
    } else if (reply instanceof HistoryReply history) {
      List<?> entries = history.getHistory().stream().map(Requests::tuple).toList();
      return Map.of("status", "ok", "history", entries);
    }
    return reply;
  }

  private static List<Object> tuple(HistoryEntry cell) {
    Object text = cell.hasOutput() ? Arrays.asList(cell.getInput(), null) : cell.getInput();
    return List.of(cell.getSession(), cell.getCellNumber(), text);
  }

  /** The kernel's help links, which JJava reads for each reply with the kernel's info. */
  private final class Tripwire extends AbstractList<Object> {
    private final List<?> links;

    Tripwire(List<?> links) {
      this.links = links;
    }

    @Override
    public Object get(int index) {
      return links.get(index);
    }

    @Override
    public int size() {
      takeOver();
      return links.size();
    }
  }
}
