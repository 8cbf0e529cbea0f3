package dev.evobook.internal.search;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Console;
import dev.evobook.internal.support.Text;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where an algorithm begins: what the user gave in their own units, in the algorithm's domain. */
public final class Start {
  private Start() {}

  /** A point in users' units. One outside the bounds is moved inside, with a notice. */
  public static double[] point(String option, double[] given, Domain domain) {
    Domain user = domain.user();
    double[] point = Checks.perVariable(option, Checks.finite(option, given), user.length());
    double[] lower = user.lower();
    double[] upper = user.upper();
    // A fixed variable has its value whatever is given for all.
    int[] outside =
        IntStream.range(0, point.length)
            .filter(i -> given.length > 1 || lower[i] < upper[i])
            .filter(i -> isOutside(point[i], lower[i], upper[i], user))
            .toArray();
    if (outside.length > 0) {
      int first = outside[0];
      Console.notice(
          option
              + " has "
              + user.schema().variableNames().get(first)
              + " = "
              + Text.number(point[first])
              + ", outside its bounds "
              + Text.number(lower[first])
              + " to "
              + Text.number(upper[first])
              + (outside.length > 1 ? ", and " + (outside.length - 1) + " more outside theirs" : "")
              + ". The search starts at the nearest point inside.");
    }
    Arrays.setAll(point, i -> Math.max(lower[i], Math.min(upper[i], point[i])));
    return point;
  }

  private static boolean isOutside(double value, double lower, double upper, Domain domain) {
    return domain.schema().dataType() == DataType.FLOAT32
        ? (float) value < (float) lower || (float) value > (float) upper
        : value < lower || value > upper;
  }

  /**
   * The given point or else the variables' starting values, as a row with NaN where there is none.
   */
  public static Matrix given(Domain domain, double @Nullable [] point) {
    return point != null ? domain.fromUser(domain.backend().row(point)) : domain.start();
  }

  /** The first center: {@link #given}, and drawn within the initial bounds where that is NaN. */
  public static Matrix center(Domain domain, double @Nullable [] point, Rng rng) {
    Matrix given = given(domain, point);
    return domain.clip(point != null ? given : filled(given, domain.sample(1, rng.nextLong())));
  }

  /** A row with the numbers of {@code given}, and those of {@code drawn} where it has NaN. */
  public static Matrix filled(Matrix given, Matrix drawn) {
    return given.isNumber().select(given, drawn).toType(DataType.FLOAT64);
  }

  /**
   * Deviations in users' units as a row of the domain. That of a log variable holds at {@code
   * center}, and is at most its whole range.
   */
  public static Matrix deviations(Domain domain, double[] given, Matrix center) {
    double[] slopes = domain.slopes(center).toDoubles();
    double[] lower = domain.lower();
    double[] upper = domain.upper();
    double[] own = new double[domain.length()];
    for (int i = 0; i < own.length; i++) {
      int index = domain.userIndex(i);
      own[i] = given[index] / slopes[index];
      if (slopes[index] != 1 && lower[i] < upper[i]) {
        own[i] = Math.min(own[i], upper[i] - lower[i]);
      }
    }
    return domain.backend().row(own);
  }

  /** Whether {@link #population} has rows even if none is missing. */
  public static boolean hasRows(Domain domain, @Nullable Matrix given) {
    return given != null || domain.start().isNumber().largest() > 0;
  }

  /**
   * A first batch of at least {@code size} rows: the given ones, which are in the domain already,
   * one with the variables' starting values, and random ones.
   */
  public static Matrix population(Domain domain, @Nullable Matrix given, int size, Rng rng) {
    Matrix start = domain.start();
    boolean started = start.isNumber().largest() > 0;
    int missing = Math.max(started ? 1 : 0, size - (given == null ? 0 : given.rows()));
    if (given != null && missing == 0) {
      return domain.backend().place(given);
    }
    Matrix drawn = domain.sample(missing, rng.nextLong());
    if (started) {
      drawn = filled(start, drawn.rowRange(0, 1)).concat(drawn.rowRange(1, missing));
    }
    return given == null ? drawn : domain.backend().place(given).concat(drawn);
  }
}
