package dev.evobook.neuro;

import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import java.util.stream.IntStream;

/**
 * The actions of an {@link Environment}, and how a network's outputs become one.
 *
 * <pre>{@code
 * ActionSpace.discrete(3).action(0.1, 0.7, 0.2); // the choice 1
 * }</pre>
 */
public final class ActionSpace {
  private final int outputs;
  private final double[] lower;
  private final double[] upper;

  private ActionSpace(int outputs, double[] lower, double[] upper) {
    this.outputs = outputs;
    this.lower = lower;
    this.upper = upper;
  }

  /**
   * One of several choices: the action is one number, the index of the largest output.
   *
   * @throws IllegalArgumentException if {@code choices} is below 2
   */
  public static ActionSpace discrete(int choices) {
    return new ActionSpace(
        Checks.atLeast("The number of choices", choices, 2), new double[0], new double[0]);
  }

  /**
   * Real numbers: the action is the outputs, clipped to these bounds.
   *
   * @throws IllegalArgumentException if the bounds do not pair up
   */
  public static ActionSpace continuous(double[] lower, double[] upper) {
    if (lower.length == 0
        || lower.length != upper.length
        || !IntStream.range(0, lower.length).allMatch(i -> lower[i] <= upper[i])) {
      throw new IllegalArgumentException(
          "Each action value needs a lower bound and an upper one that is no smaller, but they are "
              + Text.preview(lower)
              + " and "
              + Text.preview(upper)
              + ".");
    }
    return new ActionSpace(lower.length, lower.clone(), upper.clone());
  }

  /**
   * The action for a network's outputs.
   *
   * @throws IllegalArgumentException if the number of outputs does not fit
   */
  public double[] action(double... networkOutputs) {
    if (networkOutputs.length != outputs) {
      throw new IllegalArgumentException(
          "The actions need "
              + Text.count(outputs, "output")
              + ", but got "
              + networkOutputs.length
              + ".");
    }
    if (isDiscrete()) {
      int chosen = 0;
      for (int i = 1; i < outputs; i++) {
        chosen = networkOutputs[i] > networkOutputs[chosen] ? i : chosen;
      }
      return new double[] {chosen};
    }
    double[] action = new double[outputs];
    for (int i = 0; i < outputs; i++) {
      action[i] = Math.max(lower[i], Math.min(upper[i], networkOutputs[i]));
    }
    return action;
  }

  @Override
  public String toString() {
    return isDiscrete()
        ? "one of " + outputs + " choices"
        : "from " + Text.preview(lower) + " to " + Text.preview(upper);
  }

  int outputs() {
    return outputs;
  }

  private boolean isDiscrete() {
    return lower.length == 0;
  }
}
