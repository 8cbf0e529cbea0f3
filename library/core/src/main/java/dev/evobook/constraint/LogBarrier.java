package dev.evobook.constraint;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.support.Checks;
import java.util.List;
import java.util.function.Function;

/**
 * A wall that rises as a solution nears a constraint from inside: max(ln(slack) / sharpness, -inf),
 * negated for sign {@code "+"}. On or past the boundary it has size {@code inf}. Immutable: each
 * option gives a new barrier, and takes a number or an array that broadcasts.
 *
 * <pre>{@code
 * LogBarrier.withSign("+").sharpness(2).of(1.5, "<=", 2.0);
 * }</pre>
 */
public final class LogBarrier extends ConstraintFunction {
  private final double sign;
  private final Operand sharpness;
  private final Operand inf;

  private LogBarrier(double sign, Operand sharpness, Operand inf) {
    this.sign = sign;
    this.sharpness = sharpness;
    this.inf = inf;
  }

  /**
   * Starts a barrier: {@code "+"} for minimizing, {@code "-"} for maximizing.
   *
   * @throws IllegalArgumentException for any other sign
   */
  public static LogBarrier withSign(String sign) {
    return new LogBarrier(signOf(sign), Operand.of(1), Operand.of(Double.POSITIVE_INFINITY));
  }

  /**
   * The higher, the closer to the boundary the wall rises; 1 by default.
   *
   * @throws IllegalArgumentException if {@code value} is not a finite number above 0
   */
  public LogBarrier sharpness(double value) {
    return new LogBarrier(sign, Operand.of(Checks.positive("sharpness", value)), inf);
  }

  /** The higher, the closer to the boundary the wall rises; 1 by default. */
  public LogBarrier sharpness(NDArray value) {
    return new LogBarrier(sign, Operand.of(value), inf);
  }

  /** The height of the wall; infinite by default. */
  public LogBarrier inf(double height) {
    return new LogBarrier(sign, sharpness, Operand.of(height));
  }

  /** The heights of the wall; infinite by default. */
  public LogBarrier inf(NDArray height) {
    return new LogBarrier(sign, sharpness, Operand.of(height));
  }

  @Override
  List<Operand> options() {
    return List.of(sharpness, inf);
  }

  @Override
  void check(Comparison comparison) {
    if (comparison == Comparison.EQUAL) {
      throw new IllegalArgumentException(
          "A log barrier needs an inside: choose \"<=\" or \">=\". For \"==\" use a Penalty.");
    }
  }

  @Override
  double apply(double excess) {
    return -sign * Math.max(Math.log(Math.max(0, -excess)) / sharpness.number(), -inf.number());
  }

  @Override
  NDArray apply(NDArray excess, Function<Operand, NDArray> convert) {
    NDArray inside = excess.lt(convert.apply(Operand.of(0)));
    NDArray slack = Operand.where(inside, excess.neg(), convert.apply(Operand.of(1)));
    NDArray floor = convert.apply(inf).neg();
    NDArray barrier =
        Operand.where(inside, slack.log().div(convert.apply(sharpness)).maximum(floor), floor);
    return sign > 0 ? barrier.neg() : barrier;
  }
}
