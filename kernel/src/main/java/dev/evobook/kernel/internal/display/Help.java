package dev.evobook.kernel.internal.display;

import dev.evobook.kernel.internal.Catalog;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The pages of {@code help(...)}, read from the classes themselves. */
public final class Help {
  private Help() {}

  /** The searchers with the names of their options. */
  public static Bundle overview() {
    TextTable grid =
        new TextTable(
                "Make a searcher with Snes.on(problem).build(), and watch it with"
                    + " live(searcher).run(200). help(Snes.class) explains its options.",
                List.of("searcher", "options"))
            .asProse();
    for (String name : Catalog.classNames()) {
      Class<?> type = load(name);
      if (Searcher.class.isAssignableFrom(type) && builderOf(type).isPresent()) {
        Stream<String> names = options(type).stream().map(Method::getName).distinct();
        grid.add(List.of(type.getSimpleName(), names.collect(Collectors.joining(", "))));
      }
    }
    return grid.bundle();
  }

  /** The options of a class that has them, and otherwise its methods. */
  public static Bundle on(Class<?> type) {
    List<Method> options = options(type);
    if (options.isEmpty()) {
      return methods(type);
    }
    String caption =
        builderOf(type).isPresent()
            ? type.getSimpleName() + ".on(problem), then any of these, then build()"
            : "Options of " + plain(type.getName());
    TextTable grid = new TextTable(caption, List.of("option", "what it is", "default")).asProse();
    for (Method method : options) {
      Option option = method.getAnnotation(Option.class);
      grid.add(List.of(signature(method), option.value(), option.byDefault()));
    }
    return grid.bundle();
  }

  private static Bundle methods(Class<?> type) {
    TextTable grid =
        new TextTable("Methods of " + type.getName(), List.of("method", "returns")).asProse();
    for (Method method : sorted(type).filter(m -> !m.isBridge()).toList()) {
      String prefix = Modifier.isStatic(method.getModifiers()) ? type.getSimpleName() + "." : "";
      String returns = plain(method.getGenericReturnType().getTypeName());
      grid.add(List.of(prefix + signature(method), returns));
    }
    return grid.bundle();
  }

  private static List<Method> options(Class<?> type) {
    // A public builder inherits the options of a hidden one as bridge methods, so those count.
    var bySignature = new LinkedHashMap<String, Method>();
    sorted(builderOf(type).orElse(type))
        .filter(method -> method.isAnnotationPresent(Option.class))
        .forEach(m -> bySignature.putIfAbsent(m.getName() + List.of(m.getParameterTypes()), m));
    return List.copyOf(bySignature.values());
  }

  private static Optional<Class<?>> builderOf(Class<?> type) {
    return Arrays.stream(type.getMethods())
        .filter(method -> method.getName().equals("on") && Modifier.isStatic(method.getModifiers()))
        .findFirst()
        .map(Method::getReturnType);
  }

  private static Stream<Method> sorted(Class<?> type) {
    return Arrays.stream(type.getMethods())
        .filter(method -> method.getDeclaringClass() != Object.class)
        .sorted(Comparator.comparing(Help::signature));
  }

  private static String signature(Method method) {
    return Arrays.stream(method.getParameters())
        .map(Help::parameter)
        .collect(Collectors.joining(", ", method.getName() + "(", ")"));
  }

  private static String parameter(Parameter parameter) {
    String type = plain(parameter.getParameterizedType().getTypeName());
    return (parameter.isVarArgs() ? type.replaceFirst("\\[]$", "...") : type)
        + (parameter.isNamePresent() ? " " + parameter.getName() : "");
  }

  private static String plain(String typeName) {
    return typeName.replaceAll("\\b[a-z]\\w*\\.", "").replace('$', '.');
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, Help.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
