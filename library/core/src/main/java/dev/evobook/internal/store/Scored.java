package dev.evobook.internal.store;

import dev.evobook.internal.array.HostMatrix;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.array.Pareto;
import dev.evobook.internal.array.Sorting;
import dev.evobook.internal.state.State;
import dev.evobook.ranking.Sense;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Immutable evaluated solutions, and the one definition of which is better: a number beats NaN,
 * feasible beats infeasible, then less violation, then the objective.
 */
public final class Scored {
  private final Schema schema;
  private final Supplier<Matrix> values;
  private final boolean deferred;
  final double[] evals;
  final double[] excess;
  final long[] ids;
  private int @Nullable [] firstOrder;
  private int @Nullable [] fronts;

  /** Takes over the row-major arrays. */
  public Scored(Schema schema, Matrix values, double[] evals, double[] excess, long[] ids) {
    this(schema, () -> values, false, evals, excess, ids);
  }

  private Scored(
      Schema schema,
      Supplier<Matrix> values,
      boolean deferred,
      double[] evals,
      double[] excess,
      long[] ids) {
    this.schema = schema;
    this.values = values;
    this.deferred = deferred;
    this.evals = evals;
    this.excess = excess;
    this.ids = ids;
  }

  /** Solutions whose values are put together when they are first read, on any thread. */
  public static Scored deferred(
      Schema schema, Supplier<HostMatrix> values, double[] evals, double[] excess, long[] ids) {
    AtomicReference<Matrix> made = new AtomicReference<>();
    return new Scored(
        schema,
        () -> made.updateAndGet(known -> known != null ? known : values.get()),
        true,
        evals,
        excess,
        ids);
  }

  public static Scored empty(Schema schema) {
    return new Scored(
        schema,
        HostMatrix.allocate(0, schema.length(), schema.dataType()),
        new double[0],
        new double[0],
        new long[0]);
  }

  public Schema schema() {
    return schema;
  }

  public Matrix values() {
    return values.get();
  }

  /** Lets the values outlive the step. Deferred ones are on the heap, and stay unmade. */
  public void retain() {
    if (!deferred) {
      values().retain();
    }
  }

  public int size() {
    return ids.length;
  }

  public long id(int row) {
    return ids[row];
  }

  public double eval(int row, int objective) {
    return evals[row * schema.objectives() + objective];
  }

  /** The eval, negated where higher is better. */
  public double cost(int row, int objective) {
    return schema.senses().get(objective) == Sense.MIN
        ? eval(row, objective)
        : -eval(row, objective);
  }

  public double[] evals(int objective) {
    double[] column = new double[size()];
    for (int row = 0; row < column.length; row++) {
      column[row] = eval(row, objective);
    }
    return column;
  }

  public double[] costs(int objective) {
    double[] column = evals(objective);
    if (schema.senses().get(objective) == Sense.MAX) {
      Arrays.setAll(column, row -> -column[row]);
    }
    return column;
  }

  /** Above 0 the constraint's violation, and otherwise minus its slack. */
  public double excess(int row, int constraint) {
    return excess[row * schema.constraints() + constraint];
  }

  /** The sum over the constraints; infinite if one is NaN. */
  public double violation(int row) {
    double total = 0;
    for (int constraint = 0; constraint < schema.constraints(); constraint++) {
      total += Math.max(0, excess(row, constraint));
    }
    return Double.isNaN(total) ? Double.POSITIVE_INFINITY : total;
  }

  /** Whether any objective is NaN. */
  public boolean failed(int row) {
    for (int objective = 0; objective < schema.objectives(); objective++) {
      if (Double.isNaN(eval(row, objective))) {
        return true;
      }
    }
    return false;
  }

  /** Whether this row is strictly better than the other's. */
  public boolean beats(int row, Scored other, int otherRow, int objective) {
    double cost = cost(row, objective);
    double otherCost = other.cost(otherRow, objective);
    if (Double.isNaN(cost) || Double.isNaN(otherCost)) {
      return !Double.isNaN(cost);
    }
    double violation = violation(row);
    double otherViolation = other.violation(otherRow);
    return violation == otherViolation ? cost < otherCost : violation < otherViolation;
  }

  /** The rows from best to worst; of equals the earlier comes first. Not to be changed. */
  public int[] order(int objective) {
    if (objective == 0 && firstOrder != null) {
      return firstOrder;
    }
    double[] costs = costs(objective);
    int[] order = Sorting.order(costs);
    if (schema.constraints() > 0) {
      double[] violations = new double[size()];
      Arrays.setAll(violations, row -> Double.isNaN(costs[row]) ? Double.NaN : violation(row));
      order = Sorting.order(violations, order);
    }
    if (objective == 0) {
      firstOrder = order;
    }
    return order;
  }

  /**
   * Each row's Pareto front, from 0. Infeasible rows follow in fronts of equal violation, and rows
   * with a NaN come last. Not to be changed.
   */
  public int[] fronts() {
    if (fronts == null) {
      double[] violations = new double[size()];
      Arrays.setAll(violations, row -> failed(row) ? Double.NaN : violation(row));
      int[] order = Sorting.order(violations);
      double[][] costs = new double[schema.objectives()][];
      Arrays.setAll(costs, this::costs);
      int feasible = 0;
      while (feasible < order.length && violations[order[feasible]] == 0) {
        feasible++;
      }
      int[] ranks = new int[size()];
      int front = Pareto.sort(costs, Arrays.copyOf(order, feasible), ranks) - 1;
      for (int i = feasible; i < order.length; i++) {
        if (i == 0 || Double.compare(violations[order[i]], violations[order[i - 1]]) != 0) {
          front++;
        }
        ranks[order[i]] = front;
      }
      fronts = ranks;
    }
    return fronts;
  }

  /** The rows of the first front, without any that failed. */
  public int[] firstFront() {
    int[] ranks = fronts();
    return IntStream.range(0, size()).filter(row -> ranks[row] == 0 && !failed(row)).toArray();
  }

  public Scored take(int... rows) {
    long[] takenIds = new long[rows.length];
    Arrays.setAll(takenIds, i -> ids[rows[i]]);
    return new Scored(
        schema,
        values().takeRows(rows),
        table(evals, schema.objectives()).takeRows(rows).doubles(),
        table(excess, schema.constraints()).takeRows(rows).doubles(),
        takenIds);
  }

  public Scored concat(Scored below) {
    if (size() == 0) {
      return below;
    }
    long[] joinedIds = Arrays.copyOf(ids, size() + below.size());
    System.arraycopy(below.ids, 0, joinedIds, size(), below.size());
    return new Scored(
        schema,
        values().concat(below.values()),
        join(evals, below.evals),
        join(excess, below.excess),
        joinedIds);
  }

  /** Passes these solutions through a checkpoint, as {@link State#matrix} does. */
  public Scored visit(State state) {
    Matrix stored = state.matrix("values", values());
    Scored visited =
        new Scored(
            schema,
            stored,
            state.numbers("evals", evals),
            state.numbers("excess", excess),
            state.wholes("ids", ids));
    return state.isRestoring() ? visited : this;
  }

  private HostMatrix table(double[] cells, int cols) {
    return HostMatrix.wrap(size(), cols, cells);
  }

  private static double[] join(double[] first, double[] second) {
    double[] joined = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, joined, first.length, second.length);
    return joined;
  }
}
