package dev.evobook.search.distribution;

import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import org.jspecify.annotations.Nullable;

/**
 * The options of the natural evolution strategies.
 *
 * <pre>{@code
 * var searcher = Snes.on(TestFunctions.sphere(5).seed(1).build())
 *     .centerLearningRate(0.5).build();
 * searcher.run(20);
 * }</pre>
 */
public abstract class NesBuilder<B extends NesBuilder<B>> extends DistributionBuilder<B> {
  double centerLearningRate = 1;
  @Nullable Double stdevLearningRate;

  NesBuilder(String searcher, Problem problem) {
    super(searcher, problem);
  }

  /**
   * The learning rate of the center.
   *
   * @throws IllegalArgumentException if {@code rate} is not a finite number above 0
   */
  @Option(value = "learning rate of the center", byDefault = "1")
  public final B centerLearningRate(double rate) {
    centerLearningRate = Checks.positive("centerLearningRate", rate);
    return self();
  }

  /**
   * The learning rate of the deviations, and of XNES's correlations; 0 keeps them fixed.
   *
   * @throws IllegalArgumentException if {@code rate} is negative or not finite
   */
  @Option(
      value = "learning rate of the deviations",
      byDefault = "(3 + ln n) / (5 sqrt n) for length n; 3 / n of that for XNES")
  public final B stdevLearningRate(double rate) {
    stdevLearningRate = rate == 0 ? 0 : Checks.positive("stdevLearningRate", rate);
    return self();
  }
}
