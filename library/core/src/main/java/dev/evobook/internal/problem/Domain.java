package dev.evobook.internal.problem;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.SampleRecipe;
import dev.evobook.variable.Variable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where solutions may lie: bounds and the kind of each variable. A problem's domain is in users'
 * units. Its {@link #box} is what algorithms see, with plain reals and integers alone.
 */
public final class Domain {
  /** The kinds of variable. Binary ones are integers from 0 to 1. */
  public enum Kind {
    REAL,
    INTEGER,
    PERMUTATION
  }

  private final Schema schema;
  private final Kind[] kinds;
  private final double[] lower;
  private final double[] upper;
  private final double[] initialLower;
  private final double[] initialUpper;
  private final boolean bounded;
  private final boolean real;
  private final Matrix lowerRow;
  private final Matrix upperRow;
  private final Matrix wholeMask;

  /** How these coordinates become users' units; null if they are those. */
  private final @Nullable BoxCoordinates coordinates;

  /** Whether these are users' units, and some of them are not those of the box. */
  private final boolean scaled;

  private @Nullable Domain box;
  private volatile @Nullable Matrix choiceMask;
  private volatile @Nullable Span span;
  private boolean startGiven;

  /** Takes over the arrays. */
  public Domain(
      Schema schema,
      Kind[] kinds,
      double[] lower,
      double[] upper,
      double[] initialLower,
      double[] initialUpper) {
    this(schema, kinds, lower, upper, initialLower, initialUpper, null);
  }

  Domain(
      Schema schema,
      Kind[] kinds,
      double[] lower,
      double[] upper,
      double[] initialLower,
      double[] initialUpper,
      @Nullable BoxCoordinates coordinates) {
    this.coordinates = coordinates;
    this.scaled = coordinates == null && BoxCoordinates.hasScales(schema);

    this.schema = schema;
    this.kinds = kinds;
    this.lower = lower;
    this.upper = upper;
    this.initialLower = initialLower;
    this.initialUpper = initialUpper;
    this.bounded =
        DoubleStream.concat(Arrays.stream(lower), Arrays.stream(upper)).anyMatch(Double::isFinite);
    this.real = Arrays.stream(kinds).allMatch(kind -> kind == Kind.REAL);
    this.lowerRow = storable(lower, 1);
    this.upperRow = storable(upper, -1);
    this.wholeMask =
        Backend.host()
            .row(Arrays.stream(kinds).mapToDouble(kind -> kind == Kind.REAL ? 0 : 1).toArray());
  }

  public Domain withOwnArena() {
    Domain copy =
        new Domain(schema.withOwnArena(), kinds, lower, upper, initialLower, initialUpper);
    copy.startGiven = startGiven;
    return copy;
  }

  /**
   * The domain that algorithms search: this one itself, if its variables are all plain and free.
   */
  public synchronized Domain box() {
    if (box == null) {
      box = coordinates != null ? this : BoxCoordinates.boxOf(this);
    }
    return box;
  }

  /** The domain in users' units. */
  public Domain user() {
    return coordinates == null ? this : coordinates.user();
  }

  /** Rows of this domain in users' units. */
  public Matrix toUser(Matrix rows) {
    return coordinates == null ? rows : coordinates.toUser(rows);
  }

  /** Rows in users' units as rows of this domain. */
  public Matrix fromUser(Matrix rows) {
    return coordinates == null ? rows : coordinates.fromUser(rows);
  }

  /**
   * For a row of this domain, how fast each of the user's variables changes with its coordinate.
   */
  public Matrix slopes(Matrix point) {
    return coordinates == null ? backend().filled(1, length(), 1) : coordinates.slopes(point);
  }

  /**
   * Columns of this domain in the places of the user's variables, with 0 for those that are fixed.
   */
  public Matrix spread(Matrix rows) {
    return coordinates == null ? rows : coordinates.spread(rows);
  }

  /** The index that a variable of this domain has in the problem. */
  public int userIndex(int variable) {
    return coordinates == null ? variable : coordinates.userIndex(variable);
  }

  /** Whether the integer stands for options that have no order. */
  public boolean isChoice(int variable) {
    return schema.variables().get(variable).kind() == Variable.Kind.CHOICE;
  }

  /** A row on the heap with 1 for each choice. */
  public Matrix choiceMask() {
    Matrix mask = choiceMask;
    if (mask == null) {
      mask =
          Backend.host()
              .row(
                  IntStream.range(0, length())
                      .mapToDouble(i -> !real && isChoice(i) ? 1 : 0)
                      .toArray());
      choiceMask = mask;
    }
    return mask;
  }

  public boolean hasChoices() {
    return !real && choiceMask().largest() > 0;
  }

  /** Notes that the user gave the initial bounds. */
  public Domain withGivenStart() {
    startGiven = true;
    return this;
  }

  /** Whether the initial bounds say how large the variable is, and are not just the default. */
  public boolean hasScale(int variable) {
    return user().startGiven
        || (initialLower[variable] == lower[variable] && initialUpper[variable] == upper[variable]);
  }

  /** A row of the starting values that the user gave, with NaN where there is none. */
  public Matrix start() {
    double[] given =
        user().schema.variables().stream()
            .mapToDouble(v -> v.startingValue().orElse(Double.NaN))
            .toArray();
    return fromUser(backend().row(given));
  }

  /**
   * A column with 1 for each row that {@link #repair} would leave as it is, and that is well
   * formed.
   */
  public Matrix contains(Matrix rows) {
    if (isPermutation()) {
      double[] identity = backend().range(length()).toDoubles();
      return backend()
          .column(
              Arrays.stream(rows.toHost().toRows())
                  .mapToDouble(
                      x ->
                          Arrays.equals(
                                  Arrays.stream(x).map(v -> v + 0.0).sorted().toArray(), identity)
                              ? 1
                              : 0)
                  .toArray());
    }
    Matrix stored = rows.toType(schema.dataType());
    Matrix sane = stored.isFinite().select(stored, 0);
    return repair(sane).equalTo(stored).rowMinima();
  }

  public Schema schema() {
    return schema;
  }

  public Backend backend() {
    return schema.backend();
  }

  public int length() {
    return kinds.length;
  }

  public Kind kind(int variable) {
    return kinds[variable];
  }

  public boolean isReal() {
    return real;
  }

  public boolean isPermutation() {
    return kinds[0] == Kind.PERMUTATION;
  }

  /** Whether any variable has a hard bound. */
  public boolean isBounded() {
    return bounded;
  }

  public double[] lower() {
    return lower.clone();
  }

  public double[] upper() {
    return upper.clone();
  }

  public double[] initialLower() {
    return initialLower.clone();
  }

  public double[] initialUpper() {
    return initialUpper.clone();
  }

  /** The width of the initial bounds of each variable. */
  public double[] initialRange() {
    return IntStream.range(0, length())
        .mapToDouble(i -> initialUpper[i] - initialLower[i])
        .toArray();
  }

  /** A row with 1 for each variable that is a whole number. */
  public Matrix wholeMask() {
    return wholeMask;
  }

  /** Two rows: where the range of each variable starts, and its width. */
  public record Span(Matrix low, Matrix width) {}

  /**
   * The range that gives a mutation its scale: the hard bounds if both are finite, or else the
   * initial ones.
   */
  public Span span() {
    Span known = span;
    if (known == null) {
      known = measureSpan();
      span = known;
    }
    return known;
  }

  private Span measureSpan() {
    Backend host = Backend.host();
    Matrix width = host.row(upper).sub(host.row(lower));
    Matrix initialWidth = host.row(initialUpper).sub(host.row(initialLower));
    // Initial bounds of no width give no scale, so 1 to either side stands in.
    Matrix margin = initialWidth.not();
    Matrix closed =
        host.row(lower)
            .abs()
            .max(host.row(upper).abs())
            .less(limit())
            .max(width.equalTo(initialWidth));
    return new Span(
        closed.select(host.row(lower), host.row(initialLower).sub(margin)),
        closed.select(width, initialWidth.add(margin.mul(2))));
  }

  /**
   * The largest size of a center or a deviation whose square, or whose samples, cannot overflow.
   */
  public double limit() {
    return limit(schema.dataType());
  }

  public static double limit(DataType type) {
    return type == DataType.FLOAT32 ? 1e30 : 1e150;
  }

  /** Moves rows to the nearest point inside the hard bounds; the data type stays. */
  public Matrix clip(Matrix rows) {
    Matrix low = lowerRow;
    Matrix high = upperRow;
    return bounded ? SampleRecipe.follow(rows, x -> x.clip(low, high)) : rows;
  }

  /**
   * Rows as they are evaluated: whole where they must be, inside the bounds, in the problem's type.
   */
  public Matrix repair(Matrix rows) {
    return repair(rows, false);
  }

  /** With {@code overwriting}, the given rows may be changed too. */
  public Matrix repair(Matrix rows, boolean overwriting) {
    // Adding 0 turns -0 into 0.
    Matrix whole = real ? rows : wholeMask.select(rows.round().add(0), rows);
    DataType type = schema.dataType();
    Matrix typed = SampleRecipe.follow(whole, x -> x.toType(type));
    Matrix inside =
        overwriting && bounded ? typed.clipOverwriting(lowerRow, upperRow) : clip(typed);
    return scaled ? BoxCoordinates.snap(schema, inside) : inside;
  }

  /** Solutions drawn uniformly within the initial bounds. */
  public Matrix sample(int count, long seed) {
    if (scaled) {
      Matrix boxed = box().sample(count, seed);
      return box().toUser(startGiven ? boxed : BoxCoordinates.withEvenShares(box().schema, boxed));
    }
    if (isPermutation()) {
      Matrix starts = backend().range(count).mul(length());
      Matrix rows = starts.add(backend().filled(1, length(), 0)).reshape(count * length(), 1);
      Matrix shuffled = rows.order(backend().fractions(seed, count * length()));
      return shuffled.reshape(count, length()).sub(starts).toType(schema.dataType());
    }
    // Rounding must give the end values of an integer range as often as the others.
    Matrix low = Backend.host().row(initialLower).sub(wholeMask.mul(0.5));
    Matrix range = Backend.host().row(initialRange()).add(wholeMask);
    Matrix drawn =
        backend().uniform(seed, count, low, range, real ? schema.dataType() : DataType.FLOAT64);
    return repair(drawn);
  }

  /** FLOAT32 cannot hold every bound; the nearest number inside stands in for it. */
  private Matrix storable(double[] bounds, int inward) {
    double[] stored = bounds.clone();
    for (int i = 0; i < stored.length && schema.dataType() == DataType.FLOAT32; i++) {
      float nearest = (float) bounds[i];
      boolean outside = (nearest - bounds[i]) * inward < 0 && lower[i] < upper[i];
      stored[i] = outside ? Math.nextAfter(nearest, inward * Double.POSITIVE_INFINITY) : nearest;
    }
    return Backend.host().row(stored);
  }
}
