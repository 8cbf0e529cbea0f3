package dev.evobook.internal.bayesian;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.model.SpaceFilling;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Generation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bayesian search on the loop: an even design first, and then what the {@link Proposer} says. The
 * models are fitted afresh for each batch, so the observations are nearly all of its state.
 */
public final class BayesianSearch extends Algorithm {
  private static final int FEWEST_TO_MODEL = 2;
  private static final int SPARE_DESIGNS = 500;
  private static final int MOST_IDLE_STEPS = 6;

  private final Domain domain;
  private final Task task;
  private final SearchBox initial;
  private final List<Observation> known = new ArrayList<>();
  private int popsize;
  private int designSize;
  private long designSeed;

  /** The proposals so far, with those that taught nothing. */
  private int proposed;

  private int idleSteps;

  public BayesianSearch(
      Domain domain, Evaluation evaluation, int popsize, int designSize, Rng rng) {
    this.domain = domain;
    this.task = new Task(domain, evaluation);
    this.initial = SearchBox.initial(domain);
    this.popsize = popsize;
    this.designSize = designSize;
    this.designSeed = rng.nextLong();
  }

  /** The usual size of the first design, for a budget that is 0 if there is none. */
  public static int usualDesign(int length, long budget) {
    int wanted = Math.max(5, 2 * length + 1);
    return budget == 0 ? wanted : (int) Math.max(FEWEST_TO_MODEL, Math.min(wanted, budget / 3));
  }

  @Override
  public int popsize() {
    return popsize;
  }

  @Override
  public Matrix propose(Rng rng) {
    return propose(known, List.of(), proposed, popsize, rng);
  }

  @Override
  public Matrix proposeMore(Generation told, Matrix stillOut, int count, Rng rng) {
    List<Observation> seen = Stream.concat(known.stream(), task.observe(told).stream()).toList();
    List<double[]> out = List.of(stillOut.toHost().toRows());
    return propose(seen, out, proposed + told.size() + out.size(), count, rng);
  }

  private Matrix propose(
      List<Observation> seen, List<double[]> stillOut, int first, int count, Rng rng) {
    List<double[]> out = new ArrayList<>(stillOut);
    Proposer proposer =
        seen.stream().filter(Observation::isInformative).count() < FEWEST_TO_MODEL
            ? null
            : new Proposer(box(seen), seen, task);
    for (int number = first; number < first + count; number++) {
      out.add(
          proposer == null || seen.size() + out.size() < designSize
              ? design(number, seen, out, rng)
              : proposer.next(number, out, rng));
    }
    return task.matrix(out.subList(stillOut.size(), out.size()));
  }

  /** The design's solution of that number, or a random one in its place if it is of no use. */
  private double[] design(int number, List<Observation> seen, List<double[]> out, Rng rng) {
    double[] planned = initial.at(SpaceFilling.sobol(domain.length(), number, 1, designSeed)[0]);
    if (number == 0) {
      double[] start = domain.start().toDoubles();
      Arrays.setAll(planned, i -> Double.isNaN(start[i]) ? planned[i] : start[i]);
    }
    List<double[]> taken =
        Stream.concat(seen.stream().map(Observation::solution), out.stream()).toList();
    for (int tries = 0; tries < SPARE_DESIGNS; tries++) {
      double[] solution = tries == 0 ? planned : initial.random(rng);
      if (initial.isApart(solution, taken) && !task.admitted(List.of(solution)).isEmpty()) {
        return solution;
      }
    }
    return planned;
  }

  /** The initial bounds, widened within the hard ones to hold the data and room around the best. */
  private SearchBox box(List<Observation> seen) {
    double[] best = Collections.min(seen, Observation.BEST_FIRST).solution();
    double[] low = domain.initialLower();
    double[] high = domain.initialUpper();
    double[] lower = domain.lower();
    double[] upper = domain.upper();
    for (int i = 0; i < low.length; i++) {
      for (Observation observation : seen) {
        low[i] = Math.min(low[i], observation.solution()[i]);
        high[i] = Math.max(high[i], observation.solution()[i]);
      }
      double room = high[i] > low[i] ? (high[i] - low[i]) / 4 : 1;
      room = initial.whole()[i] ? Math.ceil(room) : room;
      double from = initial.choice()[i] ? lower[i] : Math.max(-domain.limit(), best[i] - room);
      double to = initial.choice()[i] ? upper[i] : Math.min(domain.limit(), best[i] + room);
      low[i] = Math.max(lower[i], Math.min(low[i], from));
      high[i] = Math.min(upper[i], Math.max(high[i], to));
    }
    return initial.between(low, high);
  }

  @Override
  public void learn(Generation generation, Rng rng) {
    int before = known.size();
    add(generation);
    boolean allGivenUp = generation.attempted().largest() == 0;
    idleSteps = known.size() > before || allGivenUp ? 0 : idleSteps + 1;
  }

  @Override
  public boolean startFrom(Generation earlier) {
    add(earlier);
    return true;
  }

  private void add(Generation generation) {
    for (Observation told : task.observe(generation)) {
      Observation observation = told.at(initial.normalized(told.solution()));
      if (task.noisy() || known.stream().noneMatch(observation::repeats)) {
        known.add(observation);
      }
    }
    proposed += generation.size();
  }

  @Override
  public @Nullable String stopReason() {
    return idleSteps < MOST_IDLE_STEPS
        ? null
        : "found nothing new to evaluate in "
            + idleSteps
            + " steps, since every proposal was a repeat or failed a requirement";
  }

  @Override
  public void visit(State state) {
    popsize = state.integer("popsize", popsize);
    designSize = state.integer("initial_design", designSize);
    designSeed = state.whole("design_seed", designSeed);
    proposed = state.integer("proposed", proposed);
    idleSteps = state.integer("idle_steps", idleSteps);
    double[] solutions = state.numbers("solutions", flat(Observation::solution));
    double[] costs = state.numbers("costs", flat(o -> new double[] {o.cost()}));
    double[] violations = state.numbers("violations", flat(o -> new double[] {o.violation()}));
    double[] constrained = state.numbers("constrained", flat(Observation::constrained));
    if (state.isRestoring()) {
      known.clear();
      for (int i = 0; i < costs.length; i++) {
        known.add(
            new Observation(
                row(solutions, i, domain.length()),
                costs[i],
                violations[i],
                row(constrained, i, task.limits().size())));
      }
    }
  }

  private double[] flat(Function<Observation, double[]> part) {
    return known.stream().map(part).flatMapToDouble(Arrays::stream).toArray();
  }

  private static double[] row(double[] flat, int index, int length) {
    return Arrays.copyOfRange(flat, index * length, (index + 1) * length);
  }
}
