package dev.evobook.operator.internal;

import dev.evobook.internal.Checks;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.state.State;
import java.util.Arrays;
import java.util.function.ToIntBiFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** What a selection is inside: a tournament's size, or a user's rule. */
public record Picker(int tournament, @Nullable ToIntBiFunction<Integer, RandomGenerator> rule) {
  /** The places of {@code count} parents among {@code size} solutions, where 0 is the best. */
  public int[] pick(int size, int count, Rng rng) {
    int[] places = new int[count];
    if (rule != null) {
      for (int i = 0; i < count; i++) {
        places[i] = rule.applyAsInt(size, rng);
        Checks.between("The place that your selection returns", places[i], 0, size - 1);
      }
      return places;
    }
    // Entrants come from shuffles, so that each solution enters equally often.
    Arrays.fill(places, size);
    for (int round = 0; round < tournament; round++) {
      for (int start = 0; start < count; start += size) {
        int[] entrants = rng.permutation(size);
        for (int i = start; i < Math.min(count, start + size); i++) {
          places[i] = Math.min(places[i], entrants[i - start]);
        }
      }
    }
    return places;
  }

  public Picker visit(State state) {
    int saved = state.integer("tournament", tournament);
    if (saved == 0 && rule == null) {
      throw Variation.missingCode("selection");
    }
    return saved == tournament ? this : new Picker(saved, null);
  }

  @Override
  public String toString() {
    return rule != null ? "own selection" : "tournament of " + tournament;
  }
}
