package dev.evobook.internal.search;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Provenance;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.HeapLimit;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.random.Rng;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Everything about a search that changes: what a checkpoint holds, apart from the history. */
public final class SearchState implements Stateful {
  private static final long NOISE_STREAM = -3;

  private final Evaluation evaluation;
  private final Algorithm algorithm;
  private final Rng rng;
  private final SearchStatistics statistics;
  private long seed;
  private EvaluatedRows population;
  private @Nullable PendingBatch pending;
  private StatusEntries status;

  /** Call it in a scope, as all other methods here. */
  public SearchState(Evaluation evaluation, long seed, Function<Rng, Algorithm> maker) {
    Schema schema = evaluation.schema();
    this.evaluation = evaluation;
    this.seed = seed;
    this.rng = new Rng(seed);
    this.algorithm = maker.apply(rng);
    // The last population, the next, and the next inside its bounds.
    HeapLimit.require(
        algorithm.popsize(),
        schema.length(),
        schema.dataType(),
        evaluation.domain().isBounded() ? 3 : 2);
    this.statistics = new SearchStatistics(evaluation.setup());
    this.population = EvaluatedRows.empty(schema);
    this.status = statistics.describe(population);
    algorithm.describeSource(status);
    algorithm.describeResult(status);
    retainState();
  }

  public Algorithm algorithm() {
    return algorithm;
  }

  public long steps() {
    return statistics.steps();
  }

  public long evaluations() {
    return statistics.evaluations();
  }

  public EvaluatedRows best(int objective) {
    return statistics.best(objective);
  }

  public EvaluatedRows population() {
    return population;
  }

  public StatusEntries status() {
    return status;
  }

  public void addToStatus(Map<String, Object> outputs) {
    status = status.with(outputs);
  }

  public @Nullable PendingBatch pending() {
    return pending;
  }

  public PendingBatch propose() {
    byte[] before = rng.state();
    try {
      PendingBatch proposed = pendingOf(algorithm.propose(rng));
      pending = proposed;
      return proposed;
    } finally {
      retainState();
      if (pending == null) {
        rng.setState(before);
      }
    }
  }

  /**
   * Learns from the batch and brings the counts and the status up to date. If it throws, nothing
   * has changed and the batch is still pending.
   *
   * @param adjust the post-iteration hooks, or null if there are none
   */
  public void learn(Rows told, boolean evaluatedHere, @Nullable UnaryOperator<Matrix> adjust) {
    if (pending == null) {
      throw new IllegalStateException(
          "No batch is waiting to be told: call ask() first. Each batch is told once.");
    }
    evaluation.requireOwn(told);
    Rows matched = pending.match(told);
    if (!evaluatedHere) {
      evaluation.completeConstraints(matched);
    }
    Generation generation = pending.generation(matched);
    StatusEntries source = new StatusEntries();
    algorithm.describeSource(source);
    update(generation, adjust);
    pending = null;
    statistics.count(generation.solutions());
    EvaluatedRows survivors = algorithm.population();
    population = survivors != null ? survivors : generation.solutions();
    population.retain();
    StatusEntries next = statistics.describe(population);
    next.values().putAll(source.values());
    algorithm.describeResult(next);
    retainState();
    status = next;
  }

  private void update(Generation generation, @Nullable UnaryOperator<Matrix> adjust) {
    byte[] random = rng.state();
    Map<String, Object> before =
        adjust == null && !algorithm.setCenterMayThrow() ? null : State.capture(algorithm);
    try {
      algorithm.learn(generation, rng);
      Matrix center = algorithm.center();
      if (center != null && (adjust != null || evaluation.domain().isBounded())) {
        algorithm.setCenter(
            evaluation.domain().clip(adjust == null ? center : adjust.apply(center)));
      }
    } catch (RuntimeException | Error e) {
      rng.setState(random);
      if (before != null) {
        algorithm.visit(State.restoring(before, evaluation.schema().backend()));
      }
      retainState();
      throw e;
    }
  }

  private PendingBatch pendingOf(Matrix proposal) {
    return new PendingBatch(
        evaluation.domain(),
        proposal,
        evaluations() + 1,
        new Provenance.Origin(steps() + 1, Rng.derive(seed, NOISE_STREAM)));
  }

  private void retainState() {
    if (evaluation.schema().backend() != Backend.host()) {
      State.retain(algorithm);
    }
  }

  @Override
  public void visit(State state) {
    seed = state.whole("seed", seed);
    state.random("random", rng);
    algorithm.visit(state.within("algorithm"));
    statistics.visit(state.within("tally"));
    population = population.visit(state.within("population"));
    status = status.visit(state.within("status"));
    Matrix proposal =
        state.optionalMatrix("pending.proposal", pending == null ? null : pending.proposal());
    if (proposal != null) {
      if (pending == null) {
        pending = pendingOf(proposal);
      }
      pending.visitProgress(state.within("pending"));
    }
  }
}
