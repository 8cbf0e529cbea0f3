package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Field;
import dev.evobook.chart.internal.figure.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Picks the view that fits a search, or the ones that the user named. */
public final class ProgressView {
  private static final List<String> VIEWS =
      List.of("convergence", "pareto", "parallel", "heatmap", "landscape", "cma", "feasibility");
  private static final int MAX_PAIRED_OBJECTIVES = 4;

  private ProgressView() {}

  /** Names are status keys or views; a key hides a view of the same name. */
  public static Figure of(
      FrozenHistory run, List<String> names, Reading reading, Supplier<Field> terrain) {
    List<String> wanted = names.isEmpty() ? fitting(run) : names;
    List<String> views =
        wanted.stream().filter(name -> VIEWS.contains(name) && !run.has(name)).distinct().toList();
    List<String> keys = wanted.stream().filter(name -> !views.contains(name)).toList();
    ConvergenceView.checkKeys(run, keys, " Views: " + String.join(", ", VIEWS) + ".");
    List<Figure> figures =
        new ArrayList<>(views.stream().map(name -> view(name, run, reading, terrain)).toList());
    if (!keys.isEmpty()) {
      figures.add(Figure.stack(ConvergenceView.panels(run, keys, reading)));
    }
    return figures.size() == 1 ? figures.get(0) : Figure.beside(figures);
  }

  /** The views and keys that suit the searcher. */
  public static List<String> fitting(FrozenHistory run) {
    List<String> names = new ArrayList<>();
    if (run.hasArray(ArchiveView.EVALS)) {
      names.addAll(List.of("heatmap", "coverage", "qd_score"));
    } else if (run.goals().count() > 1) {
      names.add(run.goals().count() <= MAX_PAIRED_OBJECTIVES ? "pareto" : "parallel");
      Stream.of("hypervolume", "igd").filter(run::has).forEach(names::add);
    } else {
      names.addAll(ConvergenceView.standardKeys(run));
      Stream.of("feasible_share").filter(run::has).forEach(names::add);
    }
    names.addAll(run.hookKeys());
    return names;
  }

  private static Figure view(
      String name, FrozenHistory run, Reading reading, Supplier<Field> terrain) {
    return switch (name) {
      case "pareto" -> ParetoView.of(Population.of(run), new double[0][]);
      case "parallel" -> ParallelView.of(Population.of(run), List.of());
      case "heatmap" -> ArchiveView.of(run);
      case "landscape" -> LandscapeView.of(run, terrain.get());
      case "cma" -> DiagnosticViews.cma(run, reading);
      case "feasibility" -> DiagnosticViews.feasibility(run, reading);
      default -> ConvergenceView.standard(run, reading);
    };
  }
}
