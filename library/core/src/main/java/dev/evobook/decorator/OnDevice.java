package dev.evobook.decorator;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The solutions are moved to a device for the call, and the evals come back to the problem's.
 *
 * <pre>{@code
 * class Squares implements Fitness {
 *     @OnDevice("cpu") public NDArray evaluate(NDArray x) { return x.square().sum(); }
 * }
 * }</pre>
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface OnDevice {
  /** Such as "cpu" or "cuda:0". */
  String value();
}
