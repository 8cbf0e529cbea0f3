package dev.evobook.internal.batch;

import dev.evobook.internal.call.Outputs;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one evaluation besides its evals and violations.
 *
 * @param step 0 if no step of a searcher made it
 * @param seconds NaN if it was evaluated elsewhere
 * @param source gives the outputs, which may have to come from a device first
 */
public record Details(
    long step, double seconds, Supplier<Outputs> source, @Nullable String failure) {
  public static final Supplier<Outputs> NO_OUTPUTS = () -> Outputs.NONE;
  public static final Details NONE = new Details(0, Double.NaN, NO_OUTPUTS, null);

  public static Details of(long step, double seconds, Outputs outputs, @Nullable String failure) {
    return new Details(
        step, seconds, outputs == Outputs.NONE ? NO_OUTPUTS : () -> outputs, failure);
  }

  public Outputs outputs() {
    return source.get();
  }

  public Details atStep(long other) {
    return other == step ? this : new Details(other, seconds, source, failure);
  }

  public Details withOutputs(Outputs others) {
    return of(step, seconds, others, failure);
  }
}
