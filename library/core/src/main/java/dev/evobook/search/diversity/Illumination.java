package dev.evobook.search.diversity;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Attempts;
import dev.evobook.internal.search.Generation;
import dev.evobook.internal.search.Start;
import dev.evobook.internal.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A step of MAP-Elites: vary some elites, measure the children, and let them compete for cells. */
final class Illumination extends Algorithm {
  /** So many elites are measured again after a restore, to notice a changed feature. */
  private static final int CHECKED_ELITES = 5;

  private final Evaluation evaluation;
  private final Domain domain;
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
   * @param start the first solutions, in the algorithm's domain
   */
  record Settings(List<Feature> features, int popsize, double baseline, @Nullable Matrix start) {}

  Illumination(
      Evaluation evaluation, Domain domain, Settings settings, Emitters emitters, Rng rng) {
    this.domain = domain;
    this.evaluation = evaluation;
    this.features = settings.features();
    this.featureNames = features.stream().map(Feature::name).toList();
    this.emitters = emitters;
    this.emitter = emitters.make(emitters.chosen());
    this.elites = new Elites(domain.schema(), Feature.gridOf(features));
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
    if (steps == 0 && (elites.size() < popsize || Start.hasRows(domain, start))) {
      return Start.population(domain, start, popsize - elites.size(), rng);
    }
    return elites.isEmpty()
        ? domain.sample(popsize, rng.nextLong())
        : emitter.propose(elites, popsize, rng);
  }

  @Override
  public boolean startFrom(Generation known) {
    // No emitter draws from it before its first proposal.
    admit(known, new Rng(0));
    return true;
  }

  @Override
  public void learn(Generation generation, Rng rng) {
    admit(generation, rng);
    start = null;
    steps++;
  }

  private void admit(Generation generation, Rng rng) {
    EvaluatedRows solutions = generation.solutions();
    Matrix measured = measure(generation);
    for (int i = 0; i < features.size(); i++) {
      if (features.get(i).function() != null) {
        generation.addOutput(featureNames.get(i), measured.column(i));
      }
    }
    Matrix cells = elites.offer(solutions, measured);
    double sign = evaluation.schema().sign(0);
    if (Double.isNaN(baseline)) {
      Matrix finite = solutions.costs(0).rowsWhere(solutions.costs(0).isFinite());
      baseline = finite.rows() == 0 ? Double.NaN : sign * finite.largest();
    }
    emitter.learn(generation, cells, sign * baseline, elites, rng);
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
  public @Nullable String restoreNotice() {
    Cells own = Feature.gridOf(features);
    return own.isSameAs(elites.cells())
        ? null
        : "The restored archive keeps its "
            + elites.cells()
            + ", in place of this searcher's "
            + own
            + ". To sort its elites into those, build a new searcher with startFrom(restored.population()).";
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
    if (state.isRestoring()) {
      requireSameFunctions();
    }
    String kind = state.text("emitter", emitter.kind());
    emitter = kind.equals(emitter.kind()) ? emitter : emitters.make(kind);
    emitter.visit(state.within(kind));
  }

  /** The features of each solution; NaN for one that was rejected or has no result. */
  private Matrix measure(Generation generation) {
    Rows rows = generation.rows();
    if (Attempts.areComplete(generation) && !evaluation.hasRequirements()) {
      return measureAll(generation);
    }
    int[] made =
        IntStream.range(0, rows.size())
            .filter(row -> rows.isEvaluated(row) && !rows.isRejected(row))
            .toArray();
    Matrix none = domain.backend().filled(rows.size(), features.size(), Double.NaN);
    return made.length == 0
        ? none
        : none.withRows(
            domain.backend().range(rows.size()).takeRows(made), measureAll(generation.take(made)));
  }

  private Matrix measureAll(Generation generation) {
    long[] seeds = seedsOf(generation.rows().ids());
    return Matrix.ofColumns(
        seeds.length,
        features.stream()
            .map(feature -> feature.measure(evaluation, generation, seeds, steps + 1))
            .toList());
  }

  /** A noisy feature gets a stream by the solution's id. */
  private long[] seedsOf(long[] ids) {
    return Arrays.stream(ids).map(id -> Rng.derive(noiseSeed, id)).toArray();
  }

  /** Elites would lie in the wrong cells. A function that does not repeat itself proves nothing. */
  private void requireSameFunctions() {
    int count = Math.min(CHECKED_ELITES, elites.size());
    EvaluatedRows some = elites.population().take(domain.backend().range(count));
    Matrix values = domain.toUser(some.values());
    long[] seeds =
        seedsOf(Arrays.stream(some.ids().toDoubles()).mapToLong(id -> (long) id).toArray());
    for (int i = 0; count > 0 && i < features.size(); i++) {
      Feature feature = features.get(i);
      if (feature.function() == null) {
        continue;
      }
      Matrix then = elites.features().column(i).rowRange(0, count);
      Matrix now = feature.call(evaluation, values, seeds, steps);
      double tolerance = 1e-5 * (then.abs().largest() + feature.high() - feature.low());
      int[] changed = now.sub(then).abs().greater(tolerance).nonzero().toInts();
      if (changed.length > 0
          && feature.call(evaluation, values, seeds, steps).equalTo(now).smallest() > 0) {
        throw new IllegalArgumentException(
            "its feature \""
                + feature.name()
                + "\" has changed: a saved elite has "
                + Text.number(then.at(changed[0]))
                + " there, and "
                + Text.number(now.at(changed[0]))
                + " here. To use its elites, restore it with the feature that it was saved with, and give that searcher's population() to startFrom");
      }
    }
  }
}
