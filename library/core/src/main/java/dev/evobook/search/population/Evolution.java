package dev.evobook.search.population;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.HeapLimit;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.operator.Candidates;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Generation;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** What all population-based algorithms share: a start, and a population ranked from the best. */
abstract class Evolution extends Algorithm {
  final Domain domain;
  int size;
  EvaluatedRows ranked;
  private @Nullable Matrix initial;

  /** For open bounds: an endless slope must not carry solutions to infinity. */
  private final double limit;

  /** A step holds about {@code copies} arrays of the population's size at once. */
  Evolution(PopulationBuilder<?> options, int size, int copies) {
    this.domain = options.searchSpace();
    if (domain.backend() == Backend.host()) {
      // Evals, ids and orders count too where solutions are short.
      HeapLimit.require(
          size, domain.length(), domain.schema().dataType(), copies + 2 * copies / domain.length());
    }
    this.size = size;
    this.ranked = EvaluatedRows.empty(domain.schema());
    this.initial = options.initial();
    boolean closed =
        DoubleStream.concat(Arrays.stream(domain.lower()), Arrays.stream(domain.upper()))
            .allMatch(Double::isFinite);
    this.limit =
        closed
            ? Double.POSITIVE_INFINITY
            : domain.schema().dataType() == DataType.FLOAT32 ? Float.MAX_VALUE : 1e290;
  }

  /** The next batch, once there is a population. */
  abstract Matrix offspring(Rng rng);

  /** The next population, from best to worst. Before the first step the current one is empty. */
  abstract EvaluatedRows survivors(EvaluatedRows solutions, Matrix samples, Rng rng);

  @Override
  public final int popsize() {
    return Math.max(size, initial == null ? 0 : initial.rows());
  }

  @Override
  public final Matrix propose(Rng rng) {
    if (ranked.size() > 0) {
      return Double.isFinite(limit) ? offspring(rng).max(-limit).min(limit) : offspring(rng);
    } else if (initial == null) {
      return domain.sample(size, rng.nextLong());
    }
    return initial.rows() >= size
        ? initial
        : initial.concat(domain.sample(size - initial.rows(), rng.nextLong()));
  }

  @Override
  public final void learn(Generation generation, Rng rng) {
    if (generation.edited() && domain.isPermutation()) {
      Candidates.requireValid(
          "the changed batch", generation.solutions().values().toHost().toRows(), domain);
    }
    ranked = survivors(generation.solutions(), generation.samples(), rng);
    initial = null;
  }

  @Override
  public final EvaluatedRows population() {
    return ranked;
  }

  @Override
  public void visit(State state) {
    size = state.integer("popsize", size);
    ranked = ranked.visit(state.within("ranked"));
    initial = state.optionalMatrix("initial", initial);
  }
}
