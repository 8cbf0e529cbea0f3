package dev.evobook.kernel.internal.cell;

import java.io.PrintWriter;

/** A failure that is already worded for the user. The host shows it by printing its stack trace. */
final class CellError extends RuntimeException {
  private static final long serialVersionUID = 1;

  CellError(String text) {
    super(text, null, false, false);
  }

  @Override
  public void printStackTrace(PrintWriter out) {
    out.print(getMessage());
  }
}
