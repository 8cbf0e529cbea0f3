package dev.evobook.live.internal;

import org.jspecify.annotations.Nullable;

/**
 * What a live view shows at one moment.
 *
 * @param line step, best, rate and time left
 * @param fraction the share of the run that is done, or NaN
 * @param picture the newest chart, if there is one yet
 * @param trouble why the chart is missing or old
 * @param last whether the run has ended
 * @param script HTML that hands new evaluations to the explorer on the screen's page
 */
public record LiveFrame(
    String line,
    double fraction,
    @Nullable Picture picture,
    @Nullable String trouble,
    boolean last,
    @Nullable String script) {}
