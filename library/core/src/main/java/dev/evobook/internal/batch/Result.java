package dev.evobook.internal.batch;

/** All that the evaluation of one solution gave. The arrays are not to be changed. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Result(double[] evals, double[] excess, Details details) {}
