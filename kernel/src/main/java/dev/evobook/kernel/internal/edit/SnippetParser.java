package dev.evobook.kernel.internal.edit;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.Set;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** Parses a snippet with the JDK's own parser. What does not parse uses no names. */
final class SnippetParser {
  private static final List<String> OPTIONS =
      List.of("-proc:none", "--enable-preview", "-source", "" + Runtime.version().feature());

  private final JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
  private final JavaFileManager files = withoutClassPath(compiler);
  private String lastSource = "";
  private Usage lastUsage = new Usage();

  /** Each parse would otherwise open every jar, to look for the compiler's plug-ins. */
  private static JavaFileManager withoutClassPath(JavaCompiler compiler) {
    StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null);
    try {
      files.setLocation(StandardLocation.CLASS_PATH, List.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }

  Usage usage(String source) {
    if (!source.equals(lastSource)) { // each is asked for before it runs, and again after
      lastSource = source;
      lastUsage = UsageScanner.of(trees(source), Set.of());
    }
    return lastUsage;
  }

  /** Whether the source is a statement or a declaration that lacks nothing. */
  boolean isWhole(String source) {
    return !members("void f() {" + source + "\n}").isEmpty() || !members(source).isEmpty();
  }

  private List<? extends Tree> trees(String source) {
    List<? extends Tree> statements = members("void f() {" + source + "\n;}");
    if (statements.size() == 1 && statements.get(0) instanceof MethodTree method) {
      return method.getBody().getStatements();
    }
    List<? extends Tree> declarations = members(source + "\n;");
    return declarations.isEmpty() ? members("Object $ = " + source + "\n;") : declarations;
  }

  private List<? extends Tree> members(String body) {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("cell:/Cell.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return "class Cell {" + body + "}";
          }
        };
    var errors = new DiagnosticCollector<JavaFileObject>();
    var task = (JavacTask) compiler.getTask(null, files, errors, OPTIONS, null, List.of(file));
    try {
      List<? extends Tree> types = task.parse().iterator().next().getTypeDecls();
      boolean valid =
          errors.getDiagnostics().stream().noneMatch(d -> d.getKind() == Diagnostic.Kind.ERROR);
      return valid && types.get(0) instanceof ClassTree cell ? cell.getMembers() : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
