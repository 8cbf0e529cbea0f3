package dev.evobook.analysis.internal;

import dev.evobook.internal.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;

/** Whether the search is still improving, judged by the last quarter of its evaluations. */
final class ProgressFindings {
  private static final int FEWEST = 12;
  private static final int FEWEST_STEPS = 5;
  private static final double WORTHWHILE = 1e-3;
  private static final double CLOSING = 0.7;
  private static final double AS_GOOD_AS_ZERO = 1e-12;
  private static final double ROUNDING = 1e-9;

  private ProgressFindings() {}

  static List<String> of(Inquiry inquiry) {
    return Stream.of(course(inquiry), overtaken(inquiry)).flatMap(Optional::stream).toList();
  }

  private static Optional<String> course(Inquiry inquiry) {
    Measurements evidence = inquiry.evidence();
    int count = evidence.ownRows();
    if (!evidence.isRun() || count < FEWEST || !evidence.feasible(inquiry.bestRow())) {
      return Optional.empty();
    }
    int[] leaders = evidence.leaders(inquiry.objective());
    double[] fitness = evidence.output(inquiry.objectiveName());
    double[] numbers = evidence.numbers();
    int mark =
        IntStream.range(0, count)
            .filter(row -> numbers[row] <= 0.75 * numbers[count - 1])
            .max()
            .orElse(0);
    int before = leaders[mark];
    if (before < 0) {
      return Optional.of(
          "The search is still improving: it found its first feasible solution in the last quarter of its evaluations.");
    }
    double now = fitness[inquiry.bestRow()];
    double gain = Math.abs(fitness[before] - now);
    int early =
        Arrays.stream(leaders).skip(count / 10).filter(row -> row >= 0).findFirst().orElse(before);
    // A large constant in the fitness must not hide a gain, so the run's own gain is a measure too.
    double scale = Math.min(Math.abs(now), Math.abs(fitness[early] - now));
    String name = Phrases.output(inquiry.objectiveName());
    // On the way to an optimum of 0, the fitness falls by a large share for ever.
    if (evidence.cost(inquiry.bestRow(), inquiry.objective()) >= 0
        && Math.abs(now) < AS_GOOD_AS_ZERO * Math.abs(fitness[early])) {
      return Optional.of(
          "The search has converged: it took "
              + name
              + " from "
              + Phrases.number(fitness[early], 2)
              + " to "
              + Phrases.number(now, 2)
              + ", which is as good as 0.");
    }
    if (gain > WORTHWHILE * scale && gain > ROUNDING * Math.abs(now)) {
      int digits =
          gain > 0.01 * Math.abs(now) ? 4 : 3 + (int) Math.ceil(Math.log10(Math.abs(now) / gain));
      return Optional.of(
          "The search is still improving: the last quarter of its evaluations took "
              + name
              + " from "
              + Phrases.number(fitness[before], digits)
              + " to "
              + Phrases.number(now, digits)
              + ". A larger budget may gain more.");
    }
    // One lucky solution can lead for long while all the others are catching up with it.
    double earlier = median(inquiry, 0.5, 0.75);
    double later = median(inquiry, 0.75, 1);
    double gap = Math.abs(later - now);
    double reach = Math.min(Math.abs(now), Math.abs(median(inquiry, 0, 0.25) - now));
    if (gap < CLOSING * Math.abs(earlier - now) && gap > WORTHWHILE * reach) {
      return Optional.of(
          "The search is still improving, although its best is older: in the last quarter of its evaluations, the median's distance from the best fell from "
              + Phrases.number(Math.abs(earlier - now), 2)
              + " to "
              + Phrases.number(gap, 2)
              + ". A larger budget may gain more.");
    }
    long steps = evidence.batch().step(count - 1) - evidence.batch().step(mark);
    if (steps < FEWEST_STEPS) {
      return Optional.of(
          "It is too early to tell whether the search will gain more: the last quarter of its evaluations gained next to nothing, but that was only "
              + Text.count(Math.max(1, steps), "step")
              + ".");
    }
    return Optional.of(
        "The search has stalled or converged: the last quarter of its evaluations "
            + (gain == 0
                ? "did not improve " + name
                : "improved " + name + " by only " + Phrases.number(gain, 2))
            + ". Another seed would show whether there is a better optimum.");
  }

  /** The median fitness of the feasible evaluations in a part of the run; NaN if they are few. */
  private static double median(Inquiry inquiry, double from, double to) {
    Measurements evidence = inquiry.evidence();
    double[] numbers = evidence.numbers();
    double last = numbers[numbers.length - 1];
    double[] part =
        IntStream.range(0, numbers.length)
            .filter(
                row ->
                    numbers[row] > from * last
                        && numbers[row] <= to * last
                        && evidence.feasible(row))
            .mapToDouble(row -> evidence.batch().eval(row, inquiry.objective()))
            .toArray();
    return part.length < FEWEST ? Double.NaN : StatUtils.percentile(part, 50);
  }

  private static Optional<String> overtaken(Inquiry inquiry) {
    Measurements evidence = inquiry.evidence();
    int best = evidence.best(inquiry.objective(), evidence.size());
    return best == inquiry.bestRow() || !evidence.feasible(best)
        ? Optional.empty()
        : Optional.of(
            "An extra evaluation beats the search's best: "
                + Phrases.output(inquiry.objectiveName())
                + " is "
                + Phrases.number(evidence.batch().eval(best, inquiry.objective()), 6)
                + " at "
                + evidence.schema().describe(evidence.values(best))
                + ".");
  }
}
