package dev.evobook.internal.batch;

/** A result, with the values and the seed of the random stream that gave it. */
public record KeptResult(ValueKey values, long stream, Result result) {}
