package dev.evobook.kernel.internal.host;

import org.dflib.jjava.jupyter.Extension;
import org.dflib.jjava.jupyter.kernel.BaseKernel;

/** Found by JJava as soon as this jar is on the notebook's class path. */
public final class JJavaExtension implements Extension {
  /** Called by the service loader. */
  public JJavaExtension() {}

  @Override
  public void install(BaseKernel kernel) {
    new JJavaHost(kernel).install();
    endWithJupyter();
  }

  /** A kernel whose server was killed would otherwise hold its memory until the next boot. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private static void endWithJupyter() {
    String server = System.getenv("JPY_PARENT_PID");
    if (server != null
        && server.matches("\\d+")
        && !System.getProperty("os.name").startsWith("Win")) {
      // On Windows the variable holds a handle.
      ProcessHandle.of(Long.parseLong(server))
          .ifPresent(process -> process.onExit().thenRun(() -> System.exit(1)));
    }
  }
}
