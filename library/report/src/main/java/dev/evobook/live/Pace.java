package dev.evobook.live;

/**
 * Estimates a run's time left from the later part of what it has done. Its start would mislead: a
 * journal replays hours of evaluations in a moment.
 */
final class Pace {
  private record Mark(double seconds, double fraction) {}

  private Mark older = new Mark(0, 0);
  private Mark newer = older;
  private Mark latest = older;

  /** Notes how much is done by now. The answer is NaN until something is. */
  double secondsLeft(double seconds, double fraction) {
    if (fraction > latest.fraction) {
      // Workers finish in bursts, so only a mark that is well in the past is measured from.
      if (seconds > 2 * latest.seconds || latest.seconds > 2 * newer.seconds) {
        older = seconds > 2 * latest.seconds ? latest : newer;
        newer = latest;
      }
      latest = new Mark(seconds, fraction);
    }
    double perRun = (latest.seconds - older.seconds) / (latest.fraction - older.fraction);
    return Math.max(0, perRun * (1 - latest.fraction) - (seconds - latest.seconds));
  }
}
