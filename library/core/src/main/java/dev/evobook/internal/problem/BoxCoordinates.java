package dev.evobook.internal.problem;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.Sorting;
import dev.evobook.internal.support.Decimals;
import dev.evobook.variable.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The one map between users' units and the plain box that algorithms search. In the box a log
 * variable is its logarithm, a stepped one counts its steps, shares are weights that need not sum
 * to 1, and a fixed variable is left out.
 */
final class BoxCoordinates {
  private final Domain user;
  private final Schema schema;
  private final boolean scaled;
  private final int[] free;

  // Rows with an element for each of the user's variables.
  private final Matrix isFree;
  private final Matrix places;
  private final Matrix fixedValues;

  private BoxCoordinates(Domain user, int[] free) {
    this.user = user;
    this.schema = user.schema();
    this.scaled = hasScales(schema);
    this.free = free;
    double[] mask = new double[user.length()];
    double[] place = new double[user.length()];
    for (int i = 0; i < free.length; i++) {
      mask[free[i]] = 1;
      place[free[i]] = i;
    }
    this.isFree = Backend.host().row(mask);
    this.places = Backend.host().row(place);
    this.fixedValues = Backend.host().row(plain(user.lower()));
  }

  static boolean hasScales(Schema schema) {
    return schema.variables().stream()
        .map(Variable::kind)
        .anyMatch(
            kind ->
                kind == Variable.Kind.LOG
                    || kind == Variable.Kind.STEPPED
                    || kind == Variable.Kind.SHARE);
  }

  static Domain boxOf(Domain user) {
    double[] lower = user.lower();
    double[] upper = user.upper();
    int[] free = IntStream.range(0, lower.length).filter(i -> lower[i] < upper[i]).toArray();
    // With every variable fixed there must still be something to propose.
    free = free.length == 0 ? Sorting.range(lower.length) : free;
    return free.length == lower.length && !hasScales(user.schema())
        ? user
        : new BoxCoordinates(user, free).box();
  }

  /** Rows in users' units, on the nearest steps and with shares that sum to 1. */
  static Matrix snap(Schema schema, Matrix rows) {
    List<Variable> variables = schema.variables();
    return eachRow(
            rows,
            x -> {
              for (int i = 0; i < x.length; i++) {
                Variable v = variables.get(i);
                x[i] =
                    v.kind() == Variable.Kind.STEPPED
                        ? Decimals.stepped(
                            v.lower(), v.step(), Math.rint((x[i] - v.lower()) / v.step()))
                        : x[i];
              }
              return normalized(schema, x);
            })
        .toType(rows.dataType());
  }

  /** Uniform weights crowd the middle of a mixture, where exponential ones cover it evenly. */
  static Matrix withEvenShares(Schema box, Matrix uniform) {
    return eachRow(
            uniform,
            x -> {
              for (int i = 0; i < x.length; i++) {
                if (box.variables().get(i).kind() == Variable.Kind.SHARE) {
                  x[i] = -StrictMath.log(Math.max(x[i], Double.MIN_NORMAL));
                }
              }
              return x;
            })
        .toType(uniform.dataType());
  }

  Domain user() {
    return user;
  }

  int userIndex(int variable) {
    return free[variable];
  }

  Matrix toUser(Matrix rows) {
    Matrix full =
        free.length == user.length() ? rows : isFree.select(columns(rows, places), fixedValues);
    if (!scaled) {
      return full.toType(rows.dataType());
    }
    Matrix converted = eachRow(full, x -> normalized(schema, own(x))).toType(rows.dataType());
    // Rounding must not carry a solution out of its bounds, but one that was told outside stays.
    Matrix clipped = user.clip(converted);
    double rounding = rows.dataType() == DataType.FLOAT32 ? 1e-5 : 1e-12;
    return clipped
        .sub(converted)
        .abs()
        .less(converted.abs().mul(rounding))
        .select(clipped, converted)
        .toType(rows.dataType());
  }

  Matrix fromUser(Matrix rows) {
    Matrix full = scaled ? eachRow(rows, this::plain) : rows;
    return (free.length == user.length()
            ? full
            : columns(full, Backend.host().row(Arrays.stream(free).asDoubleStream().toArray())))
        .toType(rows.dataType());
  }

  Matrix spread(Matrix rows) {
    return free.length == user.length() ? rows : isFree.select(columns(rows, places), 0);
  }

  Matrix slopes(Matrix point) {
    if (!scaled) {
      return point.backend().place(isFree);
    }
    return eachRow(
            toUser(point),
            x -> {
              for (int i = 0; i < x.length; i++) {
                Variable v = schema.variables().get(i);
                x[i] =
                    v.kind() == Variable.Kind.LOG
                        ? x[i]
                        : v.kind() == Variable.Kind.STEPPED ? v.step() : 1;
              }
              return x;
            })
        .mul(isFree);
  }

  private Domain box() {
    List<Variable> variables = Schema.onDemand(free.length, i -> schema.variables().get(free[i]));
    Domain.Kind[] kinds = new Domain.Kind[free.length];
    Arrays.setAll(
        kinds,
        i ->
            variables.get(i).kind() == Variable.Kind.STEPPED
                ? Domain.Kind.INTEGER
                : user.kind(free[i]));
    double[] from = corner(user.initialLower());
    double[] to = corner(user.initialUpper());
    for (int i = 0; i < kinds.length; i++) {
      if (kinds[i] == Domain.Kind.INTEGER) {
        from[i] = Math.ceil(from[i]);
        to[i] = Math.max(from[i], Math.floor(to[i]));
      }
    }
    Schema boxed =
        new Schema(
            Schema.onDemand(free.length, i -> variables.get(i).name()),
            variables,
            schema.objectiveNames(),
            schema.rules(),
            schema.senses(),
            schema.allocator());
    return new Domain(boxed, kinds, corner(user.lower()), corner(user.upper()), from, to, this);
  }

  private double[] corner(double[] bounds) {
    double[] converted = plain(bounds);
    return Arrays.stream(free).mapToDouble(i -> converted[i]).toArray();
  }

  private double[] plain(double[] x) {
    for (int i = 0; scaled && i < x.length; i++) {
      Variable v = schema.variables().get(i);
      if (v.kind() == Variable.Kind.LOG) {
        x[i] = StrictMath.log(Math.max(x[i], Double.MIN_NORMAL));
      } else if (v.kind() == Variable.Kind.STEPPED) {
        double steps = (x[i] - v.lower()) / v.step();
        double rounding =
            4
                    * (schema.dataType() == DataType.FLOAT32
                        ? Math.ulp((float) x[i])
                        : Math.ulp(x[i]))
                    / v.step()
                + 1e-9;
        x[i] = Math.abs(steps - Math.rint(steps)) <= rounding ? Math.rint(steps) : steps;
      }
    }
    return x;
  }

  private double[] own(double[] x) {
    for (int i = 0; i < x.length; i++) {
      Variable v = schema.variables().get(i);
      if (v.kind() == Variable.Kind.LOG) {
        x[i] = Decimals.exp(x[i]);
      } else if (v.kind() == Variable.Kind.STEPPED) {
        x[i] = Decimals.stepped(v.lower(), v.step(), x[i]);
      }
    }
    return x;
  }

  /**
   * Shares that sum to 1 but for rounding are left alone, so that doing this twice changes nothing.
   */
  private static double[] normalized(Schema schema, double[] x) {
    double rounding = schema.dataType() == DataType.FLOAT32 ? 1e-6 : 1e-14;
    for (int first = 0; first < x.length; ) {
      int count = schema.variables().get(first).group().size();
      double sum = Arrays.stream(x, first, first + count).sum();
      for (int i = first; i < first + count && Math.abs(sum - 1) > rounding; i++) {
        x[i] = sum > 0 ? x[i] / sum : 1.0 / count;
      }
      first += Math.max(1, count);
    }
    return x;
  }

  private static Matrix columns(Matrix rows, Matrix indices) {
    return rows.take(rows.backend().range(rows.rows()).mul(rows.cols()).add(indices));
  }

  /** On the heap, so that a solution's values do not depend on the device or on its batch. */
  private static Matrix eachRow(Matrix rows, UnaryOperator<double[]> convert) {
    HostMatrix source = rows.toHost();
    HostMatrix result = HostMatrix.allocate(rows.rows(), rows.cols(), DataType.FLOAT64);
    for (int row = 0; row < rows.rows(); row++) {
      result.writeRow(row, convert.apply(source.row(row)));
    }
    return rows.backend().place(result);
  }
}
