package dev.evobook.kernel.internal.host;

import dev.evobook.kernel.internal.Reflect;
import java.util.Optional;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.channels.StdinChannel;
import org.dflib.jjava.jupyter.messages.Message;
import org.jspecify.annotations.Nullable;

/**
 * What JJava's handler gets in place of a request's own channels. It holds the reply back, leaves
 * the busy and idle status to the caller, and publishes nothing for a silent request.
 */
final class Exchange extends ShellReplyEnvironment {
  private final boolean silent;
  private @Nullable Object reply;

  Exchange(ShellReplyEnvironment real, boolean silent) {
    super(
        (ShellChannel) real.getShell(),
        (StdinChannel) Reflect.get(real, "stdin"),
        real.getIopub(),
        real.getContext());
    this.silent = silent;
  }

  /** The content of the reply, if there was one. */
  Optional<Object> heldReply() {
    return Optional.ofNullable(reply);
  }

  @Override
  public void setBusyDeferIdle() {}

  @Override
  public ShellReplyEnvironment defer() {
    return this;
  }

  @Override
  public void publish(Message<?> message) {
    if (!silent) {
      super.publish(message);
    }
  }

  @Override
  public void reply(Message<?> message) {
    reply = message.getContent();
  }
}
