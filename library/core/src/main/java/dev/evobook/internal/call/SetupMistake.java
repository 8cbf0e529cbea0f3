package dev.evobook.internal.call;

/** A simulation gave outputs, but not one that the problem needs. */
public final class MissingOutput extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public MissingOutput(String message) {
    super(message);
  }
}
