package dev.evobook.decorator;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * A neuroevolution problem hands the facts of its task to this network factory, which reads them
 * with {@code NetworkFactory.info()}. It goes on the factory's class or method, or on a method or
 * constructor that is passed by reference.
 *
 * <pre>{@code
 * NetworkFactory policy = NetworkFactory.passInfo(
 *     task -> Linear.builder().setUnits(task.actLength()).build()); // the same as the annotation
 * }</pre>
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface PassInfo {}
