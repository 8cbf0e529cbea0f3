package dev.evobook.internal.call;

/**
 * A failure that is most likely no fault of the solution, such as a misspelt output or a program
 * that is not there. No failure policy hides it until one evaluation has succeeded.
 */
public final class SetupMistake extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public SetupMistake(String message) {
    super(message);
  }
}
