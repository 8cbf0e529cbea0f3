package dev.evobook.explore.internal;

import dev.evobook.explore.internal.RowSet.Role;
import dev.evobook.explore.internal.RowSet.RowColumn;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.support.Checks;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The rows behind the newest explorers, so that an expression copied from one can find them. */
public final class Selections {
  /** About 64 MB. The newest explorer is kept whatever its size. */
  private static final long MOST_CELLS = 8_000_000;

  private static final int MOST_EXPLORERS = 100;
  private static final Pattern RANGE = Pattern.compile("(\\d{1,18})(?:-(\\d{1,18}))?");
  private static final Map<String, Source> KNOWN = new LinkedHashMap<>();

  /** Rows with ascending keys, and how to get some of them by position. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Source(Class<?> type, long[] keys, long cells, Function<int[], ?> rows) {}

  private Selections() {}

  /** A name that the same rows get again in a new kernel, and other rows do not. */
  static String nameOf(RowSet rows) {
    long hash = rows.size();
    for (RowColumn column : rows.columns()) {
      IntFunction<@Nullable String> texts = column.texts();
      // Durations differ from one run of a notebook to the next.
      for (int row = 0; row < rows.size() && !column.heading().name().equals("seconds"); row++) {
        hash =
            Rng.derive(
                hash,
                texts == null
                    ? Double.doubleToLongBits(column.numbers().applyAsDouble(row))
                    : Objects.hashCode(texts.apply(row)));
      }
    }
    return Long.toString(hash >>> 24, 36);
  }

  /** The start of the call that finds rows of this type under this name. */
  static String call(String name, Class<?> type) {
    return "Explorer."
        + (type == SolutionBatch.class ? "selected" : "selectedRows")
        + "(\""
        + name
        + "\"";
  }

  static long[] keysOf(RowSet rows) {
    RowColumn keys = rows.columns(rows.columns(Role.KEY).isEmpty() ? Role.ID : Role.KEY).get(0);
    return IntStream.range(0, rows.size())
        .mapToLong(row -> (long) keys.numbers().applyAsDouble(row))
        .toArray();
  }

  static synchronized void remember(String name, Source source) {
    KNOWN.remove(name);
    KNOWN.put(name, source);
    while (KNOWN.size() > MOST_EXPLORERS
        || (KNOWN.size() > 1
            && KNOWN.values().stream().mapToLong(Source::cells).sum() > MOST_CELLS)) {
      KNOWN.remove(KNOWN.keySet().iterator().next());
    }
  }

  /** The rows of an explorer, by keys such as "3-5 9". */
  public static synchronized <T> T find(Class<T> type, String name, String... keys) {
    Source source = KNOWN.get(Checks.present("The explorer's name", name));
    if (source == null) {
      throw new IllegalArgumentException(
          "This kernel does not know the explorer \""
              + name
              + "\". Run the cell that shows it again; if its search has no seed, or was watched live, copy the selection anew.");
    }
    if (source.type() != type) {
      throw new IllegalArgumentException(
          "The explorer \""
              + name
              + "\" gives a "
              + source.type().getSimpleName()
              + ": call "
              + call(name, source.type())
              + ", ...).");
    }
    int[] rows =
        Arrays.stream(String.join(" ", keys).split("[\\s,]+"))
            .filter(word -> !word.isEmpty())
            .flatMapToLong(Selections::range)
            .mapToInt(key -> position(source, name, key))
            .toArray();
    return type.cast(source.rows().apply(rows));
  }

  private static LongStream range(String word) {
    Matcher range = RANGE.matcher(word);
    long first = range.matches() ? Long.parseLong(range.group(1)) : 0;
    long last =
        !range.matches() ? -1 : range.group(2) == null ? first : Long.parseLong(range.group(2));
    if (last < first) {
      throw new IllegalArgumentException(
          "\"" + word + "\" is neither an id nor a range of ids, as in \"3-5 9\".");
    }
    return LongStream.rangeClosed(first, last);
  }

  private static int position(Source source, String name, long key) {
    int position = Arrays.binarySearch(source.keys(), key);
    if (position < 0) {
      throw new IllegalArgumentException(
          "The explorer \"" + name + "\" has no row with the id " + key + ".");
    }
    return position;
  }
}
