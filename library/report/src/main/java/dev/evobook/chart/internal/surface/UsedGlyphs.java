package dev.evobook.chart.internal.surface;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** The characters that a file has set in each typeface, which are all that it has to embed. */
final class UsedGlyphs {
  private final Map<Typeface, Set<Integer>> characters = new EnumMap<>(Typeface.class);

  void add(PlacedText text) {
    text.string()
        .codePoints()
        .forEach(characters.computeIfAbsent(text.face(), unused -> new TreeSet<>())::add);
  }

  /** One piece of text for each typeface that was used. */
  String describe(BiFunction<Typeface, Set<Integer>, String> piece) {
    return characters.entrySet().stream()
        .map(entry -> piece.apply(entry.getKey(), entry.getValue()))
        .collect(Collectors.joining());
  }
}
