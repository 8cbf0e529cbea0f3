package dev.evobook.internal.batch;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.call.Outputs;
import java.util.LinkedHashMap;
import java.util.Map;
import org.hipparchus.util.Precision;
import org.jspecify.annotations.Nullable;

/** All that the evaluation of one solution gave. The arrays are not to be changed. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Result(double[] evals, double[] excess, Details details) {
  /** Whether the problem's own function gave it, so that it should do so again. */
  public boolean isRepeatable() {
    return !Double.isNaN(details.seconds()) && details.failure() == null;
  }

  /**
   * How a later result differs by more than rounding, or null. Only objectives and constraints
   * count, since another output may be a time or the name of a folder.
   */
  public @Nullable String differenceFrom(Result later, Schema schema) {
    if (details.failure() == null && later.details.failure() != null) {
      return "there was a result, and now there is the failure: " + later.details.failure();
    }
    double tolerance = schema.dataType() == DataType.FLOAT32 ? 1e-5 : 1e-11;
    Map<String, Double> now = later.decisive(schema);
    for (var entry : decisive(schema).entrySet()) {
      double was = entry.getValue();
      double is = now.getOrDefault(entry.getKey(), Double.NaN);
      if (!Precision.equalsIncludingNaN(was, is) && !(Math.abs(is / was - 1) <= tolerance)) {
        return entry.getKey() + " was " + was + ", and now is " + is;
      }
    }
    return null;
  }

  private Map<String, Double> decisive(Schema schema) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    for (int i = 0; i < evals.length; i++) {
      numbers.put(schema.objectiveNames().get(i), evals[i]);
    }
    Outputs outputs = details.outputs();
    for (ConstraintRule rule : schema.rules()) {
      numbers.putIfAbsent(rule.output(), outputs.number(rule.output()));
    }
    return numbers;
  }
}
