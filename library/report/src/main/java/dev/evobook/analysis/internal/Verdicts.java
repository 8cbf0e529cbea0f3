package dev.evobook.analysis.internal;

import dev.evobook.internal.support.Text;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The findings in words, the most pressing first. Each sentence carries its evidence. */
public final class Verdicts {
  private Verdicts() {}

  public static List<String> of(Inquiry inquiry) {
    VariableFindings variables = new VariableFindings(inquiry);
    return Stream.of(
            ConstraintFindings.nothingFeasible(inquiry),
            FailureFindings.of(inquiry.evidence()),
            ProgressFindings.of(inquiry),
            variables.importance(),
            variables.irrelevant(),
            variables.onBounds(),
            ConstraintFindings.active(inquiry),
            variables.leeway())
        .flatMap(List::stream)
        .toList();
  }

  /** What was analysed, and its best solution. */
  public static String summary(Inquiry inquiry) {
    Measurements evidence = inquiry.evidence();
    int extra = evidence.size() - evidence.ownRows();
    int best = inquiry.bestRow();
    String counted =
        "Analysis of "
            + Phrases.output(inquiry.output())
            + " from "
            + Text.count(evidence.size(), "evaluation")
            + (extra > 0 ? ", of which " + extra + " were made for it." : ".")
            + (evidence.note().isEmpty() ? "" : " " + evidence.note());
    if (evidence.failed(best)) {
      return counted;
    }
    List<String> values =
        IntStream.range(0, evidence.variables().size())
            .mapToObj(
                i ->
                    evidence.variables().get(i).name()
                        + " = "
                        + Phrases.value(evidence.variables().get(i), inquiry.best()[i]))
            .toList();
    String objective = inquiry.objectiveName();
    return counted
        + (evidence.feasible(best) ? " The best" : " The least infeasible")
        + " has "
        + (objective.equals("eval") ? "a fitness of " : objective + " = ")
        + Phrases.number(evidence.batch().output(best, objective), 6)
        + ", at "
        + Phrases.list(values)
        + ".";
  }
}
