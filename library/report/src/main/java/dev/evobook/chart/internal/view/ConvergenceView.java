package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Scale;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Status values over the course of one run or several. */
public final class ConvergenceView {
  private static final Pattern FITNESS_KEY =
      Pattern.compile("(?:obj(\\d{1,6})_)?(?:pop_best|best|mean|median|worst)_eval");

  /** A budget is shown once this share of it is spent; before, it would press the curve flat. */
  private static final double SPENT = 0.2;

  private ConvergenceView() {}

  /** What shows the progress of a search when the user names nothing. */
  public static Figure standard(FrozenHistory run, Reading reading) {
    return Figure.stack(inPlainWords(panels(run, standardKeys(run), reading)));
  }

  public static Figure of(FrozenHistory run, List<String> keys, Reading reading) {
    checkKeys(run, keys, "");
    return Figure.stack(panels(run, keys, reading));
  }

  /** One panel a key, with one line a run. */
  public static Figure compare(List<FrozenHistory> runs, List<String> asked, Reading reading) {
    FrozenHistory first = runs.get(0);
    checkKeys(
        runs.stream().filter(r -> asked.stream().allMatch(r::has)).findFirst().orElse(first),
        asked,
        "");
    List<String> keys =
        !asked.isEmpty()
            ? asked
            : first.goals().count() == 1 ? List.of("best_eval") : standardKeys(first);
    List<Panel> panels = new ArrayList<>();
    for (String key : keys) {
      List<Series> lines =
          IntStream.range(0, runs.size())
              .mapToObj(
                  i ->
                      series(runs.get(i), key, reading)
                          .named(runs.get(i).name())
                          .styled(Style.line(i)))
              .toList();
      int objective = objective(first, key);
      String words = Wording.of(first, key);
      String label = objective < 0 ? words : fitnessLabel(first, objective, reading);
      label = objective < 0 || asked.isEmpty() ? label : label + " (" + words + ")";
      panels.add(Panel.of(xAxis(runs, reading), Axis.auto(label), lines));
    }
    return Figure.stack(panels);
  }

  static List<String> standardKeys(FrozenHistory run) {
    if (run.goals().count() == 1) {
      // The populations of searchers that take turns have no common mean.
      return TurnMarks.fit(run) ? List.of("best_eval") : List.of("best_eval", "mean_eval");
    }
    List<String> indicators = Stream.of("hypervolume", "igd").filter(run::has).toList();
    return !indicators.isEmpty()
        ? indicators
        : IntStream.range(0, run.goals().count()).mapToObj(k -> "obj" + k + "_best_eval").toList();
  }

  /** Before the first step, any key may yet turn up. */
  static void checkKeys(FrozenHistory run, List<String> keys, String alternatives) {
    for (String key : keys) {
      if (!run.isEmpty() && !run.has(key)) {
        throw new IllegalArgumentException(
            "There is no number '"
                + key
                + "' in the history of "
                + run.name()
                + ". Known keys: "
                + String.join(", ", run.keys())
                + "."
                + alternatives);
      }
    }
  }

  /** The fitness keys of one objective share a panel; other keys do if their scales are alike. */
  static List<Panel> panels(FrozenHistory run, List<String> keys, Reading reading) {
    List<List<Series>> groups = new ArrayList<>();
    for (String key : new LinkedHashSet<>(keys)) {
      // The whole run decides, so that every frame of an animation has the same panels.
      Series series = series(run.whole(), key, reading);
      List<Series> group =
          groups.stream()
              .filter(g -> belongs(run, series, g))
              .findFirst()
              .orElseGet(ArrayList::new);
      if (group.isEmpty()) {
        groups.add(group);
      }
      group.add(series);
    }
    Axis x = xAxis(List.of(run), reading);
    List<Panel> panels = new ArrayList<>();
    for (List<Series> group : groups) {
      List<Series> lines =
          IntStream.range(0, group.size())
              .mapToObj(i -> series(run, group.get(i).name(), reading).styled(Style.line(i)))
              .toList();
      if (group.size() == 1 && group.get(0).name().equals("best_eval") && TurnMarks.fit(run)) {
        lines = Stream.concat(TurnMarks.of(run, reading).stream(), lines.stream()).toList();
      }
      Panel panel = Panel.of(x, yAxis(run, group, reading), lines);
      panels.add(withBudget(panel, run, reading, panels.isEmpty() ? "budget" : ""));
    }
    return panels;
  }

  /** A line where the search must end, if it has not come that far. */
  private static Panel withBudget(Panel panel, FrozenHistory run, Reading reading, String label) {
    double spent = Arrays.stream(run.whole().column("evaluations")).max().orElse(0);
    return reading.against().equals(Reading.EVALUATIONS)
            && spent < run.budget()
            && spent >= SPENT * run.budget()
        ? panel.with(Note.vertical((double) run.budget(), label))
        : panel;
  }

  /** Series that the user did not ask for by their keys are named as the legend shows them. */
  static List<Panel> inPlainWords(List<Panel> panels) {
    return panels.stream()
        .map(
            p ->
                p.withSeries(
                    p.series().stream()
                        .map(s -> s.name().matches("[a-z]+_eval") ? s.named(s.label()) : s)
                        .toList()))
        .toList();
  }

  /** The same for every panel, though a key may have come late or gone early. */
  static Axis xAxis(List<FrozenHistory> runs, Reading reading) {
    var range =
        runs.stream()
            .flatMapToDouble(run -> Arrays.stream(run.x(reading)))
            .filter(Double::isFinite)
            .summaryStatistics();
    return reading.axis().covering(0, range.getMax() > 0 ? range.getMax() : 1);
  }

  /** Steps in which the key had no value are left out, so that a rare one still makes a line. */
  static Series series(FrozenHistory run, String key, Reading reading) {
    int objective = objective(run, key);
    double[] x = run.x(reading);
    double[] y =
        objective < 0
            ? run.column(key)
            : reading.distances(run.column(key), run.goals().senses().get(objective));
    int[] rows = IntStream.range(0, y.length).filter(i -> !Double.isNaN(y[i])).toArray();
    return Series.of(
            key,
            Arrays.stream(rows).mapToDouble(i -> x[i]).toArray(),
            Arrays.stream(rows).mapToDouble(i -> y[i]).toArray(),
            Style.line(0))
        .labelled(Wording.of(run, key));
  }

  private static Axis yAxis(FrozenHistory run, List<Series> group, Reading reading) {
    String key = group.get(0).name();
    int objective = objective(run, key);
    if (objective >= 0) {
      return Axis.auto(fitnessLabel(run, objective, reading));
    }
    boolean counts =
        group.stream()
            .allMatch(
                s -> s.y().length > 0 && Arrays.stream(s.y()).allMatch(v -> v == Math.rint(v)));
    return key.equals("feasible_share")
        ? Axis.linear(group.get(0).label()).covering(0, 1)
        : Axis.auto(group.size() == 1 ? group.get(0).label() : "").with(Axis.Trait.WHOLE, counts);
  }

  private static String fitnessLabel(FrozenHistory run, int objective, Reading reading) {
    return reading.label(run.goals().label(objective), run.goals().senses().get(objective));
  }

  /** The objective whose fitness a key holds, or -1. */
  private static int objective(FrozenHistory run, String key) {
    Matcher match = FITNESS_KEY.matcher(key);
    int objective =
        !match.matches() ? -1 : match.group(1) == null ? 0 : Integer.parseInt(match.group(1));
    return objective < run.goals().count() ? objective : -1;
  }

  private static boolean belongs(FrozenHistory run, Series series, List<Series> group) {
    int objective = objective(run, series.name());
    if (objective != objective(run, group.get(0).name())) {
      return false;
    }
    // The searcher's own numbers each have their own unit, so only those from hooks may share.
    List<Series> joint = Stream.concat(group.stream(), Stream.of(series)).toList();
    return objective >= 0
        || (joint.stream().allMatch(s -> run.hookKeys().contains(s.name())) && areAlike(joint));
  }

  /** True if on a joint axis each series would be spaced as it is alone, and fill most of it. */
  private static boolean areAlike(List<Series> joint) {
    Scale scale =
        Scale.of(Axis.auto(""), joint.stream().flatMapToDouble(s -> Arrays.stream(s.y())));
    for (Series series : joint) {
      var shares =
          Arrays.stream(series.y()).filter(Double::isFinite).map(scale::share).summaryStatistics();
      if (!(shares.getMax() - shares.getMin() >= 0.55)
          || Scale.of(Axis.auto(""), Arrays.stream(series.y())).log() != scale.log()) {
        return false;
      }
    }
    return true;
  }
}
