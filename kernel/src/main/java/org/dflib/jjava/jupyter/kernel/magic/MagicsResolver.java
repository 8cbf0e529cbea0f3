package org.dflib.jjava.jupyter.kernel.magic;

/**
 * The signatures of a class that JJava 1.0a8 has and its published 1.0-a6 library lacks. This file
 * is only for the compiler: it is left out of the jar, and JJava's own class is used at run time.
 */
public abstract class MagicsResolver {
  protected MagicsResolver(String linePrefix, String cellPrefix, MagicTranspiler transpiler) {}

  /** Turns a cell's magics into Java. */
  public abstract String resolve(String cell);
}
