package dev.evobook.kernel.internal.host;

import org.dflib.jjava.jupyter.Extension;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.jspecify.annotations.Nullable;

/** Found by JJava as soon as this jar is on the notebook's class path. */
public final class JJavaExtension implements Extension {
  /** Called by the service loader. */
  public JJavaExtension() {}

  @Override
  public void install(BaseKernel kernel) {
    endWithJupyter();
    new JJavaHost(kernel).install();
  }

  /** A kernel whose server or launcher was killed would hold its memory until the next boot. */
  private static void endWithJupyter() {
    endWith(System.getenv("EVOBOOK_LAUNCHER_PID"));
    if (!System.getProperty("os.name").startsWith("Win")) { // there it is a handle, not an id
      endWith(System.getenv("JPY_PARENT_PID"));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private static void endWith(@Nullable String id) {
    if (id != null && id.matches("\\d+")) {
      // An id that cannot be seen may be of another container, so it is not taken for ended.
      ProcessHandle.of(Long.parseLong(id))
          .ifPresent(process -> process.onExit().thenRun(() -> System.exit(1)));
    }
  }
}
