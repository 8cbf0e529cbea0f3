package dev.evobook.testing;

import org.junit.jupiter.api.extension.Extension;

/** Gives the tests {@link PretendGpus} when junit.jupiter.extensions.autodetection is enabled. */
public final class OnPretendGpus implements Extension {
  public OnPretendGpus() throws ReflectiveOperationException {
    PretendGpus.install();
  }
}
