package dev.evobook.status;

import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.history.StepSnapshot;
import dev.evobook.internal.history.Tensor;
import dev.evobook.internal.support.Text;

/**
 * The population and the status's arrays at one step. A large population is thinned to evenly
 * spaced solutions and the best, and to its first 100 variables; large arrays are left out.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.run(20);
 * snes.history().snapshots().get(0).values();
 * }</pre>
 */
public final class Snapshot {
  private final StepSnapshot frame;

  Snapshot(StepSnapshot frame) {
    this.frame = frame;
  }

  /** The step, counted from 1. */
  public long step() {
    return frame.step();
  }

  /** The evaluations up to and including this step. */
  public long evaluations() {
    return frame.evaluations();
  }

  /** The population's size before thinning. */
  public int populationSize() {
    return frame.populationSize();
  }

  /** The kept solutions' values. */
  public double[][] values() {
    return frame.values().toRows();
  }

  /** The kept solutions' evals. */
  public double[][] evals() {
    return frame.evals().toRows();
  }

  /** The kept solutions' violations of each declared constraint. */
  public double[][] violations() {
    return frame.violations().toRows();
  }

  /** Whether the status's array of that key was kept. */
  public boolean has(String key) {
    return frame.arrays().values().containsKey(key);
  }

  /**
   * A row-major copy of a kept array.
   *
   * @throws IllegalArgumentException if the key is unknown
   */
  public double[] vector(String key) {
    return tensor(key).values().toDoubles();
  }

  /**
   * The shape of a kept array.
   *
   * @throws IllegalArgumentException if the key is unknown
   */
  public int[] shape(String key) {
    return tensor(key).shape();
  }

  @Override
  public String toString() {
    return "Snapshot of step "
        + step()
        + ": "
        + frame.values().rows()
        + " of "
        + Text.count(populationSize(), "solution");
  }

  private Tensor tensor(String key) {
    if (frame.arrays().values().get(key) instanceof Tensor tensor) {
      return tensor;
    }
    throw StatusEntries.unknownKey(key, frame.arrays().values().keySet());
  }
}
