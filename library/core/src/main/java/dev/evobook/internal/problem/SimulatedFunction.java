package dev.evobook.internal.problem;

import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.batch.SchemaJson;
import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.call.SetupMistake;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function of a solution, by its variables' names, that gives named outputs. It can travel. */
public final class SimulatedFunction implements UserFunction.Detailed {
  private static final long serialVersionUID = 1;

  private final Model model;
  private final String description;
  private final String[] needed;
  private transient volatile @Nullable Schema schema;

  /** What the user wrote. */
  public interface Model extends Serializable {
    @Nullable Object run(Solution solution) throws Exception;
  }

  private SimulatedFunction(Model model, Schema schema, List<String> needed) {
    this.model = model;
    this.description = SchemaJson.write(schema);
    this.needed = needed.toArray(String[]::new);
  }

  /** A function whose numbers are the outputs of those names. */
  public static UserFunction of(Model model, Schema schema, List<String> needed) {
    SimulatedFunction function = new SimulatedFunction(model, schema, needed);
    return UserFunction.ofPlain(function);
  }

  @Override
  public Outputs outputs(double[] x) throws Exception {
    Schema known = schema;
    if (known == null) {
      known = SchemaJson.read(description);
      schema = known;
    }
    return Outputs.of(model.run(new SolutionBatch(Rows.readOnly(known, x)).get(0)));
  }

  @Override
  public double[] numbers(Outputs outputs) {
    double[] numbers = new double[needed.length];
    for (int i = 0; i < needed.length; i++) {
      String text = outputs.texts().get(needed[i]);
      if (text != null) {
        throw new SetupMistake(
            "The output \"" + needed[i] + "\" must be a number, but is \"" + text + "\"");
      } else if (outputs.names().isEmpty()) {
        throw new IllegalArgumentException(
            "The simulation gave no output, but the problem needs \"" + needed[i] + "\"");
      } else if (!outputs.has(needed[i])) {
        throw new SetupMistake(
            "The problem needs the output \""
                + needed[i]
                + "\", but the simulation gave only "
                + String.join(", ", outputs.names()));
      }
      numbers[i] = outputs.number(needed[i]);
    }
    return numbers;
  }
}
