package dev.evobook.function;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One of the 24 noiseless functions of COCO's bbob suite, to be minimized within hard bounds of -5
 * and 5. Each instance moves and turns the function as COCO's does. A study knows its optimum.
 *
 * <pre>{@code
 * var rosenbrock = Bbob.problem(8, 5, 1);
 * var search = CmaEs.on(rosenbrock).seed(1).build();
 * search.run(20);
 * double error = search.best().eval() - rosenbrock.optimum();
 * }</pre>
 */
public final class Bbob extends Problem {
  private static final int LONGEST = 1_000;

  /** Above this, the seeds of an instance would leave the range of COCO's generator. */
  private static final int LAST_INSTANCE = 200_000;

  private static final List<String> NAMES =
      List.of(
          "sphere",
          "separable ellipsoid",
          "separable Rastrigin",
          "Bueche-Rastrigin",
          "linear slope",
          "attractive sector",
          "step ellipsoid",
          "Rosenbrock",
          "rotated Rosenbrock",
          "ellipsoid",
          "discus",
          "bent cigar",
          "sharp ridge",
          "different powers",
          "Rastrigin",
          "Weierstrass",
          "Schaffer F7",
          "narrow Schaffer F7",
          "Griewank-Rosenbrock",
          "Schwefel",
          "101 peaks",
          "21 peaks",
          "Katsuura",
          "Lunacek");

  private final BbobInstance drawn;

  private Bbob(BbobInstance drawn) {
    super(settings(drawn));
    this.drawn = drawn;
  }

  /**
   * An instance of a function, named like "f8 Rosenbrock (5-D, i1)".
   *
   * @param function from 1 to 24
   * @param length from 2 to 1,000; COCO's reports take 2, 3, 5, 10, 20 and 40
   * @param instance from 1
   * @throws IllegalArgumentException if a number is out of its range
   */
  public static Bbob problem(int function, int length, int instance) {
    require("function", function, 1, NAMES.size());
    require("length", length, 2, LONGEST);
    require("instance", instance, 1, LAST_INSTANCE);
    return new Bbob(new BbobInstance(function, length, instance));
  }

  /**
   * All 24 functions, each in these instances, for {@code Study.on}.
   *
   * @throws IllegalArgumentException without an instance, or if a number is out of its range
   */
  public static List<Bbob> suite(int length, int... instances) {
    if (instances.length == 0) {
      throw new IllegalArgumentException("Name at least one instance, as in Bbob.suite(5, 1, 2).");
    }
    return IntStream.rangeClosed(1, NAMES.size())
        .boxed()
        .flatMap(function -> IntStream.of(instances).mapToObj(i -> problem(function, length, i)))
        .toList();
  }

  /** The function's number, from 1 to 24. */
  public int function() {
    return drawn.function();
  }

  /** The instance's number. */
  public int instance() {
    return drawn.instance();
  }

  /** The lowest fitness that the function has. */
  public double optimum() {
    return drawn.optimum();
  }

  @Override
  public Bbob withSeed(long seed) {
    return (Bbob) super.withSeed(seed);
  }

  private static ProblemBuilder settings(BbobInstance drawn) {
    Fitness.Plain error = BbobFunctions.error(drawn);
    double optimum = drawn.optimum();
    String title = "f" + drawn.function() + " " + NAMES.get(drawn.function() - 1);
    return Problem.minimize(Fitness.plain(x -> error.evaluate(x) + optimum))
        .name(title + " (" + drawn.length() + "-D, i" + drawn.instance() + ")")
        .solutionLength(drawn.length())
        .bounds(-5, 5);
  }

  private static void require(String what, int value, int first, int last) {
    if (value < first || value > last) {
      throw new IllegalArgumentException(
          "A BBOB " + what + " is from " + first + " to " + last + ", not " + value + ".");
    }
  }
}
