package dev.evobook.neuro;

import dev.evobook.internal.batch.Provenance;
import dev.evobook.internal.random.Rng;

/** What the solutions of one step of a search have in common. */
final class Steps {
  private Steps() {}

  /** Solutions' own streams are numbered by their ids, from 1 up, so steps count downwards. */
  static long sharedSeed(Provenance.Origin origin) {
    return Rng.derive(origin.noiseSeed(), -1 - origin.step());
  }
}
