package dev.evobook.neuro;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Evaluator;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The settings that all neuroevolution problems have.
 *
 * <pre>{@code
 * PolicyProblem.of(new CartPole()).workers(2).with(p -> p.name("balance")).build();
 * }</pre>
 */
public abstract class NetworkProblemBuilder<B extends NetworkProblemBuilder<B>> {
  final NetworkFactory factory;
  private final List<Sense> senses;
  private final List<Consumer<ProblemBuilder>> settings = new ArrayList<>();

  NetworkProblemBuilder(List<Sense> senses, NetworkFactory factory) {
    this.senses = List.copyOf(senses);
    this.factory = Checks.present("The network factory", factory);
  }

  /** FLOAT64, the default, or FLOAT32. */
  public final B dataType(DataType type) {
    return with(problem -> problem.dataType(type));
  }

  /** Where solutions are kept and networks run: "cpu", the default, "cuda" or "cuda:1". */
  public final B device(String device) {
    return with(problem -> problem.device(device));
  }

  /** Evaluates on this many threads; 1 by default. */
  public final B workers(int count) {
    return with(problem -> problem.workers(count));
  }

  /** Evaluates somewhere else, such as on a Spark cluster, in place of this JVM's workers. */
  public final B evaluator(Evaluator evaluator) {
    return with(problem -> problem.evaluator(evaluator));
  }

  /** Makes the problem's batches, and searchers with no seed of their own, repeatable. */
  public final B seed(long seed) {
    return with(problem -> problem.seed(seed));
  }

  /** Any other setting of a problem, as in {@code with(p -> p.initialBounds(-0.1, 0.1))}. */
  @SuppressWarnings("unchecked")
  public final B with(Consumer<ProblemBuilder> setting) {
    settings.add(Checks.present("The setting", setting));
    return (B) this;
  }

  /** Makes the problem. */
  public abstract NetworkProblem build();

  final ProblemBuilder settings(Architecture architecture) {
    ProblemBuilder problem = Problem.builder(senses.toArray(Sense[]::new));
    settings.forEach(setting -> setting.accept(problem));
    return problem.solutionLength(architecture.length());
  }
}
