package dev.evobook.chart.internal.paint;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Round dates and times along an axis of milliseconds since 1970. */
final class CalendarTicks {
  private static final int MOST = 30;

  private record Unit(ChronoUnit unit, String pattern, List<Integer> steps) {}

  private static final List<Unit> UNITS =
      List.of(
          new Unit(ChronoUnit.MILLIS, "mm:ss.SSS", List.of(1, 5, 20, 100, 500)),
          new Unit(ChronoUnit.SECONDS, "HH:mm:ss", List.of(1, 2, 5, 15, 30)),
          new Unit(ChronoUnit.MINUTES, "HH:mm", List.of(1, 2, 5, 15, 30)),
          new Unit(ChronoUnit.HOURS, "HH:mm", List.of(1, 2, 3, 6, 12)),
          new Unit(ChronoUnit.DAYS, "d MMM", List.of(1, 2, 3, 7, 14)),
          new Unit(ChronoUnit.MONTHS, "MMM uuuu", List.of(1, 2, 3, 6)),
          new Unit(ChronoUnit.YEARS, "uuuu", List.of(1, 2, 5, 10, 20, 50, 100, 500)));

  private CalendarTicks() {}

  /** Choices of ticks with their labels, from the finest to the coarsest. */
  static List<Map<Double, String>> between(double from, double to, ZoneId zone) {
    List<Map<Double, String>> choices = new ArrayList<>();
    for (Unit unit : UNITS) {
      for (int step : unit.steps) {
        if ((to - from) / unit.unit.getDuration().toMillis() / step <= MOST) {
          choices.add(ticks(Instant.ofEpochMilli((long) from).atZone(zone), from, to, unit, step));
        }
      }
    }
    return choices;
  }

  private static Map<Double, String> ticks(
      ZonedDateTime start, double from, double to, Unit unit, int step) {
    Map<Double, String> ticks = new TreeMap<>();
    ZonedDateTime day = start.truncatedTo(ChronoUnit.DAYS);
    ZonedDateTime at =
        switch (unit.unit) {
          case YEARS -> day.withDayOfYear(1).minusYears(Math.floorMod(day.getYear(), step));
          case MONTHS -> day.withDayOfYear(1);
          case MILLIS -> start.truncatedTo(ChronoUnit.SECONDS);
          case SECONDS, MINUTES -> start.truncatedTo(ChronoUnit.HOURS);
          default -> day;
        };
    for (; at.toInstant().toEpochMilli() <= to; at = at.plus(step, unit.unit)) {
      boolean midnight = unit.unit == ChronoUnit.HOURS && at.getHour() == 0;
      if (at.toInstant().toEpochMilli() >= from) {
        ticks.put(
            (double) at.toInstant().toEpochMilli(),
            DateTimeFormatter.ofPattern(midnight ? "d MMM" : unit.pattern, Locale.ENGLISH)
                .format(at));
      }
    }
    return ticks;
  }
}
