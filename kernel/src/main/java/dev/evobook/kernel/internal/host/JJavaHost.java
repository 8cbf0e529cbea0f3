package dev.evobook.kernel.internal.host;

import dev.evobook.kernel.internal.Reflect;
import dev.evobook.kernel.internal.cell.CellRunner;
import dev.evobook.kernel.internal.display.Bundle;
import java.awt.image.RenderedImage;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import jdk.jshell.JShell;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.history.HistoryEntry;
import org.dflib.jjava.jupyter.kernel.history.HistoryManager;
import org.dflib.jjava.jupyter.kernel.magic.MagicTranspiler;
import org.dflib.jjava.jupyter.kernel.magic.MagicsResolver;
import org.dflib.jjava.jupyter.messages.publish.PublishExecuteResult;
import org.jspecify.annotations.Nullable;

/**
 * The adapter for JJava. It is compiled against 1.0-a6 and runs on 1.0a8, which is not binary
 * compatible, so only the end-to-end tests can tell whether a call here works.
 */
final class JJavaHost implements Host {
  private final BaseKernel kernel;
  private final CellRunner cells;

  JJavaHost(BaseKernel kernel) {
    this.kernel = kernel;
    this.cells = new CellRunner(shell(), this::evaluate, "jjava-exec-");
  }

  void install() {
    Setup.install(this);
    // display(x) renders x first, which is the moment to send what was printed before it.
    for (Class<?> type : List.of(Object.class, CharSequence.class, RenderedImage.class)) {
      kernel.getRenderer().createRegistration(type).register((any, context) -> cells.flush());
    }
    Reflect.set(kernel, "historyManager", new NoHistory());
    MagicsResolver magics = (MagicsResolver) Reflect.get(kernel, "magicsResolver");
    Reflect.set(kernel, "magicsResolver", new CellInterceptor(magics));
  }

  @Override
  public JShell shell() {
    return (JShell) Reflect.get(kernel, "jShell");
  }

  @Override
  public int cellNumber() {
    return ((AtomicInteger) Reflect.get(kernel, "executionCount")).get() - 1;
  }

  private @Nullable Object evaluate(String source) {
    Object builder = Objects.requireNonNull(Reflect.call(kernel, "evalBuilder", source));
    return Reflect.call(builder, "eval");
  }

  @Override
  public <T> void register(Class<T> type, Function<T, Bundle> view) {
    kernel
        .getRenderer()
        .createRegistration(type)
        .register(
            (value, context) -> {
              cells.flush();
              DisplayData data = context.getOutputContainer();
              view.apply(value).copyTo(data::putData, data::putMetaData);
            });
  }

  @Override
  public void display(String id, Bundle bundle) {
    cells.flush();
    kernel.display(data(id, bundle));
  }

  @Override
  public void update(String id, Bundle bundle) {
    kernel.getIO().display.updateDisplay(id, data(id, bundle));
  }

  private static DisplayData data(String id, Bundle bundle) {
    DisplayData data = new DisplayData();
    bundle.copyTo(data::putData, data::putMetaData);
    data.putTransientData("display_id", id); // setDisplayId differs between the two versions
    return data;
  }

  private void publishResult(Object result) {
    DisplayData data =
        result instanceof DisplayData ready ? ready : kernel.getRenderer().render(result);
    ((ShellReplyEnvironment) Reflect.get(kernel.getIO().display, "env"))
        .publish(new PublishExecuteResult(cellNumber(), data));
  }

  /** JupyterLab shows the kernel as "Unknown" until its request for the history gets an answer. */
  private static final class NoHistory implements HistoryManager {
    @Override
    public List<HistoryEntry> lookupTail(int length, Set<ResultFlag> flags) {
      return List.of();
    }
  }

  /**
   * JJava has no hook around a cell, but it hands each cell's source to its magics resolver first.
   * This one runs the cell there and then, and leaves JJava nothing to evaluate.
   */
  private final class CellInterceptor extends MagicsResolver {
    private final MagicsResolver magics;

    CellInterceptor(MagicsResolver magics) {
      super("%", "%%", new MagicTranspiler());
      this.magics = magics;
    }

    @Override
    public String resolve(String source) {
      String java = magics.resolve(source);
      // Start-up scripts, %load and eval(...) come here too, but on other threads.
      if (!Thread.currentThread().getName().startsWith("Shell-")) {
        return java;
      }
      cells.run(java, cellNumber(), JJavaHost.this::publishResult);
      return "";
    }
  }
}
