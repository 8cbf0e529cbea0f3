package dev.evobook.kernel.internal.host;

import dev.evobook.kernel.internal.Reflect;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import jdk.jshell.JShell;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.execution.LoaderDelegate;
import jdk.jshell.spi.ExecutionControl.ClassBytecodes;
import jdk.jshell.spi.ExecutionControl.ClassInstallException;
import jdk.jshell.spi.ExecutionControl.EngineTerminationException;
import jdk.jshell.spi.ExecutionControl.InternalException;
import jdk.jshell.spi.ExecutionControl.NotImplementedException;

/**
 * JJava defines each class as soon as it is compiled. A new form of a sealed type's subtype cannot
 * be defined yet, and the refusal keeps JShell from renewing the rest of the family.
 */
record PatientLoader(LoaderDelegate own) implements LoaderDelegate {
  static void installIn(JShell shell) {
    try {
      Object control = Reflect.get(shell, "executionControl");
      Field loader = DirectExecutionControl.class.getDeclaredField("loaderDelegate");
      loader.setAccessible(true);
      loader.set(control, new PatientLoader((LoaderDelegate) loader.get(control)));
    } catch (ReflectiveOperationException | InaccessibleObjectException notOurLauncher) {
      // Then a sealed family is edited by declaring all of it again.
    }
  }

  @Override
  public void load(ClassBytecodes[] classes)
      throws ClassInstallException, NotImplementedException, EngineTerminationException {
    try {
      own.load(classes);
    } catch (ClassInstallException tooEarly) {
      own.classesRedefined(classes); // It keeps their code, and defines each at its first use.
    }
  }

  @Override
  public void classesRedefined(ClassBytecodes[] classes) {
    own.classesRedefined(classes);
  }

  @Override
  public void addToClasspath(String path) throws EngineTerminationException, InternalException {
    own.addToClasspath(path);
  }

  @Override
  public Class<?> findClass(String name) throws ClassNotFoundException {
    return own.findClass(name);
  }
}
