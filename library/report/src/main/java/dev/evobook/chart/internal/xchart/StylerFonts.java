package dev.evobook.chart.internal.xchart;

import dev.evobook.chart.internal.figure.Numbers;
import dev.evobook.chart.internal.figure.Typography;
import java.awt.Font;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;

/** XChart's fonts as a figure's typography: their sizes, and whether they have serifs. */
final class StylerFonts {
  private static final String SERIF = "(?i)serif|times.*|liberation serif";
  private static final String SANS = "(?i)sansserif|dialog|default|arial|helvetica|liberation sans";

  private StylerFonts() {}

  static Typography applied(Typography old, Styler styler, StylerChanges changes) {
    Map<String, Font> fonts = new LinkedHashMap<>();
    if (styler instanceof AxesChartStyler axes) {
      fonts.put("axisTickLabelsFont", axes.getAxisTickLabelsFont());
      fonts.put("axisTitleFont", axes.getAxisTitleFont());
    }
    fonts.put("baseFont", styler.getBaseFont());
    fonts.put("chartTitleFont", styler.getChartTitleFont());
    fonts.put("legendFont", styler.getLegendFont());
    fonts.entrySet().removeIf(font -> !changes.take(font.getKey()) || font.getValue() == null);
    if (fonts.isEmpty()) {
      return old;
    }
    // Only a font's name and size are asked for: anything else would load the machine's fonts.
    boolean serif = fonts.values().iterator().next().getName().matches(SERIF);
    Typography plain =
        Stream.of("axisTickLabelsFont", "axisTitleFont", "baseFont")
            .filter(fonts::containsKey)
            .findFirst()
            .map(key -> old.sized(size(fonts.get(key), old.size())))
            .orElse(old);
    Typography set =
        plain
            .inSerif(serif)
            .sized(
                plain.size(),
                size(fonts.get("chartTitleFont"), plain.titleSize()),
                size(fonts.get("legendFont"), plain.legendSize()));
    fonts.forEach((key, font) -> nameWhatDiffers(key, font, set, changes));
    return set;
  }

  private static double size(@Nullable Font font, double otherwise) {
    return font == null ? otherwise : Math.max(4, Math.min(72, font.getSize2D()));
  }

  private static void nameWhatDiffers(
      String key, Font font, Typography set, StylerChanges changes) {
    String setter = "set" + Character.toUpperCase(key.charAt(0)) + key.substring(1);
    double size =
        switch (key) {
          case "chartTitleFont" -> set.titleSize();
          case "legendFont" -> set.legendSize();
          default -> set.size();
        };
    if (font.getSize2D() != size) {
      changes.cannotShow(
          "the size in " + setter + " (it is " + Numbers.brief(size, 3) + " points)");
    }
    if (!font.getName().matches(set.serif() ? SERIF : SANS)) {
      changes.cannotShow("the face " + font.getName() + " in " + setter);
    }
    if (!font.isPlain()) {
      changes.cannotShow((font.isBold() ? "bold" : "italics") + " in " + setter);
    }
  }
}
