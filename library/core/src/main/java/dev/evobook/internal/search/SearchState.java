package dev.evobook.internal.search;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Details;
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
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.random.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a search that changes: what a checkpoint holds, apart from the history. Call
 * whatever changes it in a scope.
 */
public final class SearchState implements Stateful {
  private static final long NOISE_STREAM = -3;

  private final Recipe recipe;
  private final Evaluation evaluation;
  private final Domain domain;
  private final Algorithm algorithm;
  private final Rng rng;
  private final SearchStatistics statistics;
  private final Admission admission;
  private final Findings findings;
  private long seed;

  /** The ids that have been given out before the pending batch. */
  private long proposed;

  /** Known solutions, best first, that the first batch will begin with. */
  private @Nullable Matrix leading;

  private volatile @Nullable PendingBatch pending;
  private StatusEntries status;
  private @Nullable Map<String, String> savedOptions;

  SearchState(Recipe recipe) {
    this.recipe = recipe;
    this.evaluation = Facades.open(recipe.problem());
    this.domain = recipe.domain();
    this.seed = recipe.seed();
    this.rng = new Rng(seed);
    this.algorithm = recipe.maker().apply(rng);
    Schema schema = evaluation.schema();
    // The last population, the next, and the next inside its bounds.
    HeapLimit.require(
        schema.backend(),
        algorithm.popsize(),
        schema.length(),
        schema.dataType(),
        domain.isBounded() ? 3 : 2);
    evaluation.requireDefaultBudgetFor(algorithm.popsize());
    this.statistics = new SearchStatistics(evaluation.setup());
    this.admission = new Admission(evaluation, recipe.common().budget());
    this.findings =
        new Findings(
            evaluation.setup(),
            statistics,
            recipe.common().recordBytes(evaluation.setup(), algorithm.popsize()));
    this.status = describe(source());
  }

  public Algorithm algorithm() {
    return algorithm;
  }

  Domain domain() {
    return domain;
  }

  /** The options that were set: the builder's, or after a restore the saved searcher's. */
  Map<String, String> options() {
    return savedOptions != null ? savedOptions : recipe.common().options().get();
  }

  void setOptions(Map<String, String> saved) {
    savedOptions = saved;
  }

  public Findings findings() {
    return findings;
  }

  public long steps() {
    return statistics.steps();
  }

  public long evaluations() {
    return statistics.evaluations();
  }

  /** 0 for none. */
  public long budget() {
    return admission.budget();
  }

  public EvaluatedRows population() {
    return findings.population();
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

  /** The iterate in users' units, or null. */
  public @Nullable Matrix center() {
    Matrix center = algorithm.center();
    return center == null ? null : domain.toUser(center);
  }

  /** Why no further step can evaluate anything, or null. */
  public @Nullable String exhaustion() {
    return pending != null ? null : admission.stopReason(evaluations());
  }

  public boolean isBudgetSpent() {
    return pending == null && admission.left(evaluations()) == 0;
  }

  /** The seed of the random stream of the solution with that id. */
  public long streamOf(long id) {
    return Rng.derive(noiseSeed(), id);
  }

  public long noiseSeed() {
    return Rng.derive(seed, NOISE_STREAM);
  }

  public PendingBatch propose() {
    return undoingFailure(
        () -> {
          PendingBatch batch = pendingOf(algorithm.propose(rng), algorithm.givesAwayProposal());
          Matrix first = leading;
          if (first != null) {
            int count = Math.min(first.rows(), batch.allRows().size());
            batch.allRows().slice(0, count, 1).setValues(() -> first.rowRange(0, count));
          }
          admission.screen(batch, 0, evaluations());
          pending = batch;
          return batch;
        });
  }

  /** Adds rows to the pending batch, and returns those that are wanted. */
  public Rows proposeMore(int count) {
    PendingBatch before = requirePending();
    return undoingFailure(
        () -> {
          Rows rows = before.allRows();
          Generation soFar = before.soFar();
          int[] told = IntStream.range(0, rows.size()).filter(rows::isEvaluated).toArray();
          int[] out =
              Arrays.stream(before.having(PendingBatch.WANTED))
                  .filter(row -> !rows.isEvaluated(row))
                  .toArray();
          Matrix more =
              algorithm.proposeMore(
                  soFar.take(told), soFar.solutions().values().takeRows(out), count, rng);
          if (more == null) {
            throw new IllegalStateException(
                recipe.kind()
                    + " must learn from its pending batch before it can propose more: tell the rest, or call giveUp(). Bayesian can be asked while results are out.");
          }
          PendingBatch longer = before.with(more);
          admission.screen(longer, rows.size(), evaluations());
          pending = longer;
          return longer.rows().slice(before.rows().size(), longer.rows().size(), 1);
        });
  }

  /** Takes results from outside, and says how many are still awaited. */
  public int receive(Rows told) {
    PendingBatch batch = requirePending();
    evaluation.requireOwn(told);
    Rows arrived = batch.receive(told);
    Rows wanted = batch.rows();
    // Rows that were given evals in place count as told too.
    Rows evaluated =
        wanted.select(IntStream.range(0, wanted.size()).filter(wanted::isEvaluated).toArray());
    evaluation.feasibility().complete(evaluated);
    long step = steps() + 1;
    evaluated.setDetails(
        Arrays.stream(evaluated.details())
            .map(details -> details.atStep(step))
            .toArray(Details[]::new));
    evaluation.keepTold(arrived);
    return wanted.size() - evaluated.size();
  }

  public void giveUp() {
    Rows wanted = requirePending().rows();
    if (wanted.unevaluated().length < wanted.size()) {
      int unused = receive(wanted);
    }
    requirePending().dropUnevaluated(0);
  }

  /**
   * Learns from the pending batch and brings the counts and the status up to date. If it throws,
   * nothing has changed and the batch is still pending.
   *
   * @param adjust the post-iteration hooks, or null if there are none
   */
  public void learn(@Nullable UnaryOperator<Matrix> adjust) {
    PendingBatch batch = requirePending();
    Generation generation = batch.generation();
    StatusEntries source = source();
    Rows all = batch.allRows();
    int[] dropped = batch.isAllWanted() ? new int[0] : batch.having(PendingBatch.DROPPED);
    boolean cut = dropped.length > 0 && batch.rows().size() >= admission.left(evaluations());
    // Rows that nobody evaluated would only mislead a center, unless the search must go on.
    boolean teaches =
        dropped.length == 0
            || (cut
                ? algorithm.center() == null || algorithm.population() != null
                : batch.rows().size() > 0 || algorithm.center() == null);
    if (teaches) {
      update(generation, adjust);
    }

    pending = null;
    leading = null;
    proposed += all.size();
    EvaluatedRows told = domain.user() == domain ? generation.solutions() : generation.evaluated();
    boolean whole = batch.isAllWanted() && !evaluation.hasRequirements();
    int[] paid =
        whole
            ? null
            : Arrays.stream(batch.having(PendingBatch.WANTED))
                .filter(row -> !(all.isRejected(row) && Double.isNaN(all.eval(row, 0))))
                .toArray();
    Rows paidRows = paid == null ? all : all.select(paid);
    EvaluatedRows paidSolutions = paid == null ? told : told.take(paid);
    statistics.count(paidSolutions, paidRows, generation.edited());
    algorithm.counted(evaluations());
    admission.endStep(paidRows, all.size());
    findings.record(paidSolutions, paidRows);
    EvaluatedRows survivors = algorithm.population();
    findings.setPopulation(
        without(survivors != null ? inUsersUnits(survivors) : told, all, dropped), all);
    status = describe(source);
  }

  /** The rows have been through {@link KnownSolutions}. */
  void startFrom(Rows known) {
    EvaluatedRows solutions = known.scored();
    statistics.consider(solutions, known, false);
    findings.record(solutions, known);
    admission.remember(known);
    proposed = known.size();
    warmUp(known);
    status = describe(source());
  }

  /**
   * Goes on with a saved search's counts and record, and a new algorithm that starts from its
   * solutions.
   */
  void visitAllButTheAlgorithm(State state) {
    visitCommon(state);
    Rows saved =
        Rows.join(
            List.of(findings.evaluations(0, null), findings.populationRows(), findings.bestRows()));
    Rows usable = saved.select(evaluation.domain().contains(saved.values()).nonzero().toInts());
    statistics.forgetSolutions();
    statistics.consider(usable.scored(), usable, false);
    findings.setPopulation(EvaluatedRows.empty(evaluation.schema()), usable);
    admission.remember(usable);
    warmUp(usable);
    status = describe(source());
  }

  @Override
  public void visit(State state) {
    state.random("random", rng);
    algorithm.visit(state.within("algorithm"));
    visitCommon(state);
    status = status.visit(state.within("status"));
    leading = state.optionalMatrix("leading", leading);
    PendingBatch batch = pending;
    Matrix proposal =
        state.optionalMatrix("pending.proposal", batch == null ? null : batch.proposal());
    if (proposal != null) {
      batch = batch != null ? batch : pendingOf(proposal, false);
      batch.visitProgress(state.within("pending"));
      pending = batch;
      if (state.isRestoring()) {
        int done = batch.rows().size() - batch.rows().unevaluated().length;
        batch.dropUnevaluated(Math.max(0, admission.left(evaluations()) - done));
      }
    }
    if (state.isRestoring() && (admission.skipsRepeats() || steps() == 0)) {
      admission.remember(findings.evaluations(0, null));
    }
  }

  private void visitCommon(State state) {
    seed = state.whole("seed", seed);
    statistics.visit(state.within("tally"));
    findings.visit(state);
    boolean formatTwo = state.has("proposed");
    proposed = formatTwo ? state.whole("proposed", proposed) : evaluations();
    if (formatTwo) {
      admission.visit(state.within("admission"));
    }
  }

  private void warmUp(Rows known) {
    if (known.size() == 0) {
      return;
    }
    EvaluatedRows solutions = known.scored();
    Matrix boxed = domain.fromUser(solutions.values());
    EvaluatedRows own =
        new EvaluatedRows(
            domain.schema(), boxed, solutions.evals(), solutions.excess(), solutions.ids());
    if (algorithm.startFrom(new Generation(own, boxed, true, known))) {
      return;
    }
    Matrix order = solutions.overallOrder();
    if (algorithm.center() == null) {
      leading = solutions.values().takeRows(order).retain();
    } else if (!recipe.common().options().get().containsKey("centerInit")) {
      algorithm.setCenter(boxed.takeRows(order.rowRange(0, 1)).toType(DataType.FLOAT64));
    }
  }

  private void update(Generation generation, @Nullable UnaryOperator<Matrix> adjust) {
    Map<String, Object> before =
        adjust == null && !algorithm.setCenterMayThrow() ? null : State.capture(algorithm);
    boolean unused =
        undoingFailure(
            () -> {
              try {
                if (algorithm.population() == null && domain.schema().objectives() > 1) {
                  generation
                      .solutions()
                      .fronts(); // a long sort may be interrupted, which must not happen later
                }
                algorithm.learn(generation, rng);
                Matrix center = algorithm.center();
                if (center != null && (adjust != null || domain.isBounded())) {
                  algorithm.setCenter(
                      domain.clip(adjust == null ? center : adjusted(center, adjust)));
                }
                return true;
              } catch (RuntimeException | Error e) {
                if (before != null) {
                  algorithm.visit(State.restoring(before, evaluation.schema().backend()));
                }
                throw e;
              }
            });
  }

  /** The way back from users' units rounds, so only what a hook has moved takes it. */
  private Matrix adjusted(Matrix center, UnaryOperator<Matrix> adjust) {
    if (domain.user() == domain) {
      return adjust.apply(center);
    }
    Matrix given = domain.toUser(center);
    Matrix returned = domain.fromUser(adjust.apply(given));
    return returned.equalTo(domain.fromUser(given)).select(center, returned);
  }

  private <T> T undoingFailure(Supplier<T> work) {
    byte[] random = rng.state();
    try {
      return work.get();
    } catch (RuntimeException | Error e) {
      rng.setState(random);
      throw e;
    } finally {
      retainState();
    }
  }

  private StatusEntries source() {
    StatusEntries source = new StatusEntries();
    algorithm.describeSource(source);
    UserStatus.convert(source, domain);
    return source;
  }

  private StatusEntries describe(StatusEntries source) {
    StatusEntries next = statistics.describe(population());
    next.putAll(source.values());
    algorithm.describeResult(next);
    retainState();
    return next;
  }

  private EvaluatedRows inUsersUnits(EvaluatedRows rows) {
    return domain.user() == domain ? rows : rows.converted(evaluation.schema(), domain::toUser);
  }

  private static EvaluatedRows without(EvaluatedRows solutions, Rows batch, int[] dropped) {
    if (dropped.length == 0) {
      return solutions;
    }
    Set<Long> gone = Arrays.stream(dropped).mapToObj(batch::id).collect(Collectors.toSet());
    double[] ids = solutions.ids().toDoubles();
    return solutions.take(
        IntStream.range(0, ids.length).filter(row -> !gone.contains((long) ids[row])).toArray());
  }

  private PendingBatch requirePending() {
    PendingBatch batch = pending;
    if (batch == null) {
      throw new IllegalStateException(
          "No batch is waiting to be told: call ask() first. Each batch is told once.");
    }
    return batch;
  }

  private PendingBatch pendingOf(Matrix proposal, boolean overwriting) {
    return new PendingBatch(
        domain,
        proposal,
        overwriting,
        proposed + 1,
        new Provenance.Origin(steps() + 1, noiseSeed()));
  }

  private void retainState() {
    if (evaluation.schema().backend() != Backend.host()) {
      State.retain(algorithm);
    }
  }
}
