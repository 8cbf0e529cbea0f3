package dev.evobook.internal.batch;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.support.Text;
import dev.evobook.ranking.Sense;
import dev.evobook.variable.Variable;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What all solutions of one problem have in common. */
public record Schema(
    List<String> variableNames,
    List<Variable> variables,
    List<String> objectiveNames,
    List<ConstraintRule> rules,
    List<Sense> senses,
    Allocator allocator) {
  private static final int MOST_DESCRIBED = 12;

  /** A list whose elements are made on demand, since there may be a million. */
  public static <T> List<T> onDemand(int length, IntFunction<T> element) {
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return element.apply(Objects.checkIndex(index, length));
      }

      @Override
      public int size() {
        return length;
      }
    };
  }

  /** The names x0, x1 and so on. */
  public static List<String> numberedVariables(int length) {
    return onDemand(length, index -> "x" + index);
  }

  public DataType dataType() {
    return allocator.dataType();
  }

  public Backend backend() {
    return allocator.backend();
  }

  public int length() {
    return variableNames.size();
  }

  public int objectives() {
    return senses.size();
  }

  public int constraints() {
    return rules.size();
  }

  public List<String> constraintNames() {
    return rules.stream().map(ConstraintRule::name).toList();
  }

  /** The factor that makes an eval a cost: -1 where higher is better, and otherwise 1. */
  public double sign(int objective) {
    return senses.get(objective) == Sense.MIN ? 1 : -1;
  }

  /** How solutions of the other schema differ, or null if they can be mixed with this one's. */
  public @Nullable String differenceFrom(Schema other) {
    // An allocator belongs to one schema, and comparing a million names at every step would be
    // slow.
    if (other.allocator.equals(allocator)) {
      return null;
    } else if (length() != other.length()) {
      return "lengths " + length() + " and " + other.length();
    } else if (dataType() != other.dataType()) {
      return "data types " + dataType().name() + " and " + other.dataType().name();
    } else if (!senses.equals(other.senses)) {
      return "objectives " + senses + " and " + other.senses;
    } else if (!constraintNames().equals(other.constraintNames())) {
      return "constraints " + constraintNames() + " and " + other.constraintNames();
    } else if (!variableNames.equals(other.variableNames)) {
      return "different variable names";
    }
    for (int i = 0; i < length(); i++) {
      List<String> here = variables.get(i).choices();
      List<String> there = other.variables.get(i).choices();
      if (!here.equals(there)) {
        return "the choices " + here + " and " + there + " for " + variableNames.get(i);
      }
    }
    return null;
  }

  /** The same, but bounds, kinds of variable, objectives' names and limits count too. */
  public @Nullable String exactDifferenceFrom(Schema other) {
    if (length() == other.length() && !variableNames.equals(other.variableNames)) {
      int first =
          IntStream.range(0, length())
              .filter(i -> !variableNames.get(i).equals(other.variableNames.get(i)))
              .findFirst()
              .orElseThrow();
      return "the variables " + variableNames.get(first) + " and " + other.variableNames.get(first);
    }
    String difference = differenceFrom(other);
    if (difference != null) {
      return difference;
    } else if (!objectiveNames.equals(other.objectiveNames)) {
      return "objectives " + objectiveNames + " and " + other.objectiveNames;
    } else if (!rules.equals(other.rules)) {
      return "constraints " + rules + " and " + other.rules;
    }
    for (int i = 0; i < length(); i++) {
      Variable here = variables.get(i);
      Variable there = other.variables.get(i);
      // Adding a unit changes no number, but going from mm to m does.
      boolean unitAdded = here.unit().isEmpty() || there.unit().isEmpty();
      if (!SchemaJson.writeVariables(List.of(unitAdded ? here.unit(there.unit()) : here))
          .equals(SchemaJson.writeVariables(List.of(there)))) {
        return "the variables " + here + " and " + there;
      }
    }
    return null;
  }

  public Schema withOwnArena() {
    return on(Allocator.on(allocator.arena().device(), dataType(), backend()));
  }

  public Schema on(Allocator other) {
    return new Schema(variableNames, variables, objectiveNames, rules, senses, other);
  }

  /** Whether a list of numbers says as much as {@link #describe} would. */
  public boolean isNumbered() {
    return IntStream.range(0, Math.min(length(), MOST_DESCRIBED))
        .allMatch(
            i -> variables.get(i).label().equals("x" + i) && variables.get(i).choices().isEmpty());
  }

  /** A solution in the user's words: names, units and choices. */
  public String describe(double[] values) {
    if (isNumbered()) {
      return "x = " + Text.preview(values);
    }
    int shown = Math.min(values.length, MOST_DESCRIBED);
    return IntStream.range(0, shown)
        .mapToObj(
            i -> {
              Variable variable = variables.get(i);
              return (variable.name() + " = " + variable.format(values[i]) + " " + variable.unit())
                  .strip();
            })
        .collect(Collectors.joining(", ", "", shown < values.length ? ", ..." : ""));
  }
}
