package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Numbers;
import dev.evobook.chart.internal.figure.Scale;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Round values along an axis, as many as have room for their labels. */
record Ticks(List<Tick> major, List<Double> minor) {
  record Tick(double share, Label label) {}

  private static final int[] MANTISSAS = {1, 2, 5};
  private static final int[] DECADE_STEPS = {1, 2, 3, 4, 5, 10, 20, 25, 50, 100, 200, 500};

  /** The ticks for an axis of that length in points. */
  static Ticks choose(Axis axis, Scale scale, Lettering text, double length, boolean horizontal) {
    if (axis.is(Axis.Trait.HIDDEN)) {
      return new Ticks(List.of(), List.of());
    }
    Room room = new Room(length, horizontal, text, axis.numbering().format());
    ZoneId zone = axis.numbering().zone();
    for (Map<Double, String> dates :
        zone == null
            ? List.<Map<Double, String>>of()
            : CalendarTicks.between(scale.valueAt(0), scale.valueAt(1), zone)) {
      List<Tick> ticks =
          dates.entrySet().stream()
              .map(
                  date ->
                      new Tick(
                          scale.share(date.getKey()),
                          room.label(date.getKey(), text.line(date.getValue()))))
              .toList();
      if (room.holds(ticks)) {
        return new Ticks(ticks, List.of());
      }
    }
    if (scale.log()) {
      Ticks powers = powers(scale, room);
      if (powers.major.size() >= 2) {
        return powers;
      }
      List<Tick> multiples = multiples(scale, room);
      if (multiples.size() >= 3 && room.holds(multiples)) {
        return new Ticks(multiples, powers.minor);
      }
    }
    return new Ticks(even(scale, axis.is(Axis.Trait.WHOLE), room), List.of());
  }

  private record Room(
      double length, boolean horizontal, Lettering text, @Nullable DoubleFunction<String> format) {
    Label label(double value, Label usual) {
      return format == null ? usual : text.line(format.apply(value));
    }

    boolean holds(List<Tick> ticks) {
      // Long axes get airier ticks; a short one takes all that it can hold.
      double pleasant =
          horizontal ? Math.min(42, length / 6.5) : Math.max(Math.min(22, length / 7), length / 9);
      return holds(ticks, pleasant);
    }

    boolean holds(List<Tick> ticks, double least) {
      return IntStream.range(1, ticks.size())
          .allMatch(i -> apart(ticks.get(i - 1), ticks.get(i), least));
    }

    boolean apart(Tick a, Tick b, double least) {
      double needed = horizontal ? (a.label.width() + b.label.width()) / 2 + 7 : 1.5 * text.size();
      return Math.abs(a.share - b.share) * length >= Math.max(needed, least);
    }
  }

  private static List<Tick> even(Scale scale, boolean whole, Room room) {
    BigDecimal from = BigDecimal.valueOf(scale.valueAt(0));
    BigDecimal to = BigDecimal.valueOf(scale.valueAt(1));
    int power = Numbers.exponent(to.subtract(from)) - 1;
    List<Tick> finer = List.of();
    for (power = whole ? Math.max(0, power) : power; ; power++) {
      for (int mantissa : MANTISSAS) {
        List<Tick> ticks = multiplesOf(BigDecimal.valueOf(mantissa, -power), from, to, scale, room);
        if (ticks.size() < 2 && finer.size() >= 2) {
          // One tick gives no sense of scale: take two of the finer ones if they have room.
          List<Tick> ends = List.of(finer.get(0), finer.get(finer.size() - 1));
          return room.holds(finer, 0) ? finer : room.holds(ends, 0) ? ends : ends.subList(0, 1);
        }
        if (room.holds(ticks)) {
          return ticks;
        }
        finer = ticks;
      }
    }
  }

  private static List<Tick> multiplesOf(
      BigDecimal step, BigDecimal from, BigDecimal to, Scale scale, Room room) {
    List<BigDecimal> values = new ArrayList<>();
    BigDecimal first = from.divide(step, 0, RoundingMode.FLOOR).multiply(step);
    for (BigDecimal v = first; v.compareTo(to.add(step)) < 0; v = v.add(step)) {
      if (isOnAxis(scale.share(v.doubleValue()))) {
        values.add(v);
      }
    }
    int exponent =
        Numbers.exponent(
            values.stream().map(BigDecimal::abs).reduce(BigDecimal.ZERO, BigDecimal::max));
    return values.stream()
        .map(v -> new Tick(scale.share(v.doubleValue()), label(v, exponent, room)))
        .toList();
  }

  /** The labels of one axis share their decimals, and their power of ten if they need one. */
  private static Label label(BigDecimal value, int exponent, Room room) {
    String pattern = (exponent >= 4 ? "%,." : "%.") + Math.max(0, value.scale()) + "f";
    Label usual =
        exponent >= -4 && exponent <= 5
            ? room.text.line(minus(String.format(Locale.ROOT, pattern, value)))
            : value.signum() == 0
                ? room.text.line("0")
                : room.text.power(
                    minus(value.scaleByPowerOfTen(-exponent).toPlainString()) + "×10",
                    minus(Integer.toString(exponent)));
    return room.label(value.doubleValue(), usual);
  }

  private static Ticks powers(Scale scale, Room room) {
    for (int step : DECADE_STEPS) {
      List<Tick> ticks = everyNthPower(scale, step, room);
      double apart = step * room.length / (scale.end() - scale.start());
      if (apart >= (room.horizontal ? 26 : Math.min(20, room.length / 6)) && room.holds(ticks, 0)) {
        return new Ticks(ticks, minorTicks(scale, step, room.length));
      }
    }
    return new Ticks(List.of(), List.of());
  }

  private static List<Tick> everyNthPower(Scale scale, int step, Room room) {
    Tick zero = new Tick(scale.share(0), label(BigDecimal.ZERO, 0, room));
    boolean hasZero = isOnAxis(zero.share);
    List<Tick> ticks = new ArrayList<>(hasZero ? List.of(zero) : List.of());
    for (int sign : new int[] {-1, 1}) {
      int before = ticks.size();
      Tick outermost = null;
      for (int exponent : exponents(scale)) {
        Label label =
            room.label(
                sign * Double.parseDouble("1e" + exponent),
                room.text.power(sign < 0 ? "−10" : "10", minus(Integer.toString(exponent))));
        Tick tick = new Tick(scale.shareOfPower(sign, exponent), label);
        if (isOnAxis(tick.share) && (!hasZero || room.apart(zero, tick, 0))) {
          outermost = tick;
          if (exponent % step == 0) {
            ticks.add(tick);
          }
        }
      }
      // A short side beyond zero still needs one tick to be read by.
      if (hasZero && ticks.size() == before && outermost != null) {
        ticks.add(outermost);
      }
    }
    ticks.sort(Comparator.comparingDouble(Tick::share));
    return ticks;
  }

  private static List<Double> minorTicks(Scale scale, int step, double length) {
    double decade = length / (scale.end() - scale.start());
    int lastMultiple = step == 1 && decade >= 24 ? 9 : decade >= 4 && step <= 5 ? 1 : 0;
    List<Double> shares = new ArrayList<>();
    for (int exponent : exponents(scale)) {
      for (int multiple = 1; multiple <= lastMultiple; multiple++) {
        shares.add(scale.shareOfPower(1, exponent + StrictMath.log10(multiple)));
        shares.add(scale.shareOfPower(-1, exponent + StrictMath.log10(multiple)));
      }
    }
    return shares.stream().filter(Ticks::isOnAxis).toList();
  }

  /** One, two and five times the powers of ten, for an axis of about one decade. */
  private static List<Tick> multiples(Scale scale, Room room) {
    List<Tick> ticks = new ArrayList<>();
    for (int exponent : exponents(scale)) {
      for (int mantissa : new int[] {-5, -2, -1, 1, 2, 5}) {
        BigDecimal value = BigDecimal.valueOf(mantissa, -exponent);
        if (isOnAxis(scale.share(value.doubleValue()))) {
          ticks.add(new Tick(scale.share(value.doubleValue()), label(value, exponent, room)));
        }
      }
    }
    ticks.sort(Comparator.comparingDouble(Tick::share));
    return ticks;
  }

  private static int[] exponents(Scale scale) {
    double decades = Math.max(Math.abs(scale.start()), Math.abs(scale.end())) - scale.gap();
    return IntStream.rangeClosed(scale.floor(), scale.floor() + (int) decades + 1).toArray();
  }

  static boolean isOnAxis(double share) {
    return share > -1e-9 && share < 1 + 1e-9;
  }

  static String minus(String number) {
    return number.replace('-', '−');
  }
}
