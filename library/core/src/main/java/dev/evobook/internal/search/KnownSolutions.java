package dev.evobook.internal.search;

import ai.djl.Device;
import dev.evobook.internal.batch.Allocator;
import dev.evobook.internal.batch.ConstraintRule;
import dev.evobook.internal.batch.Result;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.support.Console;
import dev.evobook.internal.support.Text;
import java.util.stream.IntStream;

/** Solutions that were evaluated before a search, made fit for its problem. */
public final class KnownSolutions {
  private KnownSolutions() {}

  /**
   * A copy of the evaluated solutions that the problem allows, held against its own constraints.
   */
  public static Rows of(Rows given, Evaluation evaluation) {
    Schema schema = evaluation.schema();
    Schema other = given.schema();
    // Constraints and the data type may differ, since they are worked out again.
    String difference =
        schema.differenceFrom(
            new Schema(
                other.variableNames(),
                other.variables(),
                other.objectiveNames(),
                schema.rules(),
                other.senses(),
                Allocator.on(Device.cpu(), schema.dataType(), Backend.host())));
    if (difference != null) {
      throw new IllegalArgumentException(
          "startFrom got solutions of another problem: the two have " + difference + ".");
    }
    if (given.unevaluated().length == given.size()
        && !given.provenance().gaps().evals().isEmpty()) {
      throw new IllegalArgumentException(given.provenance().gaps().evals());
    }
    double[] inside = evaluation.domain().contains(given.values()).toDoubles();
    int[] usable =
        IntStream.range(0, given.size())
            .filter(row -> inside[row] != 0 && given.isEvaluated(row))
            .toArray();
    if (usable.length < given.size()) {
      Console.notice(
          "startFrom leaves out "
              + (given.size() - usable.length)
              + " of "
              + Text.count(given.size(), "solution")
              + ", which are not evaluated or have values that this problem does not allow.");
    }
    Rows source = given.select(usable);
    Rows known = Rows.of(schema, source.values(), 1);
    for (int row = 0; row < usable.length; row++) {
      Result result = source.result(row);
      Outputs outputs = result.details().outputs();
      double[] evals = result.evals();
      double[] excess = new double[schema.constraints()];
      for (int i = 0; i < excess.length; i++) {
        ConstraintRule rule = schema.rules().get(i);
        int same = other.rules().indexOf(rule);
        excess[i] =
            outputs.has(rule.output())
                ? rule.excess(outputs.number(rule.output()))
                : same >= 0 ? result.excess()[same] : Double.NaN;
      }
      if (!schema.objectiveNames().equals(other.objectiveNames())
          && evaluation.setup().simulated()
          && result.details().failure() == null) {
        evals = objectivesFrom(outputs, schema);
      }
      known.setResult(row, new Result(evals, excess, result.details().atStep(0)));
    }
    evaluation.feasibility().complete(known);
    return known;
  }

  private static double[] objectivesFrom(Outputs outputs, Schema schema) {
    for (String name : schema.objectiveNames()) {
      if (!outputs.has(name)) {
        throw new IllegalArgumentException(
            "startFrom got a solution without the output \"" + name + "\".");
      }
    }
    return schema.objectiveNames().stream().mapToDouble(outputs::number).toArray();
  }
}
