package dev.evobook.internal.operator;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.support.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToIntBiFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** What a selection is inside: a tournament's size, or a user's rule. */
public record ParentSelection(
    int tournament, @Nullable ToIntBiFunction<Integer, RandomGenerator> rule) {
  /** The places of {@code count} parents among {@code size} solutions, where 0 is the best. */
  public Matrix pick(int size, int count, RandomColumns chance) {
    if (rule != null) {
      double[] places = new double[count];
      for (int i = 0; i < count; i++) {
        places[i] =
            Checks.between(
                "The place that your selection returns",
                rule.applyAsInt(size, chance.rng()),
                0,
                size - 1);
      }
      return chance.backend().column(places);
    }
    List<Supplier<Matrix>> rounds = new ArrayList<>();
    for (int round = 0; round < tournament; round++) {
      rounds.add(entrants(size, count, chance));
    }
    return chance.backend().together(count, rounds).stream().reduce(Matrix::min).orElseThrow();
  }

  /** They come from shuffles, so that each solution enters equally often. */
  private static Supplier<Matrix> entrants(int size, int count, RandomColumns chance) {
    List<Matrix> lots = new ArrayList<>();
    for (int start = 0; start < count; start += size) {
      lots.add(chance.uniform(size));
    }
    return () -> Matrix.stack(lots.stream().map(Matrix::order).toList()).rowRange(0, count);
  }

  public ParentSelection visit(State state) {
    int saved = state.integer("tournament", tournament);
    if (saved == 0 && rule == null) {
      throw GeneticOperator.missingCode("selection");
    }
    return saved == tournament ? this : new ParentSelection(saved, null);
  }

  @Override
  public String toString() {
    return rule != null ? "own selection" : "tournament of " + tournament;
  }
}
