package dev.evobook.study;

/**
 * Values against ascending evaluation counts. Each value holds until the next count.
 *
 * <pre>{@code
 * StudyResults results = Study.on(TestFunctions.sphere(5).seed(1).build())
 *     .add("SNES", p -> Snes.on(p).build()).runs(3).maxEvaluations(200).quiet().run();
 * results.ecdf("SNES").values();
 * }</pre>
 */
public final class Curve {
  private final double[] evaluations;
  private final double[] values;

  Curve(double[] evaluations, double[] values) {
    this.evaluations = evaluations;
    this.values = values;
  }

  /** The evaluation counts, as a new array. */
  public double[] evaluations() {
    return evaluations.clone();
  }

  /** The value at each count, as a new array. */
  public double[] values() {
    return values.clone();
  }

  @Override
  public String toString() {
    int last = values.length - 1;
    return last < 0
        ? "Curve with no points"
        : "Curve that ends at "
            + values[last]
            + " after "
            + (long) evaluations[last]
            + " evaluations";
  }
}
