package dev.evobook.study;

import dev.evobook.function.Bbob;
import dev.evobook.internal.support.RunWatch;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.study.Subject.BbobNumbers;
import dev.evobook.study.Subject.Entry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs every searcher on every problem with several seeds, each to the same budget.
 *
 * <pre>{@code
 * var problem = TestFunctions.sphere(5).build();
 * Study.on(problem).add("SNES", p -> Snes.on(p).build()).runs(15).maxEvaluations(1_000).run();
 * }</pre>
 */
public final class Study {
  private static final long EVALUATIONS_PER_VARIABLE = 1_000;

  /** A run that is planned and then finished, with a few dozen improvements. */
  private static final long BYTES_PER_RUN = 1_000;

  private final Map<String, Entry> problems = new LinkedHashMap<>();
  private final Map<String, Function<Problem, ? extends Searcher>> searchers =
      new LinkedHashMap<>();
  private FinishedRuns finished = new FinishedRuns(null);
  private OptionalDouble optimum = OptionalDouble.empty();
  private String measure = Run.BEST;
  private @Nullable Sense measureSense;
  private int runs = 15;
  private long maxEvaluations;
  private long firstSeed = 1;
  private int threads = Runtime.getRuntime().availableProcessors();
  private boolean quiet;

  private Study() {}

  /** A study of these problems, under their own names. More can be added. */
  public static Study on(Problem... problems) {
    return on(List.of(problems));
  }

  /** See {@link #on(Problem...)}. */
  public static Study on(List<? extends Problem> problems) {
    var study = new Study();
    for (Problem problem : problems) {
      String name = problem.name();
      for (int n = 2; study.problems.containsKey(name); n++) {
        name = problem.name() + " " + n;
      }
      study.problem(name, problem);
    }
    return study;
  }

  /** Adds a problem. */
  public Study problem(String name, Problem problem) {
    return put(problems, name, new Entry(problem, OptionalDouble.empty()));
  }

  /** Adds a problem whose best possible value is known. */
  public Study problem(String name, Problem problem, double optimum) {
    return put(problems, name, new Entry(problem, finite(optimum)));
  }

  /** Adds a searcher. The function builds a new one on each run's own copy of the problem. */
  public Study add(String name, Function<Problem, ? extends Searcher> searcher) {
    return put(searchers, name, searcher);
  }

  /**
   * The best possible value of every problem that was added without one, and is no {@link Bbob}.
   */
  public Study optimum(double value) {
    optimum = finite(value);
    return this;
  }

  /** Compares runs by this status key, such as {@code hypervolume}, not by {@code best_eval}. */
  public Study measure(String key, Sense sense) {
    measure = key;
    measureSense = sense;
    return this;
  }

  /**
   * The runs of each searcher on each problem; 15 by default.
   *
   * @throws IllegalArgumentException if Java's memory could not hold their results
   */
  public Study runs(int count) {
    requirePositive("runs", count);
    requireRoom(count);
    runs = count;
    return this;
  }

  /**
   * The budget of each run; 1,000 evaluations for each variable by default. A searcher that is
   * built with no budget of its own gets this one.
   */
  public Study maxEvaluations(long count) {
    requirePositive("maxEvaluations", count);
    maxEvaluations = count;
    return this;
  }

  /** The seed of the first run, 1 by default. The other runs count up from it. */
  public Study seed(long first) {
    firstSeed = first;
    return this;
  }

  /** The runs made at once; one a core by default. Use 1 if the fitness is not thread-safe. */
  public Study threads(int count) {
    requirePositive("threads", count);
    threads = count;
    return this;
  }

  /**
   * Saves each run in this folder as it finishes, and takes up the runs that are already there. One
   * of their solutions is then evaluated again, to see that the function is still the same.
   */
  public Study saveTo(Path folder) {
    finished = new FinishedRuns(folder);
    return this;
  }

  /** See {@link #saveTo(Path)}. */
  public Study saveTo(String folder) {
    return saveTo(Path.of(folder));
  }

  /** Prints no progress. */
  public Study quiet() {
    quiet = true;
    return this;
  }

  /**
   * Makes the runs. An interrupt returns those that are finished, and leaves the thread's flag set.
   * After an interrupt or a failure, calling this again makes only the missing runs.
   *
   * @throws IllegalStateException without a problem or a searcher, or if the folder holds runs of
   *     another function or budget
   */
  public StudyResults run() {
    RunWatch.running(this);
    if (problems.isEmpty() || searchers.isEmpty()) {
      throw new IllegalStateException(
          "A study needs a problem and a searcher:"
              + " Study.on(problem).add(\"SNES\", p -> Snes.on(p).build()).run()");
    }
    requireRoom((double) runs * problems.size() * searchers.size());
    Map<Subject, Problem> subjects = new LinkedHashMap<>();
    problems.forEach((name, entry) -> subjects.put(subject(name, entry), entry.problem()));
    List<Trial> trials = new ArrayList<>();
    subjects.forEach((subject, problem) -> trials.addAll(trials(subject, problem)));
    finished.takeUp(subjects, trials);
    new Scheduler(finished, quiet).run(trials, threads);
    List<Run> done = finished.of(trials);
    if (done.size() == trials.size()) {
      finished.clear();
    }
    return new StudyResults(
        List.copyOf(subjects.keySet()),
        List.copyOf(searchers.keySet()),
        measure,
        done,
        trials.size(),
        StudyResults.USUAL_PRECISION);
  }

  private List<Trial> trials(Subject subject, Problem problem) {
    List<Trial> trials = new ArrayList<>();
    searchers.forEach(
        (searcher, factory) -> {
          for (int run = 0; run < runs; run++) {
            trials.add(new Trial(subject, problem, searcher, factory, firstSeed + run, measure));
          }
        });
    return trials;
  }

  private Subject subject(String name, Entry entry) {
    Problem problem = entry.problem();
    if (measureSense == null && problem.senses().size() > 1) {
      throw new IllegalStateException(
          "\""
              + name
              + "\" has several objectives. Name the status key to compare runs by,"
              + " as in measure(\"hypervolume\", Sense.MAX).");
    }
    int length = problem.solutionLength();
    OptionalDouble known = optimum;
    BbobNumbers numbers = null;
    if (problem instanceof Bbob bbob && measure.equals(Run.BEST)) {
      known = OptionalDouble.of(bbob.optimum());
      numbers = new BbobNumbers(bbob.function(), bbob.instance());
    }
    return new Subject(
        name,
        length,
        measureSense != null ? measureSense : problem.senses().get(0),
        entry.optimum().isPresent() ? entry.optimum() : known,
        maxEvaluations > 0 ? maxEvaluations : EVALUATIONS_PER_VARIABLE * length,
        numbers);
  }

  private <T> Study put(Map<String, T> named, String name, T value) {
    if (name.isBlank() || named.putIfAbsent(name, value) != null) {
      throw new IllegalArgumentException(
          "The name \"" + name + "\" is blank or already in the study. Choose another.");
    }
    return this;
  }

  private static void requireRoom(double count) {
    long most = Runtime.getRuntime().maxMemory() / BYTES_PER_RUN;
    if (count > (double) most) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "A study of %,.0f runs does not fit: Java's memory holds at most %,d. Make fewer runs,"
                  + " or give Java more memory with -Xmx.",
              count,
              most));
    }
  }

  private static OptionalDouble finite(double optimum) {
    if (!Double.isFinite(optimum)) {
      throw new IllegalArgumentException("An optimum must be finite, not " + optimum + ".");
    }
    return OptionalDouble.of(optimum);
  }

  private static void requirePositive(String option, long value) {
    if (value < 1) {
      throw new IllegalArgumentException(option + " must be at least 1, not " + value + ".");
    }
  }
}
