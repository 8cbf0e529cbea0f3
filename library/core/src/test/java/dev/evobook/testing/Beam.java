package dev.evobook.testing;

import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.problem.Simulation;
import dev.evobook.solution.Solution;
import dev.evobook.variable.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A cantilever with every kind of variable, which notes the designs that it is asked about. */
public final class Beam implements Simulation {
  private static final long serialVersionUID = 1;

  public final List<String> calls = Collections.synchronizedList(new ArrayList<>());
  public volatile double load = 5000;

  @Override
  public Map<String, Object> run(Solution s) {
    calls.add(Arrays.toString(s.toDoubleArray()));
    double b = s.value("width");
    double h = s.value("height");
    boolean steel = s.choice("material").equals("steel");
    return Map.of(
        "mass",
        (steel ? 7850 : 2700) * b * h * 2 + 0.4 * s.integer("ribs") + 100 * s.value("coat"),
        "stress",
        12 * load / (b * h * h) / (1 + 0.05 * s.integer("ribs")) / (steel ? 250e6 : 110e6),
        "sag",
        32 * load / ((steel ? 200e9 : 69e9) * b * h * h * h),
        "supplier",
        steel ? "north" : "007");
  }

  /** With no seed. */
  public ProblemBuilder problem() {
    return describe(Problem.simulate(this));
  }

  public static ProblemBuilder describe(ProblemBuilder builder) {
    return describe(
        builder,
        Variable.real("width", 0.01, 0.2).unit("m"),
        Variable.log("height", 0.001, 1),
        Variable.integer("ribs", 0, 12),
        Variable.stepped("coat", 0.001, 0.01, 0.0005),
        Variable.choice("material", "steel", "aluminium"));
  }

  public static ProblemBuilder describe(ProblemBuilder builder, Variable... variables) {
    return builder
        .variables(variables)
        .minimize("mass")
        .constraint("stress", "<=", 1)
        .require("slender", s -> s.value("height") <= 8 * s.value("width"));
  }
}
