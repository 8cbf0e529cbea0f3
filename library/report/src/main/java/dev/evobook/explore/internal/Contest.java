package dev.evobook.explore.internal;

import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.status.History;
import dev.evobook.study.Run;
import dev.evobook.study.StudyResults;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The runs of several searchers on one problem, by one measure. The sign makes lower better. */
record Contest(
    String title, String measure, int sign, @Nullable Double optimum, List<Entrant> entrants) {
  /** At 16 bytes each, these take a quarter of the page. */
  private static final int MOST_POINTS = 45_000;

  private static final String THINNED =
      "The curves of the runs are thinned, so a target may seem to be reached a little later than it was.";

  record Entrant(String name, List<Course> runs) {}

  /** The best feasible value so far, at the counts of evaluations at which it improved. */
  record Course(long spent, String times, String values) {}

  static List<Contest> of(StudyResults results, List<String> notes) {
    int room = MOST_POINTS / Math.max(1, results.runs().size());
    List<Contest> contests = new ArrayList<>();
    for (String problem : results.problems()) {
      List<Entrant> entrants = new ArrayList<>();
      for (String searcher : results.searchers()) {
        List<Course> courses = new ArrayList<>();
        for (Run run : results.runs(problem, searcher)) {
          courses.add(
              course(
                  run.evaluations(),
                  run.improvements().evaluations(),
                  run.improvements().values(),
                  room,
                  notes));
        }
        entrants.add(new Entrant(searcher, courses));
      }
      OptionalDouble optimum = results.optimum(problem);
      add(
          contests,
          new Contest(
              problem,
              results.measure(),
              sign(results.sense(problem)),
              optimum.isPresent() ? optimum.getAsDouble() : null,
              entrants));
    }
    return contests;
  }

  /**
   * One contest for each problem and objective, and for the hypervolume where all runs report it.
   */
  static List<Contest> of(Map<String, List<Searcher>> groups, List<String> notes) {
    List<Searcher> all = groups.values().stream().flatMap(List::stream).toList();
    History first = all.get(0).history();
    record Measure(String key, String label, int sign) {}
    List<Measure> measures = new ArrayList<>();
    for (String key : List.of("hypervolume", "qd_score")) {
      if (all.stream().allMatch(searcher -> searcher.history().keys().contains(key))) {
        measures.add(new Measure(key, key, -1));
      }
    }
    for (int j = 0; j < first.senses().size(); j++) {
      String key = first.senses().size() == 1 ? "best_eval" : "obj" + j + "_best_eval";
      measures.add(
          new Measure(key, "best " + first.objectiveNames().get(j), sign(first.senses().get(j))));
    }
    int room = MOST_POINTS / (all.size() * measures.size());
    List<String> problems =
        all.stream().map(searcher -> searcher.problem().name()).distinct().toList();
    List<Contest> contests = new ArrayList<>();
    for (String problem : problems) {
      for (Measure measure : measures) {
        List<Entrant> entrants = new ArrayList<>();
        groups.forEach(
            (name, searchers) ->
                entrants.add(
                    new Entrant(
                        name,
                        searchers.stream()
                            .filter(searcher -> searcher.problem().name().equals(problem))
                            .map(
                                searcher ->
                                    course(
                                        searcher.history(),
                                        measure.key(),
                                        measure.sign(),
                                        room,
                                        notes))
                            .toList())));
        add(
            contests,
            new Contest(
                (problems.size() > 1 ? problem + ": " : "") + measure.label(),
                measure.label(),
                measure.sign(),
                null,
                entrants));
      }
    }
    return contests;
  }

  private static void add(List<Contest> contests, Contest contest) {
    contest.entrants().removeIf(entrant -> entrant.runs().isEmpty());
    if (!contest.entrants().isEmpty()) {
      contests.add(contest);
    }
  }

  private static int sign(Sense sense) {
    return sense == Sense.MIN ? 1 : -1;
  }

  private static Course course(
      History history, String key, int sign, int room, List<String> notes) {
    double[] counts = history.column("evaluations");
    double[] values = history.column(key);
    double[] violations =
        history.keys().contains("best_violation")
            ? history.column("best_violation")
            : new double[counts.length];
    IntStream.Builder improving = IntStream.builder();
    double best = Double.POSITIVE_INFINITY;
    for (int step = 0; step < counts.length; step++) {
      if (violations[step] <= 0 && sign * values[step] < best) {
        best = sign * values[step];
        improving.add(step);
      }
    }
    int[] steps = improving.build().toArray();
    return course(
        (long) counts[counts.length - 1], take(counts, steps), take(values, steps), room, notes);
  }

  private static Course course(
      long spent, double[] times, double[] values, int room, List<String> notes) {
    int[] kept = SeriesData.extremes(values, Math.max(1, room / 2));
    if (kept.length < values.length && !notes.contains(THINNED)) {
      notes.add(THINNED);
    }
    return new Course(spent, Packing.of(take(times, kept)), Packing.of(take(values, kept)));
  }

  private static double[] take(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(index -> values[index]).toArray();
  }
}
