package dev.evobook.search;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Describes an option of a builder, for {@code help} in a notebook.
 *
 * <pre>{@code
 * help(Snes.class); // lists the options that carry this annotation
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Option {
  /** What the option is. */
  String value();

  /** What holds when it is not set. */
  String byDefault();
}
