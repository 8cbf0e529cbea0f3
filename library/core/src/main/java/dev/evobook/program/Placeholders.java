package dev.evobook.program;

import com.google.gson.JsonPrimitive;
import dev.evobook.internal.call.SetupMistake;
import dev.evobook.problem.Fitness;
import dev.evobook.solution.Solution;
import dev.evobook.variable.Variable;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.IllegalFormatException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts one solution's values into templates. Braces around anything but a name are left alone. */
final class Placeholders {
  private static final Pattern BRACES =
      Pattern.compile("\\{\\{([^{}\\n]+)}}|(?<!\\$)\\{([^{}\\n]+?)(?::(%[^{}\\n]+))?}");
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

  private final Solution solution;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>();
  private @Nullable Integer seed;

  Placeholders(Solution solution) {
    this.solution = solution;
    solution.toBatch().variables().forEach(variable -> variables.put(variable.name(), variable));
  }

  /** {@code place} names the template in a message. */
  String fill(String template, String place) {
    return BRACES
        .matcher(template)
        .replaceAll(match -> Matcher.quoteReplacement(replacement(match, place)));
  }

  /** The variables that no template has asked for so far. */
  List<String> unused() {
    return variables.keySet().stream().filter(name -> !used.contains(name)).toList();
  }

  private String replacement(MatchResult match, String place) {
    String escaped = match.group(1);
    String name = escaped != null ? escaped : match.group(2);
    if (!variables.containsKey(name) && !WORD.matcher(name).matches()) {
      return match.group();
    } else if (escaped != null) {
      return "{" + escaped + "}";
    }
    Object value = valueOf(name, place);
    String format = match.group(3);
    try {
      return format == null ? text(value) : formatted(format, value);
    } catch (IllegalFormatException e) {
      throw new SetupMistake(
          match.group()
              + " in "
              + place
              + " cannot format "
              + text(value)
              + ". Use %f, %e or %g for a number, %d for an integer and %s for a choice");
    }
  }

  private Object valueOf(String name, String place) {
    Variable variable = variables.get(name);
    if (variable != null) {
      return valueOf(variable);
    } else if (name.equals("json")) {
      StringJoiner json = new StringJoiner(", ", "{", "}");
      for (Variable each : variables.values()) {
        Object value = valueOf(each);
        String written = value instanceof String choice ? quoted(choice) : text(value);
        json.add(quoted(each.name()) + ": " + written);
      }
      return json.toString();
    } else if (name.equals("seed")) {
      return seed();
    }
    throw new SetupMistake(
        "{"
            + name
            + "} in "
            + place
            + " is none of the variables ("
            + String.join(", ", variables.keySet())
            + "), nor {json} or {seed}. If the braces are meant for the program, write {{"
            + name
            + "}}");
  }

  private Object valueOf(Variable variable) {
    used.add(variable.name());
    double value = solution.value(variable.name());
    boolean isWhole = variable.step() > 0 && variable.step() % 1 == 0 && value % 1 == 0;
    if (variable.kind() == Variable.Kind.CHOICE) {
      return variable.format(value);
    }
    return isWhole ? (Object) (long) value : (Object) value;
  }

  private long seed() {
    if (seed == null) {
      try {
        seed = Fitness.random().nextInt(1, Integer.MAX_VALUE);
      } catch (IllegalStateException outsideAnEvaluation) {
        seed = 1;
      }
    }
    return seed;
  }

  private static String formatted(String format, Object value) {
    boolean wantsFraction = format.matches("%[-+ 0#,(\\d.]*[feEgG].*");
    return String.format(
        Locale.ROOT,
        format,
        wantsFraction && value instanceof Long whole ? (Object) whole.doubleValue() : value);
  }

  /** Exact, and with no exponent where that is short: option parsers mistake -1E-5 for a flag. */
  private static String text(Object value) {
    if (value instanceof Double real && Math.abs(real) > 1e-20 && Math.abs(real) < 1e20) {
      String plain = BigDecimal.valueOf(real).stripTrailingZeros().toPlainString();
      return plain.contains(".") ? plain : plain + ".0";
    }
    return value.toString();
  }

  private static String quoted(String text) {
    return new JsonPrimitive(text).toString();
  }
}
