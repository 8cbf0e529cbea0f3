package dev.evobook.decorator;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The function runs on the problem's auxiliary device: a GPU if one is visible, and otherwise the
 * CPU. Several workers share out the GPUs.
 *
 * <pre>{@code
 * class Squares implements Fitness {
 *     @OnAuxDevice public NDArray evaluate(NDArray x) { return x.square().sum(); }
 * }
 * }</pre>
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface OnAuxDevice {}
