package dev.evobook.table;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a workbook's number stands for, which only its format tells. */
enum CellFormat {
  NUMBER,
  DATE,
  TIME,
  DURATION;

  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|(?i:General)");
  private static final Pattern ELAPSED = Pattern.compile("(?i)\\[(h+|m+|s+)]");
  private static final Pattern BRACKETS = Pattern.compile("\\[[^]]*]");
  private static final Pattern DATE_CODE = Pattern.compile("(?i)[yd]|mmm");
  private static final Pattern TIME_CODE = Pattern.compile("(?i)h|m:s");
  private static final int LONGEST_CODE = 255;
  private static final double LAST_DAY = 2_958_465;
  private static final double MILLIS_PER_DAY = 86_400_000;

  /** The format with this id, whose code the workbook gives unless it is built in. */
  static CellFormat of(int id, @Nullable String code) {
    if (code == null || code.length() > LONGEST_CODE) {
      if (id == 46) {
        return DURATION;
      }
      if ((id >= 18 && id <= 21) || id == 45 || id == 47) {
        return TIME;
      }
      boolean eastAsian = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
      return (id >= 14 && id <= 22) || eastAsian ? DATE : NUMBER;
    }
    String bare = LITERALS.matcher(code).replaceAll("");
    if (ELAPSED.matcher(bare).find()) {
      return DURATION;
    }
    bare = BRACKETS.matcher(bare).replaceAll("");
    if (DATE_CODE.matcher(bare).find()) {
      return DATE;
    }
    return TIME_CODE.matcher(bare).find() ? TIME : NUMBER;
  }

  /** The cell of a stored number. Dates and times count days. */
  Cell cell(double value, boolean from1904) {
    if (this == NUMBER || !(Math.abs(value) <= LAST_DAY)) {
      return Cell.ofNumber(value);
    }
    Duration time = Duration.ofMillis(Math.round(value * MILLIS_PER_DAY));
    // A clock time past midnight is a time that has elapsed, unless it is far enough to be a date.
    if (this == DURATION || value < 0 || (this == TIME && value >= 1 && value < 366)) {
      return new Cell(elapsed(time), Cell.Kind.STAMP);
    }
    // Days from 1900 include a 29 February that never was.
    LocalDateTime start =
        from1904
            ? LocalDateTime.of(1904, 1, 1, 0, 0)
            : LocalDateTime.of(1899, 12, value < 61 ? 31 : 30, 0, 0);
    LocalDateTime moment = start.plus(time);
    Object shown = moment.toLocalTime().equals(LocalTime.MIDNIGHT) ? moment.toLocalDate() : moment;
    return new Cell((value < 1 ? moment.toLocalTime() : shown).toString(), Cell.Kind.STAMP);
  }

  private static String elapsed(Duration time) {
    Duration size = time.abs();
    return String.format(
            Locale.ROOT,
            "%s%d:%02d:%02d",
            time.isNegative() ? "-" : "",
            size.toHours(),
            size.toMinutesPart(),
            size.toSecondsPart())
        + (size.toMillisPart() == 0
            ? ""
            : String.format(Locale.ROOT, ".%03d", size.toMillisPart()));
  }
}
