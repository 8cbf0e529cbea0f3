package dev.evobook.internal.store;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.array.Backend;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.memory.Arena;
import dev.evobook.internal.memory.Callbacks;
import dev.evobook.internal.memory.Reclaimer;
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
    DataType dataType,
    Backend backend,
    Arena arena) {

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

  /** A copy for a user, in the problem's data type and on its device, freed when dropped. */
  public NDArray handOut(Matrix matrix, long... shape) {
    return Callbacks.call(
        () ->
            Reclaimer.adopt(
                matrix
                    .toType(dataType)
                    .toArray(arena.manager(), arena.device(), new Shape(shape))));
  }

  /** How solutions of the other schema differ, or null if they can be mixed with this one's. */
  public @Nullable String differenceFrom(Schema other) {
    // An arena belongs to one schema, and comparing a million names at every step would be slow.
    if (other.arena.equals(arena)) {
      return null;
    } else if (length() != other.length()) {
      return "lengths " + length() + " and " + other.length();
    } else if (dataType != other.dataType) {
      return "data types " + dataType.name() + " and " + other.dataType.name();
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
        dataType,
        backend,
        new Arena(arena.device()));
  }
}
