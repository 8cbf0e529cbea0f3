package dev.evobook.internal.search;

import dev.evobook.internal.batch.Rows;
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
    Supplier<Map<String, String>> options) {}
