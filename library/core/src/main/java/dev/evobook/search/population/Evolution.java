package dev.evobook.search.population;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.HeapLimit;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.operator.Candidates;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Generation;
import dev.evobook.internal.search.Start;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** What all population-based algorithms share: a start, and a population ranked from the best. */
abstract class Evolution extends Algorithm {
  final Domain domain;
  int size;
  EvaluatedRows ranked;
  private @Nullable Matrix initial;

  /** Solutions that are evaluated already, and wait to join those of the first step. */
  private EvaluatedRows known;

  /** For open bounds: an endless slope must not carry solutions to infinity. */
  private final double limit;

  /** A step holds about {@code copies} arrays of the population's size at once. */
  Evolution(PopulationBuilder<?> options, int size, int copies) {
    this.domain = options.searchSpace();
    // Evals, ids and orders count too where solutions are short.
    HeapLimit.require(
        domain.backend(),
        size,
        domain.length(),
        domain.schema().dataType(),
        copies + 4 * copies / domain.length());
    this.size = size;
    this.ranked = EvaluatedRows.empty(domain.schema());
    this.known = ranked;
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
  public Matrix propose(Rng rng) {
    if (ranked.size() > 0) {
      return Double.isFinite(limit) ? offspring(rng).max(-limit).min(limit) : offspring(rng);
    }
    return Start.population(domain, initial, size - known.size(), rng);
  }

  @Override
  public final boolean startFrom(Generation given) {
    EvaluatedRows all = given.solutions();
    Matrix order = all.overallOrder();
    Matrix useful =
        all.succeeded().max(Candidates.showTheWay(all)).mul(Copies.of(all.values(), order).not());
    Matrix best = order.rowsWhere(useful.take(order));
    known = all.take(best.rowRange(0, Math.min(placesForKnown(), best.rows())));
    if (known.size() == size && !Start.hasRows(domain, initial)) {
      // Chance only breaks ties here.
      ranked = survivors(known, known.values(), new Rng(0));
      known = EvaluatedRows.empty(domain.schema());
    }
    return true;
  }

  @Override
  public final void learn(Generation generation, Rng rng) {
    if (generation.edited() && domain.isPermutation()) {
      Candidates.requireValid(
          "the changed batch", generation.solutions().values().toHost().toRows(), domain);
    }
    EvaluatedRows solutions = candidates(generation);
    Matrix samples = generation.samples();
    if (known.size() > 0) {
      solutions = solutions.concat(known);
      samples = samples.concat(known.values());
    }
    ranked = survivors(solutions, samples, rng);
    known = EvaluatedRows.empty(domain.schema());
    initial = null;
  }

  /** Makes the next step one of random solutions, which join the population. */
  final void growTo(int larger) {
    known = ranked;
    ranked = EvaluatedRows.empty(domain.schema());
    size = larger;
  }

  /** The places of the next population that no evaluated solution waits for. */
  final int openPlaces() {
    return size - known.size();
  }

  /** How much of the first population may be solutions that were evaluated before. */
  int placesForKnown() {
    return size;
  }

  /** What competes for the places. A row without a result has NaN evals, and so ousts no other. */
  EvaluatedRows candidates(Generation generation) {
    return generation.solutions();
  }

  @Override
  public EvaluatedRows population() {
    return ranked;
  }

  @Override
  public void visit(State state) {
    size = state.integer("popsize", size);
    ranked = ranked.visit(state.within("ranked"));
    initial = state.optionalMatrix("initial", initial);
    boolean waiting = state.isRestoring() ? state.has("known.ids") : known.size() > 0;
    known = waiting ? known.visit(state.within("known")) : EvaluatedRows.empty(domain.schema());
  }
}
