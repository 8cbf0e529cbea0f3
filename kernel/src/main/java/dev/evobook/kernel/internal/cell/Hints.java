package dev.evobook.kernel.internal.cell;

import dev.evobook.kernel.internal.Catalog;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Advice for the compile errors that a first search runs into. */
final class Hints {
  private static final String ARRAY = "ai\\.djl\\.ndarray\\.NDArray";
  private static final String BUILDER = "(dev\\.evobook\\.[\\w.]*Builder)(<\\S*>)?";
  private static final String BUILD = "That is a builder. Call .build() on it first.";
  private static final Pattern MISSING_IN_BUILDER =
      Pattern.compile("(?s)symbol: +method (\\w+)\\(.*location:.* " + BUILDER);

  private record Rule(Pattern message, String advice) {
    Rule(String advice, String... messages) {
      this(Pattern.compile(String.join("|", messages), Pattern.DOTALL), advice);
    }
  }

  private static final List<Rule> RULES =
      List.of(
          new Rule(
              "A fitness lambda takes an NDArray and returns one, as in x -> x.square().sum(). To"
                  + " work on a double[], wrap it: Fitness.plain(x -> x[0] * x[0]).",
              "array required, but " + ARRAY,
              ARRAY + " cannot be converted to double\\[]",
              "bad return type in .*(double|float|int|long)\\S* cannot be converted to " + ARRAY,
              "variable length.*of type " + ARRAY,
              "for-each not applicable.*found: +" + ARRAY),
          new Rule(
              "Java has no operators for an NDArray: write a.add(b), sub, mul or div, or work on a"
                  + " double[] with Fitness.plain.",
              "bad operand type.*" + ARRAY),
          new Rule(
              "Fitness.plain gives a double[]. Leave it out to work on an NDArray.",
              "method (sum|square|mul|add|sub|pow|abs|mean|get)\\(.*of type double\\[]"),
          new Rule(
              "Fitness.plain returns one number. For several objectives, use Fitness.plainVector.",
              "bad return type in .*double\\[] cannot be converted to double"),
          new Rule(
              "A notebook compiles each type alone. Declare a sealed type and its subtypes inside one"
                  + " class or interface.",
              "non-sealed modifier not allowed",
              "sealed class must have subclasses"),
          new Rule(
              "Problem.minimize gives an NDArray. To read variables by name, use"
                  + " Problem.simulate(s -> Map.of(\"cost\", ...)) and then .minimize(\"cost\").",
              "method (value|integer|choice)\\(.*of type " + ARRAY),
          new Rule(
              "That is a Solution: write s.value(\"name\") or s.value(0).",
              "array required, but dev\\.evobook\\.solution\\.Solution "),
          new Rule(BUILD, BUILDER + " cannot be converted to"));

  private Hints() {}

  /** The advice for one message of the compiler. */
  static Optional<String> on(String message) {
    Matcher missing = MISSING_IN_BUILDER.matcher(message);
    if (missing.find() && productHas(missing.group(2), missing.group(1))) {
      return Optional.of(BUILD);
    }
    return RULES.stream()
        .filter(r -> r.message.matcher(message).find())
        .map(Rule::advice)
        .findFirst();
  }

  /** Whether what the builder builds has that method, so that it is no misspelt option. */
  private static boolean productHas(String builder, String method) {
    return Catalog.find(builder).stream()
        .flatMap(type -> Arrays.stream(type.getMethods()))
        .filter(build -> build.getName().equals("build"))
        .flatMap(build -> Arrays.stream(build.getReturnType().getMethods()))
        .anyMatch(candidate -> candidate.getName().equals(method));
  }
}
