package dev.evobook.search.diversity;

import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.operator.Candidates;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.search.Start;
import dev.evobook.operator.Crossover;
import dev.evobook.operator.Mutation;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Chooses and makes the emitter from the builder's options; null or 0 stands for one not set. */
final class Emitters {
  private final Domain domain;
  private final double @Nullable [] stdev;
  private final @Nullable Double lineStdev;
  private final int cmaRuns;
  private final @Nullable Double learningRate;
  private final @Nullable Crossover crossover;
  private final @Nullable List<Mutation> mutations;

  Emitters(
      Domain domain,
      double @Nullable [] stdev,
      @Nullable Double lineStdev,
      int cmaRuns,
      @Nullable Double learningRate,
      @Nullable Crossover crossover,
      @Nullable List<Mutation> mutations) {
    this.domain = domain;
    this.stdev = stdev;
    this.lineStdev = lineStdev;
    this.cmaRuns = cmaRuns;
    this.learningRate = learningRate;
    this.crossover = crossover;
    this.mutations = mutations;
  }

  /** The kind that the options ask for. It refuses those that would have no effect. */
  String chosen() {
    boolean operators =
        crossover != null
            || mutations != null
            || domain.isPermutation()
            || Candidates.areBinary(domain);
    if (cmaRuns > 0) {
      refuseIf(
          operators || lineStdev != null,
          "CMA-MAE makes its own solutions: leave out lineStdev, crossover and mutation, or else cmaMae.");
      return CmaMaeEmitter.KIND;
    }
    refuseIf(
        learningRate != null,
        "archiveLearningRate belongs to CMA-MAE: add cmaMae(runs), or leave it out.");
    refuseIf(
        operators && (stdev != null || lineStdev != null),
        "stdev and lineStdev have no effect where operators make the solutions, as they always do for binary variables and permutations: leave them out.");
    return operators ? OperatorEmitter.KIND : LineEmitter.KIND;
  }

  /** A checkpoint may name another kind than the chosen one. */
  Emitter make(String kind) {
    return switch (kind) {
      case LineEmitter.KIND ->
          new LineEmitter(domain, stdevOr(0.01), Objects.requireNonNullElse(lineStdev, 0.2));
      case CmaMaeEmitter.KIND ->
          new CmaMaeEmitter(
              domain, stdevOr(0.05), cmaRuns, Objects.requireNonNullElse(learningRate, 0.01));
      case OperatorEmitter.KIND ->
          new OperatorEmitter(
              domain,
              crossover != null
                  ? crossover
                  : Candidates.areBinary(domain)
                      ? Crossover.uniform()
                      : Crossover.uniform().probability(0),
              mutations != null ? mutations : usualMutations());
      default ->
          throw new IllegalArgumentException(
              "it uses the emitter \"" + kind + "\", which this release does not know");
    };
  }

  private List<Mutation> usualMutations() {
    if (domain.isPermutation()) {
      return List.of(Mutation.inversion(), Mutation.shift().probability(0.25));
    }
    return List.of(Candidates.areBinary(domain) ? Mutation.bitFlip() : Mutation.polynomial(20));
  }

  /**
   * Initial bounds of no width give no scale, so 1 stands in. Less noise than 0.5 would seldom move
   * an integer.
   */
  private Matrix stdevOr(double share) {
    double[] range = domain.initialRange();
    if (stdev != null) {
      Matrix middle =
          domain.backend().row(range).div(2).add(domain.backend().row(domain.initialLower()));
      return Start.deviations(domain, stdev, middle);
    }
    Arrays.setAll(
        range,
        i ->
            Math.max(
                share * (range[i] > 0 ? range[i] : 1),
                domain.kind(i) == Domain.Kind.REAL ? 0 : 0.5));
    return domain.backend().row(range);
  }

  private static void refuseIf(boolean wrong, String message) {
    if (wrong) {
      throw new IllegalArgumentException(message);
    }
  }
}
