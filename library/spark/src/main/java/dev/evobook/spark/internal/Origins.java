package dev.evobook.spark.internal;

import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Sorts classes by how an executor gets them. The user's own (a notebook's, those in folders, and
 * those of the jar that has the function) travel as bytecode, with their static fields. Other
 * libraries travel as jars. The JDK, Spark and Evobook are there already.
 */
final class Origins {
  private static final String SNIPPET = "REPL\\.\\$JShell\\$\\d+[A-Z]*";

  private enum Kind {
    PROVIDED,
    JAR,
    LOOSE
  }

  private record Origin(Kind kind, @Nullable Path jar) {}

  private static final ClassValue<Origin> KNOWN =
      new ClassValue<>() {
        @Override
        protected Origin computeValue(Class<?> type) {
          CodeSource source = type.getProtectionDomain().getCodeSource();
          Optional<Path> place =
              Optional.ofNullable(source).map(CodeSource::getLocation).flatMap(Runtimes::toPath);
          if (type.getClassLoader() == null
              || type.isArray()
              || type.isHidden()
              || Proxy.isProxyClass(type)
              || (type.getModule().isNamed() && place.isEmpty())
              || type.getName().matches("(org\\.apache\\.spark|org\\.slf4j|scala)\\..*")
              || place.filter(Runtimes::includes).isPresent()) {
            return new Origin(Kind.PROVIDED, null);
          }
          return place
              .filter(path -> path.toString().endsWith(".jar"))
              .map(jar -> new Origin(Kind.JAR, jar))
              .orElseGet(() -> new Origin(Kind.LOOSE, null));
        }
      };

  private @Nullable Origin home;

  /** The first function that is not Evobook's says which jar, if any, is the user's own. */
  void noteFunction(Class<?> type) {
    if (home == null && KNOWN.get(type).kind() != Kind.PROVIDED) {
      home = KNOWN.get(type);
    }
  }

  boolean isOwn(Class<?> type) {
    Origin origin = KNOWN.get(type);
    return origin.kind() == Kind.LOOSE || origin.equals(home);
  }

  static Optional<Path> jarOf(Class<?> type) {
    return Optional.ofNullable(KNOWN.get(type).jar());
  }

  /** JShell keeps each variable as a static field of a class that it makes for the snippet. */
  static boolean isNotebookVariable(Field field) {
    return field.getDeclaringClass().getName().matches(SNIPPET);
  }

  static String nameOf(Class<?> type) {
    String name = type.getName().replaceFirst(SNIPPET + "\\$", "");
    return name.substring(name.lastIndexOf('.') + 1);
  }

  static String nameOf(Field field) {
    return isNotebookVariable(field)
        ? "the variable `" + field.getName() + "`"
        : "the static field `" + nameOf(field.getDeclaringClass()) + "." + field.getName() + "`";
  }
}
