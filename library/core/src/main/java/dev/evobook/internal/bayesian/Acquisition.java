package dev.evobook.internal.bayesian;

import dev.evobook.internal.model.GaussianProcess;
import dev.evobook.internal.model.GaussianProcess.Belief;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * How much an evaluation promises: the logarithm of the expected improvement (Ament and others,
 * 2023), times the chances that each constraint holds (Gardner and others, 2014) and that the
 * evaluation succeeds. Until a solution is feasible, only the chances count.
 */
final class Acquisition {
  private static final int TUNED_ON = 120;

  /** One factor: a model, and the factor's logarithm given its mean and deviation. */
  private record Term(GaussianProcess model, DoubleBinaryOperator logFactor) {
    double at(double[] point) {
      Belief belief = model.predict(point);
      return logFactor.applyAsDouble(belief.mean(), belief.deviation());
    }

    Term believing(List<double[]> points) {
      return new Term(model.believing(points), logFactor);
    }
  }

  private final SearchBox frame;
  private final boolean noisy;
  private final List<Term> chances = new ArrayList<>();
  private final Observation leader;
  private GaussianProcess objective;

  /** The modelled cost to improve on; infinite while nothing is feasible. */
  private double incumbent = Double.POSITIVE_INFINITY;

  /** Fits the models in the frame's unit cube. At least one observation must be informative. */
  Acquisition(SearchBox frame, List<Observation> known, Task task) {
    this.frame = frame;
    this.noisy = task.noisy();
    List<Observation> succeeded = known.stream().filter(Observation::succeeded).toList();
    List<double[]> failed =
        known.stream().filter(o -> !o.succeeded()).map(o -> frame.toUnit(o.solution())).toList();
    // A failure leaves nothing to find out, so it must not leave the model curious.
    objective =
        succeeded.isEmpty()
            ? fit(known, o -> 0)
            : fit(succeeded, Observation::cost).believing(failed);
    for (int i = 0; i < task.limits().size(); i++) {
      int constraint = i;
      List<Observation> measured =
          known.stream().filter(o -> Double.isFinite(o.constrained()[constraint])).toList();
      if (measured.isEmpty()) {
        continue;
      }
      GaussianProcess model = fit(measured, o -> o.constrained()[constraint]);
      double low = model.warp().apply(task.limits().get(i).low());
      double high = model.warp().apply(task.limits().get(i).high());
      // A limit beyond the origin of a logarithm is taken to lie far out, which keeps a slope.
      double from = low == Double.POSITIVE_INFINITY ? 10 : low;
      double to = high == Double.NEGATIVE_INFINITY ? -10 : high;
      chances.add(
          new Term(
              model, (mean, sd) -> NormalTail.logBetween((from - mean) / sd, (to - mean) / sd)));
    }
    // Where a constraint is violated, its own model explains the failure.
    if (!known.stream().allMatch(Observation::isInformative)) {
      GaussianProcess model = fit(known, o -> o.isInformative() ? -1 : 1);
      double edge = model.warp().apply(0);
      double noise = model.noise();
      chances.add(
          new Term(
              model, (mean, sd) -> NormalTail.logBelow((edge - mean) / Math.hypot(sd, noise))));
    }
    leader =
        succeeded.stream()
            .min(
                Comparator.comparingDouble(Observation::violation)
                    .thenComparingDouble(noisy ? this::modelledCost : Observation::cost))
            .orElseGet(() -> Collections.min(known, Observation.BEST_FIRST));
    if (leader.succeeded() && leader.violation() == 0) {
      incumbent = modelledCost(leader);
    }
  }

  SearchBox frame() {
    return frame;
  }

  /** The best observation. Under noise the model judges that, and not one lucky measurement. */
  Observation leader() {
    return leader;
  }

  /** Takes the models' means as the results of solutions that are still out (Ginsbourger, 2010). */
  void expect(List<double[]> solutions) {
    List<double[]> points = solutions.stream().map(frame::toUnit).toList();
    objective = objective.believing(points);
    chances.replaceAll(term -> term.believing(points));
    for (double[] point : points) {
      if (leader.succeeded()
          && chances.stream().allMatch(term -> term.at(point) > StrictMath.log(0.5))) {
        incumbent = Math.min(incumbent, objective.mean(point));
      }
    }
  }

  double at(double[] point) {
    double sum = 0;
    for (Term term : terms()) {
      sum += term.at(point);
    }
    return sum;
  }

  /** Minus {@link #at}, and its gradient. */
  double negated(double[] point, double[] gradient) {
    double sum = 0;
    for (Term term : terms()) {
      GaussianProcess.Slopes slopes = term.model.slopes(point);
      double mean = slopes.belief().mean();
      double sd = slopes.belief().deviation();
      // The factors are cheap and smooth on the scale of the deviation, so differences do.
      double step = 1e-4 * sd;
      double value = term.logFactor.applyAsDouble(mean, sd);
      double byMean = (term.logFactor.applyAsDouble(mean + step, sd) - value) / step;
      double byDeviation = (term.logFactor.applyAsDouble(mean, sd + step) - value) / step;
      sum -= value;
      for (int i = 0; i < gradient.length; i++) {
        gradient[i] -= byMean * slopes.ofMean()[i] + byDeviation * slopes.ofDeviation()[i];
      }
    }
    return sum;
  }

  private List<Term> terms() {
    List<Term> terms = new ArrayList<>(chances);
    if (Double.isFinite(incumbent)) {
      terms.add(new Term(objective, this::logImprovement));
    }
    return terms;
  }

  private double logImprovement(double mean, double sd) {
    double plain = StrictMath.log(sd) + NormalTail.logImprovement((incumbent - mean) / sd);
    if (!noisy) {
      return plain;
    }
    // One more measurement teaches little where the noise is above the doubt (Huang and others,
    // 2006). This is 1 - noise / total, in a form that does not cancel.
    double total = Math.hypot(sd, objective.noise());
    return plain + StrictMath.log(sd * sd / (total * (total + objective.noise())));
  }

  private double modelledCost(Observation observation) {
    return objective.mean(frame.toUnit(observation.solution()));
  }

  private GaussianProcess fit(List<Observation> known, ToDoubleFunction<Observation> output) {
    return GaussianProcess.fit(
        known.stream().map(o -> frame.toUnit(o.solution())).toArray(double[][]::new),
        known.stream().mapToDouble(output).toArray(),
        frame.choice(),
        noisy,
        TUNED_ON);
  }
}
