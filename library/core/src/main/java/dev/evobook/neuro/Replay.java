package dev.evobook.neuro;

import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.support.Text;
import java.util.List;

/**
 * One episode, as a policy played it.
 *
 * <pre>{@code
 * var balance = PolicyProblem.of(new CartPole()).seed(1).build();
 * balance.replay(Pgpe.on(balance).build().center(), 1).totalReward();
 * }</pre>
 */
public final class Replay {
  private final HostMatrix observations;
  private final HostMatrix actions;
  private final double totalReward;

  Replay(List<double[]> observations, List<double[]> actions, double totalReward) {
    this.observations = matrix(observations);
    this.actions = matrix(actions);
    this.totalReward = totalReward;
  }

  /** What the policy saw at each step, before any normalization. */
  public double[][] observations() {
    return observations.toRows();
  }

  /** What it did at each step. */
  public double[][] actions() {
    return actions.toRows();
  }

  /** The sum of the rewards. */
  public double totalReward() {
    return totalReward;
  }

  @Override
  public String toString() {
    return "Episode of "
        + Text.count(actions.rows(), "step")
        + ", return "
        + Text.number(totalReward);
  }

  private static HostMatrix matrix(List<double[]> rows) {
    return HostMatrix.wrap(
        rows.size(), rows.get(0).length, Policies.flatten(rows.toArray(double[][]::new)));
  }
}
