package dev.evobook.search.custom;

import java.util.List;
import java.util.stream.Collectors;

/**
 * Which of a searcher's promises a strategy keeps. A notebook shows it as a table.
 *
 * <pre>{@code
 * StrategyReport report = CustomSearcher.check(problem -> new Strategy() {
 *     public double[][] propose(java.util.random.RandomGenerator random) {
 *         return new double[1][problem.solutionLength()];
 *     }
 *
 *     public void learn(SolutionBatch evaluated, java.util.random.RandomGenerator random) {}
 * });
 * report.allHold();
 * }</pre>
 */
public final class StrategyReport {
  private final List<Check> checks;

  /**
   * One promise.
   *
   * @param name what is promised
   * @param holds whether the strategy keeps it
   * @param finding what was seen, or what to change
   */
  public record Check(String name, boolean holds, String finding) {}

  StrategyReport(List<Check> checks) {
    this.checks = List.copyOf(checks);
  }

  /** Every check, in the order in which they ran. */
  public List<Check> checks() {
    return checks;
  }

  /** Whether the strategy passed every check. */
  public boolean allHold() {
    return checks.stream().allMatch(Check::holds);
  }

  @Override
  public String toString() {
    int width = checks.stream().mapToInt(check -> check.name.length()).max().orElse(0);
    return checks.stream()
        .map(
            check ->
                (check.holds ? "yes  " : "NO   ")
                    + check.name
                    + " ".repeat(width + 2 - check.name.length())
                    + check.finding)
        .map(String::stripTrailing)
        .collect(Collectors.joining("\n"));
  }
}
