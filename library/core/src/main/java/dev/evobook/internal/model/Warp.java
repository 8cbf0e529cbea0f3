package dev.evobook.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A rising map from an output to the scale on which it is modelled, where the data have mean 0 and
 * deviation 1. An output that spans decades is smooth only as a logarithm.
 */
public final class Warp {
  /** 0 for no logarithm, 1 for that of the distance above the origin, -1 for that below it. */
  private final int side;

  private final double origin;
  private final double mean;
  private final double deviation;

  private Warp(int side, double origin, double[] values) {
    this.side = side;
    this.origin = origin;
    double[] bent = Arrays.stream(values).map(this::bend).toArray();
    double centre = Arrays.stream(bent).map(v -> v / bent.length).sum();
    double reach = Arrays.stream(bent).map(v -> Math.abs(v - centre)).max().orElse(0);
    // Dividing by the reach first keeps the squares of huge and tiny outputs in range.
    double squares = Arrays.stream(bent).map(v -> (v - centre) / reach).map(v -> v * v).sum();
    boolean constant = Arrays.stream(bent).allMatch(v -> v == bent[0]);
    this.mean = constant ? bent[0] : centre;
    this.deviation = constant ? 1 : reach * Math.sqrt(squares / bent.length);
  }

  /** The warps that are worth trying on these values; the first is linear. */
  static List<Warp> candidates(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double least = sorted[0];
    double most = sorted[sorted.length - 1];
    double median = sorted[sorted.length / 2];
    List<Warp> warps = new ArrayList<>(List.of(new Warp(0, 0, values)));
    if (least > 0 && most > 5 * least) {
      warps.add(new Warp(1, 0, values));
    } else if (most < 0 && least < 5 * most) {
      warps.add(new Warp(-1, 0, values));
    }
    double origin = least - (sorted[sorted.length / 4] - least) / 2;
    if (origin < least && most - median > 2 * (median - least)) {
      warps.add(new Warp(1, origin, values));
    }
    return warps;
  }

  /** The modelled value of an output. It is infinite beyond the logarithm's origin. */
  public double apply(double output) {
    return (bend(output) - mean) / deviation;
  }

  /** The output that a modelled value stands for. */
  public double invert(double modelled) {
    double bent = modelled * deviation + mean;
    return side == 0 ? bent : origin + side * StrictMath.exp(side * bent);
  }

  /** The logarithm of the Jacobian, which makes the likelihoods under two warps comparable. */
  double logSlope(double[] values) {
    return Arrays.stream(values).map(v -> -side * bend(v) - StrictMath.log(deviation)).sum();
  }

  private double bend(double output) {
    return side == 0 ? output : side * StrictMath.log(Math.max(0, side * (output - origin)));
  }
}
