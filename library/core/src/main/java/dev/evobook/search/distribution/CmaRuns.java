package dev.evobook.search.distribution;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.record.Entries;
import dev.evobook.internal.record.Tensor;
import dev.evobook.internal.state.State;
import dev.evobook.problem.internal.Domain;
import dev.evobook.ranking.Ranker;
import dev.evobook.ranking.Ranking;
import dev.evobook.search.internal.Algorithm;
import dev.evobook.search.internal.Cma;
import dev.evobook.search.internal.Generation;
import dev.evobook.search.internal.Requirements;
import org.jspecify.annotations.Nullable;

/** CMA-ES as the loop sees it: one run of {@link Cma} after another, inside the bounds. */
final class CmaRuns extends Algorithm {
  private final Domain domain;
  private final RestartPlan plan;
  private Cma.Model model;
  private boolean ranked;
  private Ranker ranker;
  private boolean stops;
  private double tolFun;
  private double tolX;
  private boolean fixedStart;
  private Matrix firstCenter;
  private Matrix firstStdev;
  private @Nullable BoxMap box;
  private Cma cma;
  private FitnessTrend trend;
  private PrincipalAxes axes;
  private Matrix center;
  private String criterion = "";

  CmaRuns(CmaEs.Builder options, Rng rng) {
    domain = options.searchSpace();
    plan = new RestartPlan(options.restarts, options.maxRestarts, options.usualPopsize());
    model = options.model();
    ranked = options.hasRanker();
    ranker = options.rankerOr(Ranking.NES);
    stops = options.stoppingCriteria;
    tolFun = options.tolFun;
    tolX = options.tolX;
    fixedStart = options.hasCenter();
    firstCenter = options.startingCenter(rng);
    firstStdev = options.startingStdev();
    box = boxMap();
    start(firstCenter, new RestartPlan.Run(options.usualPopsize(), 1));
  }

  private @Nullable BoxMap boxMap() {
    return domain.isBounded() ? new BoxMap(domain, firstStdev) : null;
  }

  private void start(Matrix from, RestartPlan.Run run) {
    center = from;
    cma = new Cma(outward(from), firstStdev.mul(run.stdevFactor()), run.popsize(), model, domain);
    trend = new FitnessTrend();
    axes = new PrincipalAxes(domain);
  }

  private Matrix inward(Matrix rows) {
    return box == null ? rows : box.inward(rows);
  }

  private Matrix outward(Matrix points) {
    return box == null ? points : box.outward(points);
  }

  @Override
  public int popsize() {
    return cma.popsize();
  }

  @Override
  public Matrix propose(Rng rng) {
    return inward(cma.ask(rng));
  }

  @Override
  public void learn(Generation generation, Rng rng) {
    Matrix utilities = ranked ? generation.weights(ranker) : null;
    if (generation.edited()) {
      cma.replace(generation.differsFrom(inward(cma.asked())), outward(generation.samples()));
    }
    if (utilities == null) {
      cma.tell(generation.order());
    } else {
      cma.tellUtilities(utilities);
    }
    if (box != null) {
      box.bringBack(cma);
    }
    center = inward(cma.mean());
    axes.follow(cma);
    plan.count(generation.size());
    String found = trend.add(generation.solutions(), tolFun);
    found = found != null ? found : cma.exhaustion(tolX);
    if (plan.isOverdue() || (found != null && plan.hasNext())) {
      Matrix from = fixedStart ? firstCenter : domain.sample(1, rng.nextLong());
      start(from.toType(DataType.FLOAT64), plan.next(rng));
      found = null;
    }
    criterion = found == null ? "" : found;
  }

  @Override
  public Matrix center() {
    return center;
  }

  @Override
  public void setCenter(Matrix moved) {
    // The way back through the map rounds, so only what has moved takes it.
    Matrix same = moved.equalTo(center);
    if (same.smallest() == 0) {
      cma.setMean(same.select(cma.mean(), outward(moved)));
      center = moved;
    }
  }

  @Override
  public void describeSource(Entries status) {
    Matrix scales = cma.scales().retain();
    Matrix lengths = axes.lengths(cma);
    status.vector("center", center);
    status.vector("stdev", scales.abs());
    status.number("step_size", cma.stepSize());
    status.number("axis_ratio", lengths.at(lengths.cols() - 1) / lengths.at(0));
    status.number("restarts", plan.restarts());
    status.vector("axis_lengths", lengths);
    Matrix correlations = cma.correlations();
    if (correlations != null) {
      correlations.retain();
      status.array(
          "covariance",
          Tensor.lazy(
              () -> PrincipalAxes.covariance(correlations, scales),
              lengths.cols(),
              lengths.cols()));
    }
  }

  @Override
  public boolean stopsItself() {
    return stops;
  }

  @Override
  public @Nullable String stopReason() {
    return stops && !criterion.isEmpty() ? criterion : null;
  }

  @Override
  public void visit(State state) {
    model = state.choice("model", model);
    ranked = state.flag("has_ranker", ranked);
    ranker = Requirements.visitRanker(state, ranker);
    stops = state.flag("stopping_criteria", stops);
    tolFun = state.number("tol_fun", tolFun);
    tolX = state.number("tol_x", tolX);
    fixedStart = state.flag("fixed_start", fixedStart);
    firstCenter = state.matrix("first_center", firstCenter);
    firstStdev = state.matrix("first_stdev", firstStdev);
    center = state.matrix("center", center);
    criterion = state.text("criterion", criterion);
    plan.visit(state.within("restarts"));
    cma.visit(state.within("gaussian"));
    trend.visit(state.within("trend"));
    axes.visit(state.within("principal_axes"));
    if (state.isRestoring()) {
      box = boxMap();
    }
  }
}
