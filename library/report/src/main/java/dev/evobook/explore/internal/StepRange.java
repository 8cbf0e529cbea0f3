package dev.evobook.explore.internal;

/** The steps of a history that one message tells of, and how many points a curve may have there. */
record StepRange(long after, long upTo, int mostPoints) {
  static StepRange upTo(long step) {
    return new StepRange(0, step, 800);
  }

  boolean holds(double step) {
    return step > after && step <= upTo;
  }
}
