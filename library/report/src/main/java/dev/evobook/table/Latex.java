package dev.evobook.table;

import dev.evobook.table.Typeset.Style;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tech.tablesaw.api.Table;

/** A booktabs {@code tabular} that compiles under pdflatex with no other package. */
final class Latex {
  private static final Style STYLE =
      new Style(
          Latex::escape,
          DecimalAlignment::new,
          sign -> sign.isEmpty() ? "\\,$\\phantom{+}$" : "\\,$" + sign.replace('−', '-') + "$",
          cell -> "{\\bfseries\\boldmath " + cell + "}");
  private static final Map<Integer, String> SPELLINGS = spellings();

  private Latex() {}

  static String tabular(Table table) {
    Typeset set = Typeset.of(table, STYLE);
    var text = new StringBuilder("\\begin{tabular}{");
    set.numeric().forEach(numeric -> text.append(numeric ? 'r' : 'l'));
    text.append("}\n\\toprule\n").append(row(set.names()));
    for (int i = 0; i < set.rows().size(); i++) {
      text.append(i == 0 || i == set.footer() ? "\\midrule\n" : "").append(row(set.rows().get(i)));
    }
    text.append("\\bottomrule\n\\end{tabular}");
    return "% Needs \\usepackage{booktabs}.\n"
        + (set.note().isEmpty() ? text : noted(text, set.note()))
        + "\n";
  }

  /** The tabular is measured first, so that its note can be as wide as it is. */
  private static String noted(CharSequence tabular, String note) {
    return "{\\sbox0{"
        + tabular
        + "}%\n\\begin{minipage}{\\wd0}\\usebox0\\par\\smallskip\\footnotesize\n"
        + note
        + "\n\\end{minipage}}";
  }

  private static String row(List<String> cells) {
    return String.join(" & ", cells) + " \\\\\n";
  }

  private static String escape(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC)
        .codePoints()
        .mapToObj(c -> SPELLINGS.getOrDefault(c, Character.toString(c)))
        .collect(Collectors.joining())
        .replaceAll("-(?=-)", "-{}");
  }

  private static Map<Integer, String> spellings() {
    Map<Integer, String> map = new HashMap<>();
    "&%$#_{}".chars().forEach(c -> map.put(c, "\\" + (char) c));
    // At the start of a row, these would be taken as arguments of the line break before it.
    "[*".chars().forEach(c -> map.put(c, "{" + (char) c + "}"));
    map.put((int) '"', "\\texttt{\"}");
    spell(
        map,
        "\\~^<>|`",
        "\\text%s{}",
        "backslash asciitilde asciicircum less greater bar asciigrave");
    spell(
        map,
        "αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ",
        "$\\%s$",
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho"
            + " varsigma sigma tau upsilon varphi chi psi omega"
            + " Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega");
    spell(map, "οΑΒΕΖΗΙΚΜΝΟΡΤΧ", "%s", "o A B E Z H I K M N O P T X");
    spell(map, "≤≥≠≈∞∇∂∑√∈‖", "$\\%s$", "leq geq neq approx infty nabla partial Sigma surd in |");
    spell(map, "−⁻⁰⁴⁵⁶⁷⁸⁹", "$%s$", "- ^- ^0 ^4 ^5 ^6 ^7 ^8 ^9");
    spell(map, "₀₁₂₃₄₅₆₇₈₉", "$_%s$", "0 1 2 3 4 5 6 7 8 9");
    return map;
  }

  private static void spell(Map<Integer, String> map, String chars, String form, String names) {
    String[] each = names.split(" ", -1);
    for (int i = 0; i < each.length; i++) {
      map.put((int) chars.charAt(i), form.replace("%s", each[i]));
    }
  }
}
