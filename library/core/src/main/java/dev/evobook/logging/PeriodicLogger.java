package dev.evobook.logging;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.search.Searcher;
import dev.evobook.search.StepLogger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A logger that acts at every step whose number is a multiple of its frequency. */
abstract class PeriodicLogger implements StepLogger {
  private final String name;
  private final int frequency;

  PeriodicLogger(String name, int frequency) {
    this.name = Checks.present("A logger's name", name);
    this.frequency = Checks.atLeast("A logger's frequency", frequency, 1);
  }

  abstract void record(Searcher searcher);

  @Override
  public String name() {
    return name;
  }

  @Override
  public void log(Searcher searcher) {
    if ((long) searcher.status().number("iter") % frequency == 0) {
      record(searcher);
    }
  }

  @Override
  public String toString() {
    return getClass().getSimpleName() + " \"" + name + "\", every " + Text.count(frequency, "step");
  }

  /** A value on one line. */
  static String show(@Nullable Object value) {
    if (value instanceof NDArray array) {
      double[] numbers = Shapes.flatten(array);
      return show(numbers.length == 1 ? (Object) numbers[0] : numbers);
    }
    return value instanceof Double number
        ? Text.number(number)
        : value instanceof double[] numbers ? Arrays.toString(numbers) : String.valueOf(value);
  }
}
