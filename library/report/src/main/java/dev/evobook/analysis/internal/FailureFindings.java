package dev.evobook.analysis.internal;

import dev.evobook.internal.support.Interrupts;
import dev.evobook.variable.Variable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Whether failures gather in one region. The region is narrowed by one cut after another, each of
 * which must pass a likelihood-ratio test that allows for the number of cuts that were tried.
 */
final class FailureFindings {
  private static final int MOST_CUTS = 4;
  private static final double FALSE_ALARMS = 0.01;
  private static final int LONGEST_REASON = 160;

  /** Cuts that lie close together are nearly the same test, so a variable counts as this many. */
  private static final int TESTS_A_VARIABLE = 40;

  /** {@code side} is 1 for above the value, -1 for below it, and 0 for equal to it. */
  private record Cut(int variable, int side, double value, double strength) {
    boolean holds(double[] solution) {
      return Math.signum(solution[variable] - value) == side;
    }
  }

  private final Measurements evidence;
  private final boolean[] failed;

  private FailureFindings(Measurements evidence) {
    this.evidence = evidence;
    this.failed = new boolean[evidence.size()];
    evidence.rows().forEach(row -> failed[row] = evidence.failed(row));
  }

  static List<String> of(Measurements evidence) {
    return evidence.rows().anyMatch(evidence::failed)
        ? List.of(new FailureFindings(evidence).sentence())
        : List.of();
  }

  private String sentence() {
    int[] inside = evidence.rows().toArray();
    int all = failures(inside);
    int length = evidence.variables().size();
    double needed = 2 * Math.log(length * TESTS_A_VARIABLE / FALSE_ALARMS);
    // A later cut on the same side of a variable replaces the earlier one.
    Map<List<Integer>, String> conditions = new LinkedHashMap<>();
    for (int cuts = 0; cuts < MOST_CUTS; cuts++) {
      int[] rows = inside;
      Cut cut =
          IntStream.range(0, length)
              .mapToObj(i -> strongest(rows, i))
              .max(Comparator.comparingDouble(Cut::strength))
              .orElseThrow();
      if (cut.strength < needed) {
        break;
      }
      inside = Arrays.stream(rows).filter(row -> cut.holds(evidence.values(row))).toArray();
      Variable variable = evidence.variables().get(cut.variable);
      conditions.put(
          List.of(cut.variable, cut.side),
          variable.name()
              + (cut.side > 0 ? " is above " : cut.side < 0 ? " is below " : " is ")
              + Phrases.value(variable, cut.value));
    }
    if (conditions.isEmpty()) {
      return (all == failed.length
              ? "Every evaluation failed."
              : all
                  + " of "
                  + failed.length
                  + " evaluations failed, in no one region that the record shows.")
          + reason();
    }
    return "Failures gather where "
        + Phrases.list(List.copyOf(conditions.values()))
        + ": "
        + failures(inside)
        + " of the "
        + inside.length
        + " evaluations there failed, and "
        + (all - failures(inside))
        + " of the other "
        + (failed.length - inside.length)
        + "."
        + reason();
  }

  private Cut strongest(int[] rows, int variable) {
    Interrupts.check();
    int[] sorted =
        Arrays.stream(rows)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> evidence.values(row)[variable]))
            .mapToInt(row -> row)
            .toArray();
    boolean choice = evidence.variables().get(variable).kind() == Variable.Kind.CHOICE;
    int all = failures(rows);
    Cut best = new Cut(variable, 0, 0, 0);
    int count = 0;
    int bad = 0;
    for (int k = 0; k < sorted.length; k++) {
      count++;
      bad += failed[sorted[k]] ? 1 : 0;
      double value = evidence.values(sorted[k])[variable];
      double next = k + 1 < sorted.length ? evidence.values(sorted[k + 1])[variable] : Double.NaN;
      if (next == value) {
        continue;
      }
      double strength =
          2
              * (logLikelihood(bad, count)
                  + logLikelihood(all - bad, rows.length - count)
                  - logLikelihood(all, rows.length));
      boolean worse = (double) bad / count > (double) all / rows.length;
      if (strength > best.strength && (worse || !choice)) {
        best =
            choice
                ? new Cut(variable, 0, value, strength)
                : new Cut(variable, worse ? -1 : 1, value / 2 + next / 2, strength);
      }
      count = choice ? 0 : count;
      bad = choice ? 0 : bad;
    }
    return best;
  }

  private static double logLikelihood(int failures, int count) {
    double rate = (double) failures / count;
    return failures == 0 || failures == count
        ? 0
        : failures * Math.log(rate) + (count - failures) * Math.log1p(-rate);
  }

  private int failures(int[] rows) {
    return (int) Arrays.stream(rows).filter(row -> failed[row]).count();
  }

  private String reason() {
    return evidence
        .rows()
        .mapToObj(evidence.batch()::failure)
        .filter(Objects::nonNull)
        .map(text -> text.lines().findFirst().orElse(""))
        .collect(Collectors.groupingBy(text -> text, LinkedHashMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .map(
            text ->
                " The commonest reason is \""
                    + (text.length() > LONGEST_REASON
                        ? text.substring(0, LONGEST_REASON) + "…"
                        : text)
                    + "\".")
        .orElse("");
  }
}
