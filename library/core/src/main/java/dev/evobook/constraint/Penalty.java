package dev.evobook.constraint;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.function.Function;

/**
 * A cost to add to a fitness for a violation v above 0: linear * v + step + min(v^exp, expInf). It
 * is 0 where the constraint is met. Immutable: each option gives a new penalty, and takes a number
 * or an array that broadcasts.
 *
 * <pre>{@code
 * Penalty.withSign("+").linear(10).of(3.0, "<=", 2.0); // 10
 * }</pre>
 */
public final class Penalty extends ConstraintFunction {
  private final double sign;
  private final Operand linear;
  private final Operand step;
  private final Operand exp;
  private final Operand expInf;

  private Penalty(double sign, Operand linear, Operand step, Operand exp, Operand expInf) {
    this.sign = sign;
    this.linear = linear;
    this.step = step;
    this.exp = exp;
    this.expInf = expInf;
  }

  /**
   * Starts a penalty with no terms: {@code "+"} for minimizing, {@code "-"} for maximizing.
   *
   * @throws IllegalArgumentException for any other sign
   */
  public static Penalty withSign(String sign) {
    return new Penalty(
        signOf(sign),
        Operand.of(0),
        Operand.of(0),
        Operand.of(Double.NaN),
        Operand.of(Double.POSITIVE_INFINITY));
  }

  /** The factor on the violation. */
  public Penalty linear(double factor) {
    return new Penalty(sign, Operand.of(factor), step, exp, expInf);
  }

  /** The factors on the violation. */
  public Penalty linear(NDArray factor) {
    return new Penalty(sign, Operand.of(factor), step, exp, expInf);
  }

  /** A fixed cost for any violation. */
  public Penalty step(double cost) {
    return new Penalty(sign, linear, Operand.of(cost), exp, expInf);
  }

  /** Fixed costs for any violation. */
  public Penalty step(NDArray cost) {
    return new Penalty(sign, linear, Operand.of(cost), exp, expInf);
  }

  /** The power of the violation; NaN leaves that term out. */
  public Penalty exp(double power) {
    return new Penalty(sign, linear, step, Operand.of(power), expInf);
  }

  /** The powers of the violation; NaN leaves that term out. */
  public Penalty exp(NDArray power) {
    return new Penalty(sign, linear, step, Operand.of(power), expInf);
  }

  /** The most that the power term can be. */
  public Penalty expInf(double cap) {
    return new Penalty(sign, linear, step, exp, Operand.of(cap));
  }

  /** The most that the power terms can be. */
  public Penalty expInf(NDArray cap) {
    return new Penalty(sign, linear, step, exp, Operand.of(cap));
  }

  @Override
  List<Operand> options() {
    return List.of(linear, step, exp, expInf);
  }

  @Override
  double apply(double excess) {
    double proportional = linear.number() == 0 ? 0 : linear.number() * excess;
    double power = Math.min(Math.pow(excess, exp.number()), expInf.number());
    double cost = proportional + step.number() + (Double.isNaN(exp.number()) ? 0 : power);
    return excess > 0 ? sign * cost : 0;
  }

  @Override
  NDArray apply(NDArray excess, Function<Operand, NDArray> convert) {
    NDArray zero = convert.apply(Operand.of(0));
    NDArray one = convert.apply(Operand.of(1));
    NDArray violated = excess.gt(zero);
    // Unused branches get harmless numbers, or their NaN would spoil the gradient.
    NDArray amount = Operand.where(violated, excess, one);
    NDArray factor = convert.apply(linear);
    NDArray exponent = convert.apply(exp);
    NDArray unused = exponent.isNaN();
    NDArray power =
        amount.pow(Operand.where(unused, zero, exponent)).minimum(convert.apply(expInf));
    NDArray cost =
        Operand.where(factor.eq(zero), zero, amount.mul(factor))
            .add(convert.apply(step))
            .add(Operand.where(unused, zero, power));
    return Operand.where(violated, sign > 0 ? cost : cost.neg(), zero);
  }
}
