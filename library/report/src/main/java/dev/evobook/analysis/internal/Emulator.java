package dev.evobook.analysis.internal;

import dev.evobook.internal.model.GaussianProcess;
import dev.evobook.internal.model.SpaceFilling;
import dev.evobook.internal.model.Warp;
import dev.evobook.internal.support.Text;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A model of one output in one scope, and how far it can be trusted there.
 *
 * <p>A search's points crowd around its best, where they predict each other well and say nothing of
 * the rest. So crowds are thinned, and in the cross-validation each point counts for the share of
 * the scope that is nearest to it. The model's own uncertainty covers what no point is near.
 */
public final class Emulator {
  /** A model that leaves more of the variance than this unexplained says nothing. */
  private static final double MOST_DOUBT = 0.25;

  private static final int MOST_POINTS = 1000;
  private static final int MOST_CANDIDATES = 8000;
  private static final int ENOUGH_POINTS = 150;
  private static final int TUNED_ON = 200;
  private static final int PROBES = 512;
  private static final double LEAST_GAP = 0.02;
  private static final double MARGIN = 0.25;

  /** A prediction, with its 95% interval. */
  public record Estimate(double value, double low, double high) {
    public double error() {
      return (high - low) / 2;
    }
  }

  private final Scope scope;
  private final GaussianProcess model;
  private final int size;
  private final boolean constant;
  private final double deviation;
  private final double fit;
  private final double doubt;
  private final double effectivePoints;

  /** The output must be finite at the row {@code anchor}, which is always among the points. */
  Emulator(Measurements evidence, double[] output, Scope scope, int anchor) {
    this.scope = scope;
    int[] rows = chosen(evidence, output, scope, anchor);
    double[][] points = units(evidence, scope, rows);
    double[] outputs = Arrays.stream(rows).mapToDouble(row -> output[row]).toArray();
    this.model = GaussianProcess.fitClosest(points, outputs, scope.choices(), TUNED_ON);
    this.size = rows.length;
    this.constant = Arrays.stream(output).filter(Double::isFinite).allMatch(v -> v == outputs[0]);

    double[][] draws = SpaceFilling.sobol(Math.max(1, scope.varying().length), 0, PROBES, 1);
    List<double[]> probes = Arrays.stream(draws).map(scope::draw).toList();
    List<Estimate> estimates = probes.stream().map(this::estimate).toList();
    double[] room = room(points, probes);
    double[] even = DoubleStream.generate(() -> 1.0 / PROBES).limit(PROBES).toArray();
    double missed = rootMeanSquare(model.leftOutErrors(), room);
    double unsure =
        rootMeanSquare(estimates.stream().mapToDouble(e -> e.error() / 2).toArray(), even);
    this.deviation = deviation(estimates.stream().mapToDouble(Estimate::value).toArray(), even);
    double spread = Math.min(Math.hypot(deviation, missed), deviation(outputs, room));
    this.fit = constant ? 1 : 1 - Math.pow(missed / spread, 2);
    this.doubt =
        constant ? 0 : Math.max(1 - fit, Math.pow(unsure / Math.hypot(deviation, unsure), 2));
    this.effectivePoints = 1 / Arrays.stream(room).map(share -> share * share).sum();
  }

  public Scope scope() {
    return scope;
  }

  /** The cross-validated R². */
  public double fit() {
    return fit;
  }

  /** The share of the output's variance in the scope that the model may have wrong. */
  double doubt() {
    return doubt;
  }

  /** The number of evenly spread points that would say as much. */
  double effectivePoints() {
    return effectivePoints;
  }

  boolean isConstant() {
    return constant;
  }

  /** The output's standard deviation over the scope. */
  double deviation() {
    return deviation;
  }

  int size() {
    return size;
  }

  /** Why the model is not to be trusted, if it is not. */
  public Optional<String> flaw() {
    if (size < 2 * scope.varying().length + 4) {
      return Optional.of(
          "only "
              + size
              + " evaluations differ enough to learn from, for "
              + Text.count(scope.varying().length, "variable"));
    }
    if (!(fit >= 1 - MOST_DOUBT)) {
      return Optional.of("the model's cross-validated R² is only " + Phrases.fit(fit));
    }
    return doubt <= MOST_DOUBT
        ? Optional.empty()
        : Optional.of(
            "the evaluations leave too much of it unvisited, although the model's cross-validated R² is "
                + Phrases.fit(fit));
  }

  public double at(double[] solution) {
    return model.warp().invert(model.mean(scope.toUnit(solution)));
  }

  public Estimate estimate(double[] solution) {
    GaussianProcess.Belief belief = model.predict(scope.toUnit(solution));
    double reach = constant ? 0 : 2 * belief.deviation();
    Warp warp = model.warp();
    return new Estimate(
        warp.invert(belief.mean()),
        warp.invert(belief.mean() - reach),
        warp.invert(belief.mean() + reach));
  }

  /** Well spread rows in and around the scope; if those are few, also the nearest outside. */
  private static int[] chosen(Measurements evidence, double[] output, Scope scope, int anchor) {
    double[] outside =
        evidence.rows().mapToDouble(row -> scope.outside(evidence.values(row))).toArray();
    int[] usable =
        evidence.rows().filter(row -> row != anchor && Double.isFinite(output[row])).toArray();
    int[] inside =
        IntStream.concat(
                IntStream.of(anchor),
                sample(Arrays.stream(usable).filter(row -> outside[row] <= MARGIN).toArray()))
            .toArray();
    double[][] points = units(evidence, scope, inside);
    // Along one or two variables, points can lie closer and still be far from a crowd.
    double gap = LEAST_GAP * Math.min(1, scope.varying().length / 4.0);
    int[] spread =
        Arrays.stream(SpaceFilling.farthestFirst(points, scope.choices(), 0, MOST_POINTS, gap))
            .map(k -> inside[k])
            .toArray();
    int[] nearest =
        Arrays.stream(usable)
            .filter(row -> outside[row] > MARGIN)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> outside[row]))
            .limit(Math.max(0, ENOUGH_POINTS - spread.length))
            .mapToInt(row -> row)
            .toArray();
    return IntStream.concat(Arrays.stream(spread), Arrays.stream(nearest)).toArray();
  }

  /** A search is at its widest early on, so its first rows are all kept. */
  private static IntStream sample(int[] rows) {
    int half = MOST_CANDIDATES / 2;
    return rows.length <= MOST_CANDIDATES
        ? Arrays.stream(rows)
        : IntStream.range(0, MOST_CANDIDATES)
            .map(
                k ->
                    rows[
                        k < half
                            ? k
                            : half + (int) ((k - half) * (long) (rows.length - half) / half)]);
  }

  private static double[][] units(Measurements evidence, Scope scope, int[] rows) {
    return Arrays.stream(rows)
        .mapToObj(row -> scope.toUnit(evidence.values(row)))
        .toArray(double[][]::new);
  }

  /** For each point, the share of the probes to which it is the nearest. */
  private double[] room(double[][] points, List<double[]> probes) {
    double[] room = new double[points.length];
    boolean[] choices = scope.choices();
    for (double[] probe : probes) {
      double[] unit = scope.toUnit(probe);
      double[] gaps =
          Arrays.stream(points)
              .mapToDouble(p -> SpaceFilling.squaredDistance(p, unit, choices))
              .toArray();
      room[IntStream.range(0, gaps.length).reduce(0, (a, b) -> gaps[b] < gaps[a] ? b : a)] +=
          1.0 / probes.size();
    }
    return room;
  }

  private static double deviation(double[] values, double[] weights) {
    double mean = IntStream.range(0, values.length).mapToDouble(i -> weights[i] * values[i]).sum();
    return rootMeanSquare(Arrays.stream(values).map(v -> v - mean).toArray(), weights);
  }

  /** It squares nothing, since outputs may be huge or tiny. */
  private static double rootMeanSquare(double[] values, double[] weights) {
    return IntStream.range(0, values.length)
        .filter(i -> weights[i] > 0)
        .mapToDouble(i -> Math.sqrt(weights[i]) * values[i])
        .reduce(0, Math::hypot);
  }
}
