package dev.evobook.kernel.internal.display;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.DocTrees;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Evobook's Javadoc as plain text, read from the sources that the kernel's jar carries. */
final class Javadocs {
  private static final String SOURCES = "/META-INF/evobook/sources/";

  /** By top-level class, and then by nested class or method. */
  private static final Map<String, Map<String, String>> COMMENTS = new ConcurrentHashMap<>();

  private Javadocs() {}

  /** The class's comment, or "". */
  static String of(Class<?> type) {
    return commentsAround(type).getOrDefault(type.getSimpleName(), "");
  }

  /** The method's comment, or that of the method which it overrides, or "". */
  static String of(Method method) {
    Stream<String> types = Arrays.stream(method.getParameterTypes()).map(Class::getSimpleName);
    return of(method.getDeclaringClass(), method.getName(), types.toList());
  }

  /** The same, for parameter types that are written in any way. */
  static String of(Class<?> type, String method, List<String> parameterTypes) {
    String own = commentsAround(type).get(key(type.getSimpleName(), method, parameterTypes));
    return own != null
        ? own
        : Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
            .map(parent -> of(parent, method, parameterTypes))
            .filter(comment -> !comment.isEmpty())
            .findFirst()
            .orElse("");
  }

  /** A type or a signature without its packages. */
  static String plain(String qualified) {
    return qualified.replaceAll("\\b(?:[a-z]\\w*\\.)+(?=[A-Z])", "").replace('$', '.');
  }

  private static Map<String, String> commentsAround(Class<?> type) {
    return COMMENTS.computeIfAbsent(type.getNestHost().getName(), Javadocs::read);
  }

  private static Map<String, String> read(String className) {
    String resource = SOURCES + className.replace('.', '/') + ".java";
    try (InputStream stream = Javadocs.class.getResourceAsStream(resource)) {
      Map<String, String> comments = new HashMap<>();
      if (stream != null) {
        JavacTask task = parser(new String(stream.readAllBytes(), UTF_8));
        CompilationUnitTree unit = task.parse().iterator().next();
        for (Tree type : unit.getTypeDecls()) {
          collect(DocTrees.instance(task), new TreePath(new TreePath(unit), type), "", comments);
        }
      }
      return comments;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static JavacTask parser(String source) {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("source:/Source.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }
        };
    return (JavacTask)
        ToolProvider.getSystemJavaCompiler()
            .getTask(
                null,
                null,
                new DiagnosticCollector<>(),
                List.of("-proc:none"),
                null,
                List.of(file));
  }

  private static void collect(
      DocTrees trees, TreePath path, String owner, Map<String, String> comments) {
    String comment = trees.getDocComment(path);
    if (path.getLeaf() instanceof ClassTree type) {
      String name = type.getSimpleName().toString();
      comments.put(name, JavadocText.of(Objects.requireNonNullElse(comment, "")));
      type.getMembers().forEach(m -> collect(trees, new TreePath(path, m), name, comments));
    } else if (path.getLeaf() instanceof MethodTree method && comment != null) {
      List<String> types = method.getParameters().stream().map(p -> "" + p.getType()).toList();
      comments.put(key(owner, method.getName().toString(), types), JavadocText.of(comment));
    }
  }

  /** Source, reflection and JShell each write a type their own way, so only its name is kept. */
  private static String key(String owner, String method, List<String> parameterTypes) {
    return owner
        + "."
        + method
        + parameterTypes.stream()
            .map(type -> type.replaceAll("<.*>", "").replace("...", "[]"))
            .map(type -> type.replaceAll(".*[. ]", "").replaceAll("^[A-Z]\\b", "Object"))
            .toList();
  }
}
