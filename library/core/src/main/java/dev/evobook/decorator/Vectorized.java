package dev.evobook.decorator;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The function gets the whole n x length array, and returns n (or n x objectives) fitnesses.
 *
 * <pre>{@code
 * class Squares implements Fitness {
 *     @Vectorized public NDArray evaluate(NDArray x) { return x.square().sum(new int[] {1}); }
 * }
 * }</pre>
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Vectorized {}
