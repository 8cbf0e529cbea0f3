package dev.evobook.study;

import dev.evobook.ranking.Sense;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The finished runs of a {@link Study}, and the statistics made from them. Immutable.
 *
 * <pre>{@code
 * StudyResults results = Study.on(TestFunctions.sphere(5).seed(1).build())
 *     .add("SNES", p -> Snes.on(p).build()).runs(3).maxEvaluations(200).quiet().run();
 * Tables.summary(results);
 * }</pre>
 */
public final class StudyResults {
  static final double USUAL_PRECISION = 1e-8;

  /** COCO's 51 targets, five a decade from 1e2 to 1e-8. */
  private static final double[] PRECISIONS =
      IntStream.rangeClosed(0, 50).mapToDouble(i -> Math.pow(10, (10 - i) / 5.0)).toArray();

  private final List<Subject> subjects;
  private final List<String> searchers;
  private final String measure;
  private final List<Run> runs;
  private final int planned;
  private final double precision;
  private final Map<List<String>, List<Run>> byPair;

  StudyResults(
      List<Subject> subjects,
      List<String> searchers,
      String measure,
      List<Run> runs,
      int planned,
      double precision) {
    this.subjects = List.copyOf(subjects);
    this.searchers = List.copyOf(searchers);
    this.measure = measure;
    this.runs = List.copyOf(runs);
    this.planned = planned;
    this.precision = precision;
    this.byPair =
        runs.stream().collect(Collectors.groupingBy(run -> List.of(run.problem(), run.searcher())));
  }

  /**
   * How near a known optimum counts as solved; 1e-8 unless changed. Tables and figures both stop
   * there: of two results that are solved, the sooner is the better, not the deeper.
   */
  public double precision() {
    return precision;
  }

  /**
   * The same runs, judged at another {@link #precision()}.
   *
   * @throws IllegalArgumentException if the precision is negative or NaN
   */
  public StudyResults withPrecision(double precision) {
    if (!(precision >= 0)) {
      throw new IllegalArgumentException("A precision is 0 or more, not " + precision + ".");
    }
    return new StudyResults(subjects, searchers, measure, runs, planned, precision);
  }

  /** The problems' names, in the order in which they were added. */
  public List<String> problems() {
    return subjects.stream().map(Subject::name).toList();
  }

  /** The searchers' names, in the order in which they were added. */
  public List<String> searchers() {
    return searchers;
  }

  /** The status key that the runs are compared by. */
  public String measure() {
    return measure;
  }

  /**
   * Whether the measure is better when lower or higher on this problem.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public Sense sense(String problem) {
    return subject(problem).sense();
  }

  /**
   * The problem's optimum, if the study was given it.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public OptionalDouble optimum(String problem) {
    return subject(problem).optimum();
  }

  /** The budget of each run on this problem. */
  public long maxEvaluations(String problem) {
    return subject(problem).budget();
  }

  /** False if an interrupt left some runs out. */
  public boolean isComplete() {
    return runs.size() == planned;
  }

  /** Every finished run, by problem, then searcher, then seed. */
  public List<Run> runs() {
    return runs;
  }

  /** One searcher's finished runs on one problem. */
  public List<Run> runs(String problem, String searcher) {
    return group(problem, searcher).runs();
  }

  /**
   * Each run's {@link Run#finalValue()}.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public double[] finalValues(String problem, String searcher) {
    return runs(problem, searcher).stream().mapToDouble(Run::finalValue).toArray();
  }

  /**
   * A quantile of the final values: level 0.5 is the median. NaN with no run.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public double finalQuantile(String problem, String searcher, double level) {
    return Statistics.quantile(finalValues(problem, searcher), requireLevel(level));
  }

  /**
   * A quantile over the runs of the best value so far, at up to 400 evaluation counts that suit a
   * linear or a log axis. A run that stopped early keeps its last value.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public Curve quantile(String problem, String searcher, double level) {
    return group(problem, searcher).quantile(requireLevel(level));
  }

  /**
   * The runtime distribution of {@link #ecdf(String, String)} over all problems together.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public Curve ecdf(String searcher) {
    return ecdf(problems(), searcher);
  }

  /**
   * The share of (run, target) pairs reached against evaluations, for 51 targets from 1e2 to 1e-8
   * away from the optimum. With no optimum given, the study's best value stands in for it.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public Curve ecdf(String problem, String searcher) {
    return ecdf(List.of(problem), searcher);
  }

  private Curve ecdf(List<String> problems, String searcher) {
    DoubleStream.Builder all = DoubleStream.builder();
    long budget = 0;
    for (String problem : problems) {
      double reference = referenceCost(problem);
      budget = Math.max(budget, maxEvaluations(problem));
      for (Run run : runs(problem, searcher)) {
        DoubleStream.of(PRECISIONS)
            .forEach(precision -> all.add(run.runtime(reference, precision)));
      }
    }
    double[] runtimes = all.build().sorted().toArray();
    double[] counts =
        DoubleStream.concat(DoubleStream.of(runtimes), DoubleStream.of((double) budget))
            .filter(Double::isFinite)
            .distinct()
            .toArray();
    double[] shares = new double[counts.length];
    int reached = 0;
    for (int i = 0; i < counts.length; i++) {
      while (reached < runtimes.length && runtimes[reached] <= counts[i]) {
        reached++;
      }
      shares[i] = (double) reached / Math.max(1, runtimes.length);
    }
    return new Curve(counts, shares);
  }

  /**
   * How many runs came within a precision of the optimum (or of the study's best value).
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public int successes(String problem, String searcher, double precision) {
    double reference = referenceCost(problem);
    return (int)
        runs(problem, searcher).stream()
            .filter(run -> Double.isFinite(run.runtime(reference, precision)))
            .count();
  }

  /**
   * The evaluations that all runs spent short of the target, for each of the {@link #successes}.
   * Infinite if there is none.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public double expectedRunningTime(String problem, String searcher, double precision) {
    double reference = referenceCost(problem);
    double spent =
        runs(problem, searcher).stream()
            .mapToDouble(
                run -> Math.min(run.runtime(reference, precision), (double) run.evaluations()))
            .sum();
    return spent / successes(problem, searcher, precision);
  }

  /**
   * The evaluations after which the median of the runs is within the {@link #precision()} of a
   * known optimum. Infinite if it never is.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public double solvedAt(String problem, String searcher) {
    return group(problem, searcher).solvedAt(precision);
  }

  /**
   * The searchers whose median is the best; more than one only in a tie. Results are compared by
   * final value, but those that came within a precision of a known optimum by how soon they did.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public List<String> best(String problem, double precision) {
    double[] medians = medianStandings(problem, precision);
    double lowest = DoubleStream.of(medians).sorted().findFirst().orElseThrow(); // NaN sorts last
    return searchers.stream().filter(name -> medians[searchers.indexOf(name)] == lowest).toList();
  }

  /** The searchers' ranks over all problems, by the rule of {@link #best} at the precision. */
  public MeanRanks meanRanks() {
    return new MeanRanks(
        searchers,
        problems().stream()
            .map(problem -> medianStandings(problem, precision))
            .filter(medians -> DoubleStream.of(medians).noneMatch(Double::isNaN))
            .map(Statistics::ranks)
            .toArray(double[][]::new));
  }

  private double[] medianStandings(String problem, double precision) {
    return searchers.stream().mapToDouble(s -> group(problem, s).standing(precision)).toArray();
  }

  /**
   * Vargha and Delaney's A12: the chance that a run of the searcher beats a run of the other, by
   * the rule of {@link #best} at the precision. A tie counts half, so 0.5 is no effect.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public double effectSize(String problem, String searcher, String other) {
    return Statistics.lowerShare(
        group(problem, searcher).standings(precision), group(problem, other).standings(precision));
  }

  /**
   * The two-sided rank-sum test of two searchers' runs, compared as by {@link #best}, and corrected
   * by Holm's method for all pairs of searchers on that problem. NaN for a searcher against itself.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public double pValue(String problem, String searcher, String other, double precision) {
    int a = indexOf("searcher", searcher, searchers);
    int b = indexOf("searcher", other, searchers);
    List<double[]> samples =
        searchers.stream().map(name -> group(problem, name).standings(precision)).toList();
    int n = samples.size();
    double[] raw = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        raw[i * n + j] = i < j ? Statistics.rankSum(samples.get(i), samples.get(j)) : Double.NaN;
      }
    }
    return Statistics.holm(raw)[Math.min(a, b) * n + Math.max(a, b)];
  }

  /**
   * Writes the runs in COCO's bbob format, one subfolder a searcher. Every problem needs its
   * optimum.
   *
   * @return the subfolders, to be given to {@code python -m cocopp}
   */
  public List<Path> exportCoco(Path folder) {
    return CocoExport.write(this, subjects, folder);
  }

  /** See {@link #exportCoco(Path)}. */
  public List<Path> exportCoco(String folder) {
    return exportCoco(Path.of(folder));
  }

  private double referenceCost(String problem) {
    Subject subject = subject(problem);
    if (subject.optimum().isPresent()) {
      return subject.cost(subject.optimum().getAsDouble());
    }
    return runs.stream()
        .filter(run -> run.problem().equals(problem))
        .mapToDouble(run -> subject.cost(run.finalValue()))
        .min()
        .orElse(Double.NaN);
  }

  private Subject subject(String problem) {
    return subjects.get(indexOf("problem", problem, problems()));
  }

  private RunGroup group(String problem, String searcher) {
    Subject subject = subject(problem);
    indexOf("searcher", searcher, searchers);
    return new RunGroup(
        subject, List.copyOf(byPair.getOrDefault(List.of(problem, searcher), List.of())));
  }

  static int indexOf(String kind, String name, List<String> known) {
    if (!known.contains(name)) {
      throw new IllegalArgumentException(
          "The study has no " + kind + " \"" + name + "\". It has " + known + ".");
    }
    return known.indexOf(name);
  }

  private static double requireLevel(double level) {
    if (!(level >= 0 && level <= 1)) {
      throw new IllegalArgumentException("A quantile's level is from 0 to 1, not " + level + ".");
    }
    return level;
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    lines.add("Study, " + runs.size() + " of " + planned + " runs. Median " + measure + ":");
    for (String problem : problems()) {
      for (String searcher : searchers) {
        double median = finalQuantile(problem, searcher, 0.5);
        lines.add(String.format(Locale.ROOT, "  %s on %s: %.4g", searcher, problem, median));
      }
    }
    return String.join("\n", lines);
  }
}
