package dev.evobook.internal.problem;

import dev.evobook.hook.HookList;
import dev.evobook.hook.ReportingHookList;
import dev.evobook.internal.batch.Provenance;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.call.Job;
import dev.evobook.internal.call.Placement;
import dev.evobook.internal.call.Scorer;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.call.Workers;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.Sorting;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.support.Console;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.solution.SolutionBatch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem's workings: it applies the fitness and constraint functions to batches, between the
 * hooks.
 */
public final class Evaluation {
  private static final long NOISE_STREAM = -2;

  private final Setup setup;
  private final UserFunction fitness;
  private final Scorer scorer;
  private final Rng noiseSeeds;
  private final HookList<SolutionBatch> before = new HookList<>();
  private final ReportingHookList<SolutionBatch> after = new ReportingHookList<>();
  private final AtomicBoolean warned = new AtomicBoolean();
  private volatile Map<String, Object> lastNotes = Map.of();
  private volatile @Nullable Function<Provenance.@Nullable Origin, UserFunction> fitnessOfStep;

  /**
   * All that a problem's builder settles, apart from the fitness function.
   *
   * @param seeded whether the user gave the seed
   * @param remote where to evaluate, if not on this machine's workers
   */
  public record Setup(
      String name,
      Domain domain,
      List<DeclaredConstraint> constraints,
      Placement placement,
      int workers,
      @Nullable Scorer remote,
      boolean tolerant,
      @Nullable Duration timeLimit,
      long seed,
      boolean seeded) {
    /** A missing device is reported when the problem is built, unless it is on other machines. */
    public void requireDevices(UserFunction fitness) {
      if (remote == null) {
        placement.deviceFor(fitness, 0);
        constraints.forEach(constraint -> placement.deviceFor(constraint.function(), 0));
      }
    }

    public Setup reseeded(long newSeed) {
      return new Setup(
          name,
          domain.withOwnArena(),
          constraints,
          placement,
          workers,
          remote,
          tolerant,
          timeLimit,
          newSeed,
          true);
    }
  }

  public Evaluation(Setup setup, UserFunction fitness) {
    this.setup = setup;
    this.fitness = fitness;
    this.scorer =
        setup.remote() != null
            ? setup.remote()
            : new Workers(setup.workers(), setup.placement(), schema().allocator().arena());
    this.noiseSeeds = new Rng(Rng.derive(setup.seed(), NOISE_STREAM));
  }

  public Setup setup() {
    return setup;
  }

  public Domain domain() {
    return setup.domain();
  }

  public Schema schema() {
    return setup.domain().schema();
  }

  public UserFunction fitness() {
    return fitness;
  }

  /**
   * For a problem whose solutions of one step share something, such as a minibatch. The origin is
   * null for a batch that no searcher asked for.
   */
  public void setFitnessOfStep(Function<Provenance.@Nullable Origin, UserFunction> source) {
    fitnessOfStep = source;
  }

  public HookList<SolutionBatch> before() {
    return before;
  }

  public ReportingHookList<SolutionBatch> after() {
    return after;
  }

  /** What the after-eval hooks returned the last time. */
  public Map<String, Object> lastNotes() {
    return lastNotes;
  }

  /**
   * Evaluates every solution, or only those that an earlier attempt left; {@code own} replaces the
   * scorer of the fitness. The rows are what is inside the batch, which only the hooks get.
   */
  public void evaluate(SolutionBatch batch, Rows rows, boolean resume, @Nullable Scorer own) {
    requireOwn(rows);
    HookRunner.run(before, batch);
    int[] positions = resume ? rows.unevaluated() : Sorting.range(rows.size());
    if (positions.length > 0) {
      score(rows, positions, own == null ? scorer : own);
    }
    Map<String, Object> notes = new LinkedHashMap<>();
    HookRunner.report(after, batch, notes::putAll);
    rows.provenance().setNotes(notes);
    lastNotes = notes;
  }

  /** Works out the constraints of solutions whose evals were set by hand. */
  public void completeConstraints(Rows rows) {
    if (schema().constraints() == 0) {
      return;
    }
    int[] open =
        ArrayScope.call(() -> rows.excess().isNumber().rowMaxima().not().nonzero().toInts());
    if (open.length > 0) {
      Rows part = rows.select(open);
      scoreConstraints(part, part.values(), streamSeeds(part), open, step(rows));
    }
  }

  /** Applies another function of the solutions, such as a feature. Call it in a scope. */
  public Matrix measure(
      String role, UserFunction function, int width, Matrix values, long[] streamSeeds, long step) {
    return run(
            new Job(task(role, function, width), values, streamSeeds),
            Sorting.range(values.rows()),
            step,
            scorer)
        .table();
  }

  public void requireOwn(Rows rows) {
    String difference = schema().differenceFrom(rows.schema());
    if (difference != null) {
      throw new IllegalArgumentException(
          "This batch belongs to another problem: the two have " + difference + ".");
    }
  }

  private void score(Rows rows, int[] positions, Scorer fitnessScorer) {
    Rows part = positions.length == rows.size() ? rows : rows.select(positions);
    Matrix values = part.values();
    long[] seeds = streamSeeds(part);
    if (schema().constraints() > 0) {
      scoreConstraints(part, values, seeds, positions, step(rows));
    }
    Provenance.Origin origin = rows.provenance().origin();
    Function<Provenance.@Nullable Origin, UserFunction> source = fitnessOfStep;
    UserFunction callee = source == null ? fitness : source.apply(origin);
    Job job = new Job(task("The fitness function", callee, schema().objectives()), values, seeds);
    try {
      part.setEvals(run(job, positions, step(rows), fitnessScorer)::table);
    } catch (Interrupts.Interrupted e) {
      // Slow evaluations that were finished need not be repeated.
      int[] done = IntStream.range(0, job.size()).filter(job::isDone).toArray();
      part.select(done).setEvals(() -> job.table().takeRows(done));
      throw e;
    }
  }

  private void scoreConstraints(
      Rows part, Matrix values, long[] seeds, int[] positions, long step) {
    List<Supplier<Matrix>> columns = new ArrayList<>();
    for (DeclaredConstraint constraint : setup.constraints()) {
      Job.Task task =
          task("The constraint \"" + constraint.name() + "\"", constraint.function(), 1);
      Job job = run(new Job(task, values, seeds), positions, step, scorer);
      columns.add(() -> constraint.excess(job.table()));
    }
    part.setExcess(
        () -> Matrix.ofColumns(part.size(), columns.stream().map(Supplier::get).toList()));
  }

  private Job run(Job job, int[] positions, long step, Scorer where) {
    where.score(job);
    for (Job.Failure failure : job.failures()) {
      if (!job.tolerates(failure.cause())) {
        if (failure.cause() instanceof Error error && !(error instanceof StackOverflowError)) {
          throw error;
        }
        throw FitnessFailure.of(job, failure, positions, step);
      }
      if (!warned.getAndSet(true)) {
        new Console()
            .print(
                "Scored as worst: "
                    + FitnessFailure.of(job, failure, positions, step).getMessage()
                    + ". Later failures are only counted, under \"failures\".\n");
      }
    }
    return job;
  }

  private Job.Task task(String role, UserFunction function, int width) {
    return new Job.Task(role, function, width, setup.tolerant(), setup.timeLimit());
  }

  /**
   * A searcher's solutions have streams by id, so any way of evaluating them gives the same noise.
   */
  private long[] streamSeeds(Rows rows) {
    Provenance.Origin origin = rows.provenance().origin();
    long base;
    synchronized (noiseSeeds) {
      base = origin != null ? origin.noiseSeed() : noiseSeeds.nextLong();
    }
    long[] seeds = rows.ids();
    Arrays.setAll(seeds, row -> Rng.derive(base, origin != null ? seeds[row] : row));
    return seeds;
  }

  private static long step(Rows rows) {
    Provenance.Origin origin = rows.provenance().origin();
    return origin == null ? 0 : origin.step();
  }
}
