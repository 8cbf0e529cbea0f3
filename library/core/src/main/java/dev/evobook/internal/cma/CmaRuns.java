package dev.evobook.internal.cma;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.history.Tensor;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.BoxMap;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Attempts;
import dev.evobook.internal.search.Generation;
import dev.evobook.internal.search.StoredRanker;
import dev.evobook.ranking.Ranker;
import dev.evobook.ranking.Ranking;
import org.jspecify.annotations.Nullable;

/** CMA-ES as the loop sees it: one run of {@link Cma} after another, inside the bounds. */
public final class CmaRuns extends Algorithm {
  /** Stands for no limit on restarts but that on doublings. */
  public static final int USUAL_LIMIT = -1;

  /** The most variables for which the surrogate can be fitted. */
  public static final int LONGEST_FOR_SURROGATE = QuadraticModel.MOST_TERMS / 2;

  private final Domain domain;
  private final RestartPlan plan;
  private final IntegerMargin integers;
  private final Matrix choiceMask;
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
  private ChoiceOdds choices;
  private @Nullable Screening screening;
  private FitnessTrend trend;
  private PrincipalAxes axes;
  private Matrix center;
  private String criterion = "";

  /** The names are part of the file format. */
  public enum Restarts {
    NONE,
    IPOP,
    BIPOP
  }

  /**
   * The options of the first run, and of what follows it.
   *
   * @param ranker null for the usual weights
   * @param tolFun NaN for the usual tolerance
   * @param fixedStart whether every run starts at {@code center}
   * @param surrogate whether a step evaluates only as much of a population as a model needs
   */
  public record Settings(
      Cma.Model model,
      int popsize,
      Matrix center,
      Matrix stdev,
      boolean fixedStart,
      @Nullable Ranker ranker,
      Restarts restarts,
      int maxRestarts,
      boolean stops,
      double tolFun,
      double tolX,
      boolean surrogate) {}

  public CmaRuns(Domain domain, Settings settings) {
    this.domain = domain;
    plan = new RestartPlan(settings.restarts, settings.maxRestarts, settings.popsize);
    model = settings.model;
    ranked = settings.ranker != null;
    ranker = settings.ranker != null ? settings.ranker : Ranking.NES;
    stops = settings.stops;
    tolFun = settings.tolFun;
    tolX = settings.tolX;
    fixedStart = settings.fixedStart;
    firstCenter = settings.center;
    firstStdev = settings.stdev;
    choiceMask = domain.choiceMask();
    integers = new IntegerMargin(domain);
    screening = settings.surrogate ? new Screening(domain) : null;
    start(firstCenter, firstStdev, settings.popsize);
  }

  private @Nullable BoxMap boxMap() {
    return domain.isBounded() ? new BoxMap(domain, firstStdev) : null;
  }

  private void start(Matrix from, Matrix stdev, int popsize) {
    center = from;
    box = boxMap();
    cma = new Cma(outward(from), stdev, popsize, model, domain).withStepsByLength();
    choices = new ChoiceOdds(domain, from, fixedStart);
    screening = screening == null ? null : new Screening(domain);
    trend = new FitnessTrend(!domain.isReal());
    axes = new PrincipalAxes(domain);
  }

  /** After a run that {@code crept}, the same start would lead into the same valley. */
  private void restart(boolean crept, Rng rng) {
    Matrix from = fixedStart && !crept ? firstCenter : domain.sample(1, rng.nextLong());
    Matrix range = domain.backend().row(domain.initialRange());
    Matrix stdev = crept ? range.select(firstStdev.min(range.div(4)), firstStdev) : firstStdev;
    RestartPlan.Run run = plan.next(rng);
    start(from.toType(DataType.FLOAT64), stdev.mul(run.stdevFactor()), run.popsize());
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
    if (screening == null) {
      return choices.draw(inward(cma.ask(rng)), rng);
    } else if (!screening.isOpen()) {
      Matrix samples = inward(cma.ask(rng));
      Matrix optimum = screening.optimum(cma.scales());
      if (optimum != null) {
        Matrix first = domain.backend().range(popsize()).not();
        replace(first, first.select(optimum, samples));
        samples = inward(cma.asked());
      }
      screening.begin(choices.draw(samples, rng));
    }
    return screening.portion();
  }

  @Override
  public void learn(Generation generation, Rng rng) {
    boolean complete = Attempts.areComplete(generation);
    Matrix utilities = ranked || !complete ? Attempts.weights(generation, ranker) : null;
    EvaluatedRows attempted = Attempts.solutions(generation);
    plan.count(attempted.size());
    if (screening == null) {
      if (attempted.size() < 2) {
        return;
      }
      if (generation.edited()) {
        adopt(generation.samples());
      }
      update(generation.solutions(), attempted, utilities, rng);
    } else if (screening.learn(generation.samples(), generation.solutions())) {
      adopt(screening.samples());
      EvaluatedRows ranking = screening.ranking();
      update(ranking, ranking, null, rng);
    }
  }

  /** Lets the Gaussian learn from these rows where they are not the ones that it drew. */
  private void adopt(Matrix samples) {
    Matrix same = samples.equalTo(inward(cma.asked())).max(choiceMask);
    replace(same.rowMinima().not(), samples);
  }

  private void replace(Matrix changed, Matrix points) {
    cma.replace(changed, choiceMask.select(cma.asked(), outward(points)));
  }

  /** Learns from a whole population, and starts the next run if this one is over. */
  private void update(
      EvaluatedRows solutions, EvaluatedRows attempted, @Nullable Matrix utilities, Rng rng) {
    Matrix order = utilities == null ? solutions.order(0) : utilities.mul(-1).order();
    integers.center(cma, order);
    if (utilities == null) {
      cma.tell(order);
    } else {
      cma.tellUtilities(utilities);
    }
    if (box != null) {
      BoxMap.Gaussian image = box.bringBack(cma.mean(), cma.scales());
      cma.setMean(image.mean());
      cma.setScales(image.scales());
      box = image.box();
    }
    integers.keep(cma);
    choices.learn(solutions, order, cma);
    center = inward(cma.mean());
    axes.follow(cma);
    String found = trend.add(attempted, cma, tolFun, plan.hasNext());
    found = found != null ? found : cma.exhaustion(tolX);
    if (plan.isOverdue() || (found != null && plan.hasNext())) {
      restart(FitnessTrend.CREEPING.equals(found), rng);
      found = null;
    }
    criterion = found == null ? "" : found;
  }

  /** The model learns from known solutions; the loop moves the center to the best of them. */
  @Override
  public boolean startFrom(Generation known) {
    if (screening != null) {
      screening.remember(known.solutions(), popsize());
    }
    return false;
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
      choices.favour(same.not(), moved);
      center = moved;
    }
  }

  @Override
  public void describeSource(StatusEntries status) {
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
    ranker = StoredRanker.visit(state, ranker);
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
    choices.visit(state.within("choices"));
    boolean surrogate = state.has("surrogate") && state.flag("surrogate", screening != null);
    if (state.isRestoring()) {
      box = boxMap();
      screening = surrogate ? new Screening(domain) : null;
    }
    box = box == null ? null : box.visit(state);
    if (screening != null) {
      screening.visit(state.within("screening"));
    }
  }

  /** The sizes of CMA-ES's runs under IPOP (Auger and Hansen, 2005) and BIPOP (Hansen, 2009). */
  private static final class RestartPlan implements Stateful {
    private static final int USUAL_DOUBLINGS = 9;

    /** A run's population, and the factor on the starting deviations. */
    record Run(int popsize, double stdevFactor) {}

    private Restarts kind;
    private int limit;
    private int firstPopsize;
    private int restarts;
    private int doublings;
    private boolean small;
    private long spentOnRun;
    private long spentOnLastLarge;

    /** The evaluations of the large runs less those of the small ones. */
    private long lead;

    RestartPlan(Restarts kind, int limit, int firstPopsize) {
      this.kind = kind;
      this.limit = limit;
      this.firstPopsize = firstPopsize;
    }

    int restarts() {
      return restarts;
    }

    void count(int evaluations) {
      spentOnRun += evaluations;
    }

    boolean hasNext() {
      return kind != Restarts.NONE
          && (limit == USUAL_LIMIT ? doublings < USUAL_DOUBLINGS : restarts < limit);
    }

    /** Whether a small run has had its share: half of what the last large one took. */
    boolean isOverdue() {
      return small && hasNext() && spentOnRun >= spentOnLastLarge / 2;
    }

    Run next(Rng rng) {
      if (small) {
        lead -= spentOnRun;
      } else if (restarts > 0) {
        lead += spentOnRun;
        spentOnLastLarge = spentOnRun;
      }
      restarts++;
      spentOnRun = 0;
      small = kind == Restarts.BIPOP && lead > 0;
      if (small) {
        double share = Math.pow(rng.nextDouble(), 2);
        return new Run(
            (int) (firstPopsize * Math.pow(2, (doublings - 1) * share)),
            Math.pow(10, -2 * rng.nextDouble()));
      }
      doublings = Math.min(doublings + 1, USUAL_DOUBLINGS);
      return new Run(Math.multiplyExact(firstPopsize, 1 << doublings), 1);
    }

    @Override
    public void visit(State state) {
      kind = state.choice("kind", kind);
      limit = state.integer("limit", limit);
      firstPopsize = state.integer("first_popsize", firstPopsize);
      restarts = state.integer("count", restarts);
      doublings = state.integer("doublings", doublings);
      small = state.flag("small", small);
      spentOnRun = state.whole("spent_on_run", spentOnRun);
      spentOnLastLarge = state.whole("spent_on_last_large", spentOnLastLarge);
      lead = state.whole("lead", lead);
    }
  }
}
