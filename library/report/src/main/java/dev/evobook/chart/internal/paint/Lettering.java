package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Typography;
import dev.evobook.chart.internal.surface.Typeface;
import java.util.ArrayList;
import java.util.List;

/** Sets text at one size, and wraps it. */
record Lettering(Typography typography, double size) {
  private static final int MAX_LINES = 4;

  /** For axis labels and ticks. */
  static Lettering of(Typography typography) {
    return new Lettering(typography, typography.size());
  }

  /** For notes and exponents: 8 points at the standard size, the least that publishers accept. */
  Lettering small() {
    return new Lettering(typography, typography.size() * 8 / 9);
  }

  Lettering forTitle() {
    return new Lettering(typography, typography.titleSize());
  }

  Lettering forLegend() {
    return new Lettering(typography, typography.legendSize());
  }

  /** The distance between baselines. */
  double leading() {
    return Paragraph.LEADING * size;
  }

  Label line(String text) {
    String printable = Typeface.printable(text);
    return typography.math()
        ? new Label(MathText.runs(printable, typography.serif(), size), size)
        : new Label(List.of(new Label.Run(printable, upright(), size, 0, 0)), size);
  }

  Label power(String base, String exponent) {
    Label.Run first = new Label.Run(base, upright(), size, 0, 0);
    return new Label(
        List.of(first, new Label.Run(exponent, upright(), small().size, first.end(), 0.4 * size)),
        size);
  }

  private Typeface upright() {
    return Typeface.of(typography.serif(), false);
  }

  /** The least width in which the text needs no word broken. */
  double widestWord(String text) {
    return text.lines()
        .flatMap(line -> words(line).stream())
        .mapToDouble(word -> line(word).width())
        .max()
        .orElse(0);
  }

  Paragraph wrap(String text, double room) {
    return wrap(text, room, room);
  }

  /**
   * The text in lines that are broken between words to fit the room. A longer word stays whole,
   * unless it exceeds the limit too, as does a sentence in a script that has no spaces.
   */
  Paragraph wrap(String text, double room, double limit) {
    List<String> lines = new ArrayList<>();
    for (String paragraph : text.lines().toList()) {
      String line = "";
      for (String word : words(paragraph)) {
        if (lines.size() > MAX_LINES) {
          break;
        }
        if (!line.isBlank() && line(line + " " + word).width() <= room) {
          line += " " + word;
          continue;
        }
        lines.addAll(line.isBlank() ? List.of() : List.of(line.strip()));
        line = word;
        while (lines.size() <= MAX_LINES
            && !isFormula(line)
            && line(line).width() > Math.max(room, limit)) {
          int end = breakIn(line, room);
          lines.add(line.substring(0, end));
          line = line.substring(end);
        }
      }
      lines.addAll(line.isBlank() ? List.of() : List.of(line.strip()));
    }
    if (lines.size() > MAX_LINES) {
      String last = lines.get(MAX_LINES - 1);
      lines.set(
          MAX_LINES - 1,
          (isFormula(last) ? last : last.substring(0, fitting(last, room - size))) + "…");
    }
    return new Paragraph(lines.stream().limit(MAX_LINES).map(this::line).toList());
  }

  private boolean isFormula(String text) {
    return typography.math() && text.contains("$");
  }

  /** A formula counts as part of one word, whatever spaces it has. */
  private List<String> words(String line) {
    String printable = Typeface.printable(line).strip();
    return typography.math() ? MathText.words(printable) : List.of(printable.split(" ", -1));
  }

  private int breakIn(String word, double room) {
    int end = fitting(word, room);
    int joint = Math.max(word.lastIndexOf('_', end - 1), word.lastIndexOf('-', end - 1));
    return joint > 0 ? joint + 1 : end;
  }

  /** How much of the text fits: at least one character. */
  private int fitting(String text, double room) {
    int end = 0;
    double width = 0;
    while (end < text.length()) {
      int next = text.offsetByCodePoints(end, 1);
      width += upright().width(text.substring(end, next), size);
      if (width > room && end > 0) {
        break;
      }
      end = next;
    }
    return end;
  }
}
