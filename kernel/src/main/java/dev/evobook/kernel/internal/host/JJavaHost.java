package dev.evobook.kernel.internal.host;

import dev.evobook.kernel.internal.Reflect;
import dev.evobook.kernel.internal.cell.CellRunner;
import dev.evobook.kernel.internal.display.Bundle;
import dev.evobook.kernel.internal.display.Tooltips;
import dev.evobook.kernel.internal.edit.CellSplitter;
import dev.evobook.kernel.internal.edit.Tokens;
import java.awt.image.RenderedImage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import jdk.jshell.JShell;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.magic.MagicTranspiler;
import org.dflib.jjava.jupyter.kernel.magic.MagicsResolver;
import org.dflib.jjava.jupyter.messages.publish.PublishExecuteResult;
import org.jspecify.annotations.Nullable;

/**
 * The adapter for JJava. It is compiled against 1.0-a6 and runs on 1.0a8, which is not binary
 * compatible, so only the end-to-end tests can tell whether a call here works.
 */
final class JJavaHost implements Host {
  /** If we come first, these join ours. JJava would compile them one by one. */
  private static final List<String> JJAVAS_IMPORTS =
      List.of(
          "java.util.*",
          "java.io.*",
          "java.math.*",
          "java.net.*",
          "java.time.*",
          "java.util.concurrent.*",
          "java.util.prefs.*",
          "java.util.regex.*",
          "static org.dflib.jjava.jupyter.kernel.BaseNotebookStatics.*",
          "static org.dflib.jjava.kernel.JavaNotebookStatics.*");

  private final BaseKernel kernel;
  private final CellRunner cells;
  private final Executions executions;
  private final Requests requests;

  JJavaHost(BaseKernel kernel) {
    this.kernel = kernel;
    this.cells = new CellRunner(shell(), this::evaluate, "jjava-exec-");
    this.executions = new Executions(kernel, this::formsOf, cells::flush);
    this.requests = new Requests(kernel, executions, new Tooltips(shell())::at);
  }

  void install() {
    LazyJars.installIn(shell());
    PatientLoader.installIn(shell());
    List<String> joined = shell().imports().findAny().isEmpty() ? JJAVAS_IMPORTS : List.of();
    HeadStart.beforeCells(shell(), () -> Setup.addImports(shell(), joined));
    Setup.addViews(this);
    // display(x) renders x first, which is the moment to send what was printed before it.
    for (Class<?> type : List.of(Object.class, CharSequence.class, RenderedImage.class)) {
      kernel.getRenderer().createRegistration(type).register((any, context) -> cells.flush());
    }
    requests.install();
    Runtime.getRuntime().addShutdownHook(new Thread(executions::reportExit));
    MagicsResolver magics = (MagicsResolver) Reflect.get(kernel, "magicsResolver");
    Reflect.set(kernel, "magicsResolver", new CellInterceptor(magics));
  }

  @Override
  public JShell shell() {
    return (JShell) Reflect.get(kernel, "jShell");
  }

  @Override
  public int cellNumber() {
    return executions.cellNumber();
  }

  private @Nullable Object evaluate(CellSplitter.Part part) {
    // JJava's eval would split the source again; it is left to complete an open end, or refuse it.
    String method = part.closed() ? "evalSingle" : "eval";
    return Reflect.call(Reflect.get(kernel, "evaluator"), method, shell(), part.source());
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
    ((ShellReplyEnvironment) Reflect.get(kernel.getIO().display, "env"))
        .publish(new PublishExecuteResult(cellNumber(), render(result)));
  }

  private DisplayData render(Object result) {
    return result instanceof DisplayData ready ? ready : kernel.getRenderer().render(result);
  }

  private Map<String, Object> formsOf(String expression) {
    Map<String, Object> forms = new HashMap<>();
    cells.run(
        expression,
        cellNumber(),
        result ->
            ((Map<?, ?>) Reflect.get(render(result), "data"))
                .forEach((type, form) -> forms.put(type.toString(), form)));
    return forms;
  }

  /**
   * JJava has no hook around a cell, but it hands each cell's source to its magics resolver first.
   * This one runs the cell there and then, and leaves JJava nothing to evaluate.
   */
  private final class CellInterceptor extends MagicsResolver {
    private static final char HIDDEN_PERCENT = 0xFDD0; // Unicode keeps it out of any text

    private final MagicsResolver magics;

    CellInterceptor(MagicsResolver magics) {
      super("%", "%%", new MagicTranspiler());
      this.magics = magics;
    }

    @Override
    public String resolve(String source) {
      String java = resolveOutsideTextBlocks(source);
      // Start-up scripts, %load and eval(...) come here too, but on other threads.
      if (!Thread.currentThread().getName().startsWith("Shell-")) {
        if (source.equals(Imports.statements(JJAVAS_IMPORTS))) {
          return "";
        }
        HeadStart.awaitCompiler();
        return cells.runAllButLast(java);
      }
      requests.takeOver(); // for a client that never asked for the kernel's info
      try {
        HeadStart.beforeCell(java);
        if (requests.isInterrupted()) {
          throw cells.interrupted();
        }
        cells.run(java, cellNumber(), JJavaHost.this::publishResult);
      } finally {
        HeadStart.afterCell();
      }
      return "";
    }

    /** JJava would take a line of a text block that starts with % for a magic. */
    private String resolveOutsideTextBlocks(String source) {
      if (source.startsWith("%%") || source.indexOf(HIDDEN_PERCENT) >= 0) {
        return magics.resolve(source);
      }
      StringBuilder hidden = new StringBuilder(source);
      Tokens.of(source).stream()
          .filter(token -> token.group().startsWith("\"\"\""))
          .forEach(t -> hidden.replace(t.start(), t.end(), t.group().replace('%', HIDDEN_PERCENT)));
      return magics.resolve(hidden.toString()).replace(HIDDEN_PERCENT, '%');
    }
  }
}
