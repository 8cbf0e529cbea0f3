package dev.evobook.internal.checkpoint;

/**
 * Entries that are listed only when they must be written. Their owner's identity stands for them.
 */
record UnchangingPart(Object owner, Stateful content) {}
