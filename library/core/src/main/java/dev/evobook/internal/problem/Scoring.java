package dev.evobook.internal.problem;

import dev.evobook.internal.batch.ConstraintRule;
import dev.evobook.internal.batch.Details;
import dev.evobook.internal.batch.KeptResult;
import dev.evobook.internal.batch.Provenance;
import dev.evobook.internal.batch.Result;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.batch.ValueKey;
import dev.evobook.internal.call.Job;
import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.call.Scorer;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.history.Tensor;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.ArrayScope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One pass of a problem's functions over some unevaluated rows: first the constraints that have
 * functions of their own, and then the fitness function or the simulation.
 */
final class Scoring implements Provenance.UnderWay {
  private final Evaluation evaluation;
  private final Schema schema;
  private final Rows rows;
  private final Matrix values;
  private final long[] seeds;
  private final int[] positions;
  private final long step;

  /** By constraint; null where the number does not come from a function of its own. */
  private final @Nullable Job[] constraintJobs;

  private final AtomicReference<RuntimeException> storeFailure = new AtomicReference<>();
  private volatile @Nullable Job main;

  /** {@code positions} gives each row's place in its batch, for messages. */
  Scoring(Evaluation evaluation, Rows rows, long[] seeds, int[] positions, long step) {
    this.evaluation = evaluation;
    this.schema = evaluation.schema();
    this.rows = rows;
    this.values = rows.values();
    this.seeds = seeds;
    this.positions = positions;
    this.step = step;
    this.constraintJobs = new Job[schema.constraints()];
  }

  @Override
  public int running() {
    Job job = main;
    return job == null ? 0 : Math.max(0, job.running());
  }

  @Override
  public List<Result> finished() {
    Job job = main;
    return job == null
        ? List.of()
        : IntStream.range(0, job.size())
            .filter(job::isDone)
            .mapToObj(row -> result(job, row))
            .toList();
  }

  /** Whatever ends it, the rows that were finished have their results. */
  void run(UserFunction function, Scorer scorer, @Nullable ResultStore store) {
    callConstraints();
    int outputs = 0;
    for (int i = 0; i < constraintJobs.length; i++) {
      outputs += isOutput(i) ? 1 : 0;
    }
    String role = evaluation.setup().simulated() ? "The simulation" : "The fitness function";
    Job job =
        new Job(evaluation.task(role, function, schema.objectives() + outputs), values, seeds);
    if (store != null) {
      HostMatrix points = values.toHost();
      job.onDone(row -> keep(store, new ValueKey(points.row(row)), job, row));
    }
    main = job;
    try {
      evaluation.run(job, positions, step, scorer);
    } finally {
      main = null;
      ArrayScope.run(() -> enter(job));
    }
    if (storeFailure.get() != null) {
      throw storeFailure.get();
    }
  }

  /** Works out the constraints that have functions, for rows whose evals came from elsewhere. */
  void completeConstraints() {
    callConstraints();
    for (int row = 0; row < rows.size(); row++) {
      Map<String, Double> found = new LinkedHashMap<>();
      for (int i = 0; i < constraintJobs.length; i++) {
        Job job = constraintJobs[i];
        if (job != null) {
          found.put(schema.rules().get(i).output(), job.result(row)[0]);
        }
      }
      Result told = rows.result(row);
      rows.setOutputs(row, Outputs.of(found));
      rows.slice(row, row + 1, 1).setEvals(told.evals());
    }
  }

  private void callConstraints() {
    List<DeclaredConstraint> constraints = evaluation.setup().constraints();
    for (int i = 0; i < constraintJobs.length; i++) {
      DeclaredConstraint constraint = constraints.get(i);
      UserFunction function = constraint.function();
      if (function != null && !constraint.isRequirement()) {
        Job.Task task =
            evaluation.task("The constraint \"" + constraint.name() + "\"", function, 1);
        constraintJobs[i] =
            evaluation.run(new Job(task, values, seeds), positions, step, evaluation.scorer());
      }
    }
  }

  private void keep(ResultStore store, ValueKey key, Job job, int row) {
    try {
      store.add(new KeptResult(key, seeds[row], result(job, row)));
    } catch (RuntimeException e) {
      storeFailure.compareAndSet(null, e);
      job.abandon();
    }
  }

  private Result result(Job job, int row) {
    double[] numbers = job.result(row);
    double[] lhs = new double[constraintJobs.length];
    for (int i = 0, next = schema.objectives(); i < lhs.length; i++) {
      Job own = constraintJobs[i];
      lhs[i] = own != null ? own.result(row)[0] : isOutput(i) ? numbers[next++] : 0;
    }
    double[] excess = new double[lhs.length];
    Arrays.setAll(excess, i -> schema.rules().get(i).excess(lhs[i]));
    return new Result(
        Arrays.copyOf(numbers, schema.objectives()), excess, details(job, row, () -> lhs, 0));
  }

  /** The same as {@link #result} for all finished rows at once, which can stay on a device. */
  private void enter(Job job) {
    int[] done = new int[job.size()];
    int count = 0;
    for (int row = 0; row < done.length; row++) {
      if (job.isDone(row)) {
        done[count++] = row;
      }
    }
    if (count == 0) {
      return;
    }
    int[] finished = count == done.length ? null : Arrays.copyOf(done, count);
    Rows part = finished == null ? rows : rows.select(finished);
    UnaryOperator<Matrix> pick = table -> finished == null ? table : table.takeRows(finished);
    Matrix numbers = job.table();
    List<Matrix> lhs = new ArrayList<>();
    for (int i = 0, next = schema.objectives(); i < constraintJobs.length; i++) {
      Job own = constraintJobs[i];
      lhs.add(
          own != null
              ? own.table()
              : isOutput(i) ? numbers.column(next++) : Backend.host().filled(job.size(), 1, 0));
    }
    Supplier<double[]> lhsOnHost = () -> new double[0];
    if (!lhs.isEmpty()) {
      List<Matrix> excess =
          IntStream.range(0, lhs.size())
              .mapToObj(i -> schema.rules().get(i).excess(lhs.get(i)))
              .toList();
      part.setExcess(() -> pick.apply(Matrix.ofColumns(job.size(), excess)));
      Tensor table = Tensor.of(Matrix.ofColumns(job.size(), lhs));
      lhsOnHost = () -> table.values().doubles();
    }
    Details[] details = new Details[count];
    for (int i = 0; i < count; i++) {
      details[i] = details(job, done[i], lhsOnHost, done[i] * lhs.size());
    }
    part.setDetails(details);
    int objectives = schema.objectives();
    part.setEvals(
        () ->
            pick.apply(
                numbers.cols() == objectives
                    ? numbers
                    : Matrix.ofColumns(
                        job.size(),
                        IntStream.range(0, objectives).mapToObj(numbers::column).toList())));
  }

  private Details details(Job job, int row, Supplier<double[]> lhs, int offset) {
    double seconds = job.seconds(row);
    String failure = job.failure(row);
    boolean ownFunctions = false;
    for (Job own : constraintJobs) {
      if (own != null) {
        ownFunctions = true;
        seconds += own.seconds(row);
        failure = failure != null ? failure : own.failure(row);
      }
    }
    Outputs outputs = job.outputs(row);
    List<ConstraintRule> rules = schema.rules();
    return ownFunctions
        ? new Details(
            step, seconds, () -> outputs.with(valuesOfFunctions(rules, lhs.get(), offset)), failure)
        : Details.of(step, seconds, outputs, failure);
  }

  private static Outputs valuesOfFunctions(List<ConstraintRule> rules, double[] lhs, int offset) {
    int[] own =
        IntStream.range(0, rules.size())
            .filter(i -> rules.get(i).source() == ConstraintRule.Source.FUNCTION)
            .toArray();
    return new Outputs(
        Arrays.stream(own).mapToObj(i -> rules.get(i).output()).toList(),
        Arrays.stream(own).mapToDouble(i -> lhs[offset + i]).toArray(),
        Map.of(),
        Outputs.NONE.residuals());
  }

  private boolean isOutput(int constraint) {
    return schema.rules().get(constraint).source() == ConstraintRule.Source.OUTPUT;
  }
}
