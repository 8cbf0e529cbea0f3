package dev.evobook.search.diversity;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Generation;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A step of MAP-Elites: vary some elites, measure the children, and let them compete for cells. */
final class Illumination extends Algorithm {
  private final Evaluation evaluation;
  private final List<Feature> features;
  private final List<String> featureNames;
  private final Emitters emitters;
  private Emitter emitter;
  private Elites elites;
  private @Nullable Matrix start;
  private int popsize;
  private double baseline;
  private long noiseSeed;
  private long steps;

  /**
   * The options that do not belong to an emitter.
   *
   * @param baseline NaN to take it from the first solutions
   */
  record Settings(List<Feature> features, int popsize, double baseline, @Nullable Matrix start) {}

  Illumination(Evaluation evaluation, Settings settings, Emitters emitters, Rng rng) {
    this.evaluation = evaluation;
    this.features = settings.features();
    this.featureNames = features.stream().map(Feature::name).toList();
    this.emitters = emitters;
    this.emitter = emitters.make(emitters.chosen());
    this.elites = new Elites(evaluation.schema(), Feature.gridOf(features));
    this.start = settings.start();
    this.popsize = settings.popsize();
    this.baseline = settings.baseline();
    this.noiseSeed = rng.nextLong();
  }

  @Override
  public int popsize() {
    return popsize;
  }

  @Override
  public Matrix propose(Rng rng) {
    Domain domain = evaluation.domain();
    if (start != null) {
      Matrix given = domain.backend().place(start);
      return given.rows() >= popsize
          ? given
          : given.concat(domain.sample(popsize - given.rows(), rng.nextLong()));
    }
    return elites.isEmpty()
        ? domain.sample(popsize, rng.nextLong())
        : emitter.propose(elites, popsize, rng);
  }

  @Override
  public void learn(Generation generation, Rng rng) {
    EvaluatedRows solutions = generation.solutions();
    Matrix cells = elites.offer(solutions, measure(solutions));
    double sign = evaluation.schema().sign(0);
    if (Double.isNaN(baseline)) {
      Matrix finite = solutions.costs(0).rowsWhere(solutions.costs(0).isFinite());
      baseline = finite.rows() == 0 ? Double.NaN : sign * finite.largest();
    }
    emitter.learn(generation, cells, sign * baseline, elites, rng);
    start = null;
    steps++;
  }

  @Override
  public EvaluatedRows population() {
    return elites.population();
  }

  @Override
  public void describeResult(StatusEntries status) {
    elites.describe(status, featureNames, baseline);
  }

  @Override
  public void visit(State state) {
    List<String> saved = state.texts("features", featureNames);
    if (!saved.equals(featureNames)) {
      throw new IllegalArgumentException(
          "it was saved with the features "
              + saved
              + ", and this searcher has "
              + featureNames
              + ". A file cannot hold their functions: give this searcher the same with feature(...)");
    }
    popsize = state.integer("popsize", popsize);
    baseline = state.number("baseline", baseline);
    noiseSeed = state.whole("noise_seed", noiseSeed);
    steps = state.whole("steps", steps);
    start = state.onHost().optionalMatrix("start", start);
    elites = elites.visit(state.within("archive"));
    String kind = state.text("emitter", emitter.kind());
    emitter = kind.equals(emitter.kind()) ? emitter : emitters.make(kind);
    emitter.visit(state.within(kind));
  }

  /** The features of each solution. A noisy one gets a stream by the solution's id. */
  private Matrix measure(EvaluatedRows solutions) {
    // A batch's ids count up.
    long firstId = (long) solutions.ids().at(0);
    long[] seeds = new long[solutions.size()];
    Arrays.setAll(seeds, row -> Rng.derive(noiseSeed, firstId + row));
    return Matrix.ofColumns(
        seeds.length,
        features.stream()
            .map(feature -> feature.measure(evaluation, solutions.values(), seeds, steps + 1))
            .toList());
  }
}
