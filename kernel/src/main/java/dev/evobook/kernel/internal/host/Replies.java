package dev.evobook.kernel.internal.host;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageType;

/** Replies whose content JJava has no class for. */
final class Replies {
  private Replies() {}

  /** The content is anything that can be written as JSON, such as a map. */
  @SuppressWarnings("unchecked")
  static void send(ShellReplyEnvironment env, MessageType<?> type, Object content) {
    env.reply(new Message<>(env.getContext(), (MessageType<Object>) type, content));
  }

  /** The content of a reply that reports a failure. More can be added to it. */
  static Map<String, Object> error(String name, String text) {
    return new HashMap<>(
        Map.of("status", "error", "ename", name, "evalue", text, "traceback", List.of(text)));
  }
}
