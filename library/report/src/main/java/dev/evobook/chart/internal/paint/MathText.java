package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.surface.Typeface;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Reads what stands between dollar signs as TeX does: letters are italic, {@code _} and {@code ^}
 * lower and raise, braces group, and a backslash starts the name of a Greek letter or a sign.
 */
final class MathText {
  private static final double SCRIPT = 7 / 9.0;
  private static final List<String> GREEK =
      List.of(
          "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega"
              .split(" ", -1));
  private static final Set<String> FUNCTIONS =
      Set.of("log", "ln", "exp", "min", "max", "sin", "cos", "tan");
  private static final Map<String, String> SIGNS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("times", "×"),
              Map.entry("cdot", "·"),
              Map.entry("pm", "±"),
              Map.entry("le", "≤"),
              Map.entry("leq", "≤"),
              Map.entry("ge", "≥"),
              Map.entry("geq", "≥"),
              Map.entry("ne", "≠"),
              Map.entry("neq", "≠"),
              Map.entry("approx", "≈"),
              Map.entry("infty", "∞"),
              Map.entry("degree", "°"),
              Map.entry("partial", "∂"),
              Map.entry("sum", "∑"),
              Map.entry("to", "→"),
              Map.entry("ell", "ℓ"),
              Map.entry("varepsilon", "ε")));

  private enum Slant {
    LETTERS,
    NONE,
    ALL
  }

  private record Level(double size, double rise, Slant slant) {}

  private final String text;
  private final boolean serif;
  private final List<Label.Run> runs = new ArrayList<>();
  private int at;
  private double pen;

  private MathText(String text, boolean serif) {
    this.text = text;
    this.serif = serif;
  }

  static List<Label.Run> runs(String text, boolean serif, double size) {
    MathText reader = new MathText(text, serif);
    while (reader.at < text.length()) {
      if (reader.skip("$")) {
        reader.readUpTo("$", new Level(size, 0, Slant.LETTERS));
      } else {
        reader.put(reader.skip("\\$") ? "$" : reader.character(), new Level(size, 0, Slant.NONE));
      }
    }
    return reader.runs;
  }

  /** The text cut at the spaces that are not in a formula. */
  static List<String> words(String text) {
    List<String> words = new ArrayList<>();
    boolean formula = false;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      formula ^= text.charAt(i) == '$' && !text.startsWith("\\$", i - 1);
      if (text.charAt(i) == ' ' && !formula) {
        words.add(text.substring(start, i));
        start = i + 1;
      }
    }
    words.add(text.substring(start));
    return words;
  }

  private void readUpTo(String closer, Level level) {
    // A subscript and a superscript in a row start at one place, one above the other.
    double scripts = pen;
    while (!skip(closer)) {
      if (at == text.length()) {
        throw mistake("lacks a closing " + closer + ". Write \\$ for a dollar sign");
      }
      double rise = skip("^") ? 0.38 : skip("_") ? -0.18 : 0;
      if (rise == 0) {
        readOne(level);
        scripts = pen;
      } else {
        double before = pen;
        pen = scripts;
        readOne(new Level(SCRIPT * level.size, level.rise + rise * level.size, level.slant));
        pen = Math.max(pen, before);
      }
    }
  }

  private void readOne(Level level) {
    if (at == text.length() || text.startsWith("$", at) || text.startsWith("}", at)) {
      throw mistake("has a }, _, ^ or command with nothing to act on");
    }
    if (skip("{")) {
      readUpTo("}", level);
    } else if (skip("\\")) {
      readCommand(level);
    } else {
      put(level.slant == Slant.LETTERS && skip("-") ? "−" : character(), level);
    }
  }

  private void readCommand(Level level) {
    int start = at;
    while (at < text.length() && text.charAt(at) <= 'z' && Character.isLetter(text.charAt(at))) {
      at++;
    }
    String name = text.substring(start, at);
    int greek = GREEK.indexOf(name.toLowerCase(Locale.ROOT));
    Level upright = new Level(level.size, level.rise, Slant.NONE);
    if (name.isEmpty() && at < text.length()) {
      put(skip(",") || skip(";") ? " " : character(), upright);
    } else if (name.equals("mathrm") || name.equals("text")) {
      readOne(upright);
    } else if (name.equals("mathit") || name.equals("textit")) {
      readOne(new Level(level.size, level.rise, Slant.ALL));
    } else if (greek >= 0) {
      boolean capital = Character.isUpperCase(name.charAt(0));
      put(Character.toString((capital ? 'Α' : 'α') + greek), capital ? upright : level);

    } else if (FUNCTIONS.contains(name) || SIGNS.containsKey(name)) {
      put(SIGNS.getOrDefault(name, name), upright);
    } else {
      throw mistake(
          "has the unknown command \\"
              + name
              + ". Known are Greek letters, functions such as \\log, \\mathrm, \\mathit, \\"
              + String.join(", \\", SIGNS.keySet()));
    }
  }

  private void put(String characters, Level level) {
    boolean italic =
        level.slant == Slant.ALL
            || (level.slant == Slant.LETTERS && Character.isLetter(characters.codePointAt(0)));
    Label.Run run =
        new Label.Run(characters, Typeface.of(serif, italic), level.size, pen, level.rise);
    Label.Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (last != null
        && last.face() == run.face()
        && last.rise() == run.rise()
        && last.size() == run.size()
        && last.end() == pen) {
      run =
          new Label.Run(
              last.text() + characters, last.face(), last.size(), last.along(), last.rise());
      runs.remove(runs.size() - 1);
    } else if (last != null
        && last.face() == Typeface.of(serif, true)
        && run.face() != last.face()
        && run.rise() >= last.rise()) {
      // An italic letter leans into what follows it.
      run =
          new Label.Run(
              characters,
              run.face(),
              run.size(),
              pen + (last.text().endsWith("f") ? 0.16 : 0.05) * last.size(),
              run.rise());
    }
    runs.add(run);
    pen = run.end();
  }

  private boolean skip(String expected) {
    boolean found = text.startsWith(expected, at);
    at += found ? expected.length() : 0;
    return found;
  }

  private String character() {
    int start = at;
    at = text.offsetByCodePoints(at, 1);
    return text.substring(start, at);
  }

  private IllegalArgumentException mistake(String what) {
    return new IllegalArgumentException("The math text '" + text + "' " + what + ".");
  }
}
