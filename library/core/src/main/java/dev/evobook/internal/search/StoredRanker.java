package dev.evobook.internal.search;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.ranking.Ranker;
import dev.evobook.ranking.Ranking;

/** Passes a ranker through a checkpoint. A user's own is code, which the receiver must bring. */
public final class StoredRanker {
  private StoredRanker() {}

  public static Ranker visit(State state, Ranker ranker) {
    String custom = "custom";
    String saved =
        state.text("ranker", ranker instanceof Ranking ranking ? ranking.name() : custom);
    if (!saved.equals(custom)) {
      return Ranking.of(saved);
    }
    if (ranker instanceof Ranking) {
      throw new IllegalArgumentException(
          "it was saved with a ranker of your own, which a file cannot hold: give this searcher the same with ranker(...)");
    }
    return ranker;
  }
}
