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
  }
}
