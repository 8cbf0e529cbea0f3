package dev.evobook.problem;

import ai.djl.Device;
import ai.djl.ndarray.types.DataType;
import dev.evobook.constraint.Comparison;
import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Allocator;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.call.Placement;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.memory.Devices;
import dev.evobook.internal.problem.DeclaredConstraint;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.ranking.Sense;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link Problem}. Only the number of variables has no default.
 *
 * <pre>{@code
 * Problem.maximize(Fitness.plain(x -> x[0] * x[1])).variables("width", "height").bounds(0, 10)
 *     .constraint("fence", Fitness.plain(x -> x[0] + x[1]), "<=", 12).build();
 * }</pre>
 */
public final class ProblemBuilder {
  private static final double EQUALITY_TOLERANCE = 1e-4;

  private final List<Sense> senses;
  private final @Nullable Fitness fitness;
  private final Variables variables = new Variables();
  private final List<DeclaredConstraint> constraints = new ArrayList<>();
  private List<String> objectives;
  private String name = "problem";
  private DataType dataType = DataType.FLOAT64;
  private Device device = Device.cpu();
  private @Nullable Device auxDevice;
  private int workers = 1;
  private @Nullable Evaluator evaluator;
  private OnFailure onFailure = OnFailure.THROW;
  private @Nullable Duration timeLimit;
  private @Nullable Long seed;

  ProblemBuilder(List<Sense> senses, @Nullable Fitness fitness) {
    Checks.atLeast("The number of objectives", senses.size(), 1);
    this.senses = List.copyOf(senses);
    this.fitness = fitness;
    this.objectives =
        senses.size() == 1
            ? List.of("eval")
            : IntStream.range(0, senses.size()).mapToObj(i -> "obj" + i).toList();
  }

  /**
   * The number of variables. Names, or bounds for each variable, also give it.
   *
   * @throws IllegalArgumentException if {@code length} is below 1
   */
  public ProblemBuilder solutionLength(int length) {
    variables.setLength(Checks.atLeast("solutionLength", length, 1));
    return this;
  }

  /**
   * The variables' names.
   *
   * @throws IllegalArgumentException if a name is blank or given twice
   */
  public ProblemBuilder variables(String... names) {
    variables.setNames(distinct("variable", names));
    return this;
  }

  /**
   * The objectives' names, for tables and charts. Status keys stay obj0, obj1 and so on.
   *
   * @throws IllegalArgumentException unless there is one name of its own for each
   */
  public ProblemBuilder objectives(String... names) {
    if (names.length != senses.size()) {
      throw new IllegalArgumentException(
          "The problem has "
              + Text.count(senses.size(), "objective")
              + ", but got "
              + Text.count(names.length, "name")
              + ".");
    }
    objectives = distinct("objective", names);
    return this;
  }

  /** The name that studies and charts show. */
  public ProblemBuilder name(String name) {
    this.name = Checks.present("The name", name);
    return this;
  }

  /**
   * Where the search starts; it may leave. By default the hard bounds, or else -1 to 1.
   *
   * @throws IllegalArgumentException if a bound is not finite, or a lower one is above its upper
   *     one
   */
  public ProblemBuilder initialBounds(double lower, double upper) {
    return initialBounds(new double[] {lower}, new double[] {upper}, false);
  }

  /**
   * Where the search starts, for each variable.
   *
   * @throws IllegalArgumentException if a bound is not finite, or a lower one is above its upper
   *     one
   */
  public ProblemBuilder initialBounds(double[] lower, double[] upper) {
    return initialBounds(lower, upper, true);
  }

  private ProblemBuilder initialBounds(double[] lower, double[] upper, boolean perVariable) {
    variables.setInitial(
        new Variables.Bounds(
            "initialBounds",
            Checks.finite("initialBounds", lower),
            Checks.finite("initialBounds", upper),
            perVariable));
    return this;
  }

  /**
   * Hard bounds: no searcher evaluates outside them. An infinity leaves a side open.
   *
   * @throws IllegalArgumentException if a lower bound is above its upper one
   */
  public ProblemBuilder bounds(double lower, double upper) {
    variables.setHard(
        new Variables.Bounds("bounds", new double[] {lower}, new double[] {upper}, false));
    return this;
  }

  /**
   * Hard bounds for each variable.
   *
   * @throws IllegalArgumentException if a lower bound is above its upper one
   */
  public ProblemBuilder bounds(double[] lower, double[] upper) {
    variables.setHard(new Variables.Bounds("bounds", lower.clone(), upper.clone(), true));
    return this;
  }

  /** Makes every variable a whole number. */
  public ProblemBuilder integers() {
    variables.setKind(Domain.Kind.INTEGER);
    return this;
  }

  /** Makes the variables at these indices whole numbers. */
  public ProblemBuilder integers(int... indices) {
    Arrays.stream(indices).forEach(variables::addInteger);
    return this;
  }

  /** Makes the variables of these names whole numbers. */
  public ProblemBuilder integers(String... names) {
    Arrays.stream(names).forEach(variables::addInteger);
    return this;
  }

  /** Makes every variable 0 or 1. */
  public ProblemBuilder binary() {
    return integers().bounds(0, 1);
  }

  /** Makes a solution an ordering of the numbers 0 to length - 1. */
  public ProblemBuilder permutation() {
    variables.setKind(Domain.Kind.PERMUTATION);
    return this;
  }

  /**
   * Declares that {@code function} must be {@code "<="}, {@code ">="} or {@code "=="} the number.
   * Searchers rank feasible solutions first. An equality is met within 1e-4.
   *
   * @throws IllegalArgumentException if the name is taken, the comparison unknown or the number not
   *     finite
   */
  public ProblemBuilder constraint(String name, Fitness function, String comparison, double rhs) {
    return constraint(name, function, Comparison.of(comparison), rhs);
  }

  /**
   * Declares a constraint; an equality is met within 1e-4.
   *
   * @throws IllegalArgumentException if the name is taken, the comparison unknown or the number not
   *     finite
   */
  public ProblemBuilder constraint(
      String name, Fitness function, Comparison comparison, double rhs) {
    return constraint(
        name, function, comparison, rhs, comparison == Comparison.EQUAL ? EQUALITY_TOLERANCE : 0);
  }

  /**
   * Declares a constraint that is met within a tolerance.
   *
   * @throws IllegalArgumentException if the name is taken, the comparison unknown or the number not
   *     finite
   */
  public ProblemBuilder constraint(
      String name, Fitness function, String comparison, double rhs, double tolerance) {
    return constraint(name, function, Comparison.of(comparison), rhs, tolerance);
  }

  /**
   * Declares a constraint that is met within a tolerance.
   *
   * @throws IllegalArgumentException if the name is taken, the comparison unknown or the number not
   *     finite
   */
  public ProblemBuilder constraint(
      String name, Fitness function, Comparison comparison, double rhs, double tolerance) {
    distinct(
        "constraint",
        Stream.concat(constraints.stream().map(DeclaredConstraint::name), Stream.of(name))
            .toArray(String[]::new));
    if (!Double.isFinite(rhs)) {
      throw new IllegalArgumentException(
          "The constraint \""
              + name
              + "\" must be compared with a finite number, not "
              + rhs
              + ".");
    }
    constraints.add(
        new DeclaredConstraint(
            name,
            UserFunction.of(function),
            comparison,
            rhs,
            Checks.between("tolerance", tolerance, 0, Double.POSITIVE_INFINITY)));
    return this;
  }

  /**
   * FLOAT64, the default, or FLOAT32.
   *
   * @throws IllegalArgumentException for any other type
   */
  public ProblemBuilder dataType(DataType type) {
    if (type != DataType.FLOAT64 && type != DataType.FLOAT32) {
      throw new IllegalArgumentException(
          "The data type must be FLOAT64 or FLOAT32, not "
              + type.name()
              + ". For whole numbers use integers() or binary().");
    }
    dataType = type;
    return this;
  }

  /**
   * Where solutions are kept and searchers compute: "cpu", the default, "cuda" or "cuda:1".
   *
   * @throws IllegalArgumentException if there is no such device
   */
  public ProblemBuilder device(String device) {
    return device(Devices.parse(device));
  }

  /**
   * Where solutions are kept and searchers compute.
   *
   * @throws IllegalArgumentException if there is no such device
   */
  public ProblemBuilder device(Device device) {
    this.device = Devices.requirePresent(device);
    return this;
  }

  /**
   * Where functions that are on the auxiliary device run; by default a GPU if there is one.
   *
   * @throws IllegalArgumentException if there is no such device
   */
  public ProblemBuilder auxDevice(String device) {
    return auxDevice(Devices.parse(device));
  }

  /**
   * Where functions that are on the auxiliary device run.
   *
   * @throws IllegalArgumentException if there is no such device
   */
  public ProblemBuilder auxDevice(Device device) {
    auxDevice = Devices.requirePresent(device);
    return this;
  }

  /**
   * Evaluates on this many threads; 1 by default. The function must be safe to call from several.
   *
   * @throws IllegalArgumentException if {@code count} is below 1
   */
  public ProblemBuilder workers(int count) {
    workers = Checks.atLeast("workers", count, 1);
    return this;
  }

  /** Evaluates somewhere else, such as on a Spark cluster, in place of this JVM's workers. */
  public ProblemBuilder evaluator(Evaluator evaluator) {
    this.evaluator = Checks.present("The evaluator", evaluator);
    return this;
  }

  /** What a failing evaluation does; by default it throws. */
  public ProblemBuilder onFailure(OnFailure policy) {
    onFailure = Checks.present("The policy", policy);
    return this;
  }

  /**
   * Interrupts a call of the function that takes longer, which then counts as a failure.
   *
   * @throws IllegalArgumentException unless it is above 0
   */
  public ProblemBuilder timeLimit(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new IllegalArgumentException("timeLimit must be above 0, but is " + limit + ".");
    }
    timeLimit = limit;
    return this;
  }

  /** Makes the problem's batches, and searchers with no seed of their own, repeatable. */
  public ProblemBuilder seed(long seed) {
    this.seed = seed;
    return this;
  }

  /**
   * Makes the problem.
   *
   * @throws IllegalArgumentException if the options disagree
   * @throws IllegalStateException if the number of variables is not known
   */
  public Problem build() {
    return new Problem(this);
  }

  @Nullable Fitness fitness() {
    return fitness;
  }

  Evaluation.Setup setup() {
    Schema schema =
        new Schema(
            variables.names(),
            objectives,
            constraints.stream().map(DeclaredConstraint::name).toList(),
            senses,
            Allocator.on(device, dataType, Backend.on(device)));
    Placement placement = new Placement(device, auxDevice, Devices::gpuCount);
    return new Evaluation.Setup(
        name,
        variables.domain(schema),
        List.copyOf(constraints),
        placement,
        workers,
        evaluator == null ? null : Facades.open(evaluator).apply(placement),
        onFailure == OnFailure.SCORE_WORST,
        timeLimit,
        seed != null ? seed : ThreadLocalRandom.current().nextLong(),
        seed != null);
  }

  private static List<String> distinct(String what, String[] names) {
    Checks.atLeast("The number of " + what + " names", names.length, 1);
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (name == null || name.isBlank() || !seen.add(name)) {
        throw new IllegalArgumentException(
            "Each "
                + what
                + " needs a name of its own, but \""
                + name
                + "\" is blank or given twice.");
      }
    }
    return List.of(names);
  }
}
