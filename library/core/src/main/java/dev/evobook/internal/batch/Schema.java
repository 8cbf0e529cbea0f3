package dev.evobook.internal.batch;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.ranking.Sense;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What all solutions of one problem have in common. */
public record Schema(
    List<String> variableNames,
    List<String> objectiveNames,
    List<String> constraintNames,
    List<Sense> senses,
    Allocator allocator) {

  /** The names x0, x1 and so on, without a string in memory for each of a million variables. */
  public static List<String> numberedVariables(int length) {
    return new AbstractList<>() {
      @Override
      public String get(int index) {
        return "x" + Objects.checkIndex(index, length);
      }

      @Override
      public int size() {
        return length;
      }
    };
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
    return constraintNames.size();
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
    } else if (!constraintNames.equals(other.constraintNames)) {
      return "constraints " + constraintNames + " and " + other.constraintNames;
    } else if (!variableNames.equals(other.variableNames)) {
      return "different variable names";
    }
    return null;
  }

  public Schema withOwnArena() {
    return new Schema(
        variableNames,
        objectiveNames,
        constraintNames,
        senses,
        Allocator.on(allocator.arena().device(), dataType(), backend()));
  }
}
