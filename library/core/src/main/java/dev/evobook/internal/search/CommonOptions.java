package dev.evobook.internal.search;

import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.problem.Evaluation;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The options that every searcher has.
 *
 * @param budget 0 for none
 * @param known evaluated solutions to start from
 * @param options all options that the user set, by name, as they would be typed
 */
public record CommonOptions(
    long budget,
    long snapshotBudget,
    long recordBudget,
    @Nullable Rows known,
    Supplier<Map<String, String>> options) {
  /** Stands for a record's budget that the user has not set. */
  public static final long USUAL = -1;

  /**
   * Large steps of long solutions overflow any record within moments, and until then keeping them
   * is a good part of a cheap function's time. A simulation's results are worth that.
   */
  long recordBytes(Evaluation.Setup setup, int popsize) {
    Schema schema = setup.domain().schema();
    long step = (long) popsize * schema.length() * schema.dataType().getNumOfBytes();
    boolean bulky = schema.length() > 64 && step > 128 << 10 && !setup.simulated();
    return recordBudget != USUAL ? recordBudget : bulky ? 4 << 20 : 24 << 20;
  }
}
