package dev.evobook.neuro;

import ai.djl.ndarray.types.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What a network must take and give, for a factory that is marked {@code @PassInfo}.
 *
 * <pre>{@code
 * NetworkFactory.passInfo(task -> Linear.builder().setUnits(task.actLength()).build());
 * }</pre>
 */
public final class TaskInfo {
  private final Shape obsShape;
  private final @Nullable Shape actShape;

  TaskInfo(Shape obsShape, @Nullable Shape actShape) {
    this.obsShape = obsShape;
    this.actShape = actShape;
  }

  /** The shape of one observation, or of one sample's inputs. */
  public Shape obsShape() {
    return obsShape;
  }

  /** The number of values in one observation, or in one sample's inputs. */
  public int obsLength() {
    return Math.toIntExact(obsShape.size());
  }

  /**
   * The shape of the outputs for one observation or sample.
   *
   * @throws IllegalStateException if the task has no actions
   */
  public Shape actShape() {
    if (actShape == null) {
      throw new IllegalStateException(
          "A NeuroProblem does not know how many outputs you want: write a factory that says so, as in () -> Linear.builder().setUnits(3).build().");
    }
    return actShape;
  }

  /** The number of outputs: one for each action value, discrete choice, target or class. */
  public int actLength() {
    return Math.toIntExact(actShape().size());
  }

  @Override
  public String toString() {
    return "obs_length "
        + obsLength()
        + ", obs_shape "
        + obsShape
        + (actShape == null ? "" : ", act_length " + actLength() + ", act_shape " + actShape);
  }
}
