package dev.evobook.internal.local;

import dev.evobook.internal.checkpoint.State;
import java.util.Arrays;

/** An evaluated solution. Nothing changes its arrays. */
final class Point {
  static final Point NONE = new Point(new double[0], new double[] {Double.NaN}, 0);

  final double[] x;

  /** The cost, then the limits, which are met at 0 or below, and then the residuals. */
  final double[] outputs;

  private final int limits;

  Point(double[] x, double[] outputs, int limits) {
    this.x = x;
    this.outputs = outputs;
    this.limits = limits;
  }

  double cost() {
    return outputs[0];
  }

  double[] limits() {
    return Arrays.copyOfRange(outputs, 1, 1 + limits);
  }

  double[] residuals() {
    return Arrays.copyOfRange(outputs, 1 + limits, outputs.length);
  }

  boolean isUsable() {
    return Algebra.isFinite(outputs);
  }

  /** Whether this is usable, and has as many residuals as the other. */
  boolean isComparableTo(Point other) {
    return isUsable() && outputs.length == other.outputs.length;
  }

  double violation() {
    return Arrays.stream(limits()).filter(limit -> limit > 0).sum();
  }

  /** Whether this is usable and ranks before the other: by violation, and then by cost. */
  boolean beats(Point other) {
    return isUsable()
        && (!other.isUsable()
            || (violation() == other.violation()
                ? cost() < other.cost()
                : violation() < other.violation()));
  }

  Point visit(State state) {
    return new Point(
        state.numbers("x", x), state.numbers("outputs", outputs), state.integer("limits", limits));
  }
}
