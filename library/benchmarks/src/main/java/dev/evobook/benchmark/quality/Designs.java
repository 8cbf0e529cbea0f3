package dev.evobook.benchmark.quality;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;

/** Two classic engineering designs with declared constraints. */
final class Designs {
  static final double SPRING_OPTIMUM = 0.012665232788;
  static final double VESSEL_OPTIMUM = 5885.3327736;

  private Designs() {}

  /** The lightest tension spring: wire diameter, coil diameter and number of active coils. */
  static ProblemBuilder tensionSpring() {
    return Problem.minimize(Fitness.plain(x -> (x[2] + 2) * x[1] * x[0] * x[0]))
        .name("tension spring")
        .variables("wire", "diameter", "coils")
        .bounds(new double[] {0.05, 0.25, 2}, new double[] {2, 1.3, 15})
        .constraint(
            "deflection",
            Fitness.plain(x -> Math.pow(x[1], 3) * x[2] / (71785 * Math.pow(x[0], 4))),
            ">=",
            1)
        .constraint(
            "shear",
            Fitness.plain(
                x ->
                    (4 * x[1] - x[0]) * x[1] / (12566 * (x[1] - x[0]) * Math.pow(x[0], 3))
                        + 1 / (5108 * x[0] * x[0])),
            "<=",
            1)
        .constraint("surge", Fitness.plain(x -> 140.45 * x[0] / (x[1] * x[1] * x[2])), ">=", 1)
        .constraint("width", Fitness.plain(x -> (x[0] + x[1]) / 1.5), "<=", 1);
  }

  /** The cheapest pressure vessel, with continuous thicknesses of shell and head. */
  static ProblemBuilder pressureVessel() {
    return Problem.minimize(
            Fitness.plain(
                x ->
                    0.6224 * x[0] * x[2] * x[3]
                        + 1.7781 * x[1] * x[2] * x[2]
                        + 3.1661 * x[0] * x[0] * x[3]
                        + 19.84 * x[0] * x[0] * x[2]))
        .name("pressure vessel")
        .variables("shell", "head", "radius", "length")
        .bounds(new double[] {0, 0, 10, 10}, new double[] {99, 99, 200, 200})
        .constraint("shell stress", Fitness.plain(x -> x[0] - 0.0193 * x[2]), ">=", 0)
        .constraint("head stress", Fitness.plain(x -> x[1] - 0.00954 * x[2]), ">=", 0)
        .constraint(
            "volume",
            Fitness.plain(x -> Math.PI * x[2] * x[2] * (x[3] + 4 * x[2] / 3)),
            ">=",
            1_296_000);
  }
}
