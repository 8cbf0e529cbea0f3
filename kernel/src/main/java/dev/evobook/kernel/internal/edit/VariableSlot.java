package dev.evobook.kernel.internal.edit;

import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import jdk.jshell.Snippet;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/**
 * The static field in which JShell keeps a variable. Code is tied to the slot that it was compiled
 * against; declaring the variable again usually makes a new one.
 */
record VariableSlot(String className, String fieldName) {
  /** Null in a host that does not open JShell's package. */
  static @Nullable VariableSlot of(VarSnippet variable) {
    String className = classOf(variable);
    return className == null ? null : new VariableSlot(className, variable.name());
  }

  /** The class that JShell last compiled the snippet into; null in such a host. */
  static @Nullable String classOf(Snippet snippet) {
    try {
      Method className = Snippet.class.getDeclaredMethod("classFullName");
      className.setAccessible(true);
      return (String) className.invoke(snippet);
    } catch (ReflectiveOperationException | InaccessibleObjectException closed) {
      return null;
    }
  }

  @Nullable Object value() {
    try {
      return field().get(null);
    } catch (ReflectiveOperationException | LinkageError neverLoaded) {
      return null;
    }
  }

  /** Does nothing to a primitive. */
  void set(@Nullable Object value) {
    try {
      Field field = field();
      if (!field.getType().isPrimitive()) {
        field.set(null, value);
      }
    } catch (ReflectiveOperationException | LinkageError neverLoaded) {
      // Then it holds nothing.
    }
  }

  private Field field() throws ReflectiveOperationException {
    ClassLoader snippets = Thread.currentThread().getContextClassLoader();
    Field field = Class.forName(className, false, snippets).getDeclaredField(fieldName);
    field.setAccessible(true);
    return field;
  }
}
