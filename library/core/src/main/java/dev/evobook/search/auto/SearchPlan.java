package dev.evobook.search.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What an {@link AutoSearch} chose and did.
 *
 * <pre>{@code
 * var searcher = AutoSearch.on(TestFunctions.rastrigin(3).seed(1).build()).budget(300).build();
 * searcher.run();
 * String first = searcher.plan().parts().get(0).searcher();
 * }</pre>
 *
 * @param choice which searchers suit the problem and why, in sentences
 * @param parts their turns in order; the last may still be running
 */
public record SearchPlan(String choice, List<Part> parts) {
  /** Copies the parts. */
  public SearchPlan {
    parts = List.copyOf(parts);
  }

  /**
   * One turn of one searcher.
   *
   * @param evaluations how many it made
   * @param best the best feasible fitness among them, in the first objective; NaN if there is none
   * @param improved whether it found something better than all before it
   * @param end why it ended, or "" if it has not
   */
  public record Part(
      String searcher,
      String reason,
      long evaluations,
      double best,
      boolean improved,
      String end) {}

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>(List.of(choice));
    for (Part part : parts) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%d. %s, %s: %s in %,d evaluations%s.%s",
              lines.size(),
              part.searcher,
              part.reason,
              Double.isNaN(part.best)
                  ? "nothing feasible"
                  : String.format(Locale.ROOT, "%.7g", part.best),
              part.evaluations,
              part.improved ? ", a new best" : "",
              part.end.isEmpty() ? "" : " It ended because " + part.end + "."));
    }
    return String.join("\n", lines);
  }
}
