package dev.evobook.kernel.internal.host;

/** Starts JJava, with a head start for what the first cell will need. */
public final class KernelMain {
  private KernelMain() {}

  /** Takes JJava's arguments. */
  public static void main(String[] arguments) throws ReflectiveOperationException {
    HeadStart.begin();
    Class.forName("org.dflib.jjava.distro.JJava")
        .getMethod("main", String[].class)
        .invoke(null, (Object) arguments);
  }
}
