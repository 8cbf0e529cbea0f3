package dev.evobook.explore.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import dev.evobook.explore.internal.RowSet.Heading;
import dev.evobook.explore.internal.RowSet.RowColumn;
import dev.evobook.status.History;
import dev.evobook.status.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the page's script is given, as JSON. Its shape is declared in explorer.d.ts. */
final class Payload {
  static final String THINNED =
      "To stay small, the page keeps the best, the front, the extremes and a random sample of the rest.";

  // Gson escapes angle brackets, so no name can end the script element.
  private static final Gson GSON = new Gson();

  private record PackedColumn(Heading heading, String values) {}

  private record Center(long step, String values) {}

  private final RowSet rows;
  private final List<String> notes;
  private final Map<String, Object> fields = new LinkedHashMap<>();
  private List<MapAxis> features = List.of();

  /** The call is the start of the Java expression that finds selected rows. */
  Payload(String name, RowSet rows, String call) {
    this.rows = rows;
    notes = new ArrayList<>(rows.notes());
    fields.put("name", RowSet.shortened(name));
    fields.put("noun", rows.noun());
    fields.put("call", call);
    fields.put("total", rows.size());
    fields.put("sequence", 0);
    fields.put("notes", notes);
    List.of("series", "centers", "features", "contests").forEach(key -> fields.put(key, List.of()));
  }

  static String json(Object value) {
    return GSON.toJson(value);
  }

  List<String> notes() {
    return notes;
  }

  /** Adds the status curves and the path of the centre. */
  Payload withCourse(History history, StepRange range) {
    fields.put("series", SeriesData.of(history, range, notes));
    List<Snapshot> snapshots =
        history.snapshots().stream()
            .filter(s -> range.holds((double) s.step()) && s.has("center"))
            .toList();
    int stride = 1 + snapshots.size() * 4 / range.mostPoints();
    fields.put(
        "centers",
        IntStream.range(0, snapshots.size())
            .filter(i -> (snapshots.size() - 1 - i) % stride == 0)
            .mapToObj(snapshots::get)
            .map(
                s ->
                    new Center(
                        s.step(),
                        Packing.of(
                            Arrays.stream(s.vector("center"))
                                .limit(RowSet.FIRST_OF_TOO_MANY)
                                .toArray())))
            .toList());
    return this;
  }

  /** Adds the map, if the rows have its features. */
  Payload withMap(List<MapAxis> axes) {
    features = axes.stream().allMatch(axis -> axis.isIn(rows)) ? axes : List.of();
    fields.put("features", features);
    return this;
  }

  Payload withContests(List<Contest> contests) {
    fields.put("contests", contests);
    return this;
  }

  /** Makes this a numbered message of a running search, which has made this many rows in all. */
  Payload inChannel(String channel, int sequence, boolean running, long total) {
    fields.putAll(
        Map.of("channel", channel, "sequence", sequence, "running", running, "total", total));
    return this;
  }

  /** With as many rows as fit in these bytes, but no more than the given count. */
  String toJson(int mostBytes, int mostRows) {
    int count = Math.min(rows.size(), mostRows);
    // No cell takes less than a byte, so more than this need not be tried.
    count = Math.min(count, Math.max(1, mostBytes / rows.columns().size()));
    RowPriority priority = null;
    int overhead = bytes(with(new int[0]));
    while (true) {
      if (count < rows.size() && priority == null) {
        priority = new RowPriority(rows, features);
        notes.add(THINNED);
      }
      String json =
          with(priority == null ? IntStream.range(0, count).toArray() : priority.keep(count));
      int size = bytes(json);
      if (size <= mostBytes || count <= 1) {
        return json;
      }
      count = Math.max(1, (int) (0.99 * count * (mostBytes - overhead) / (size - overhead)));
    }
  }

  static int bytes(String text) {
    return text.getBytes(UTF_8).length;
  }

  private String with(int[] kept) {
    fields.put("columns", rows.columns().stream().map(column -> packed(column, kept)).toList());
    return json(fields);
  }

  private static PackedColumn packed(RowColumn column, int[] kept) {
    IntFunction<@Nullable String> texts = column.texts();
    if (texts == null) {
      return new PackedColumn(
          column.heading(),
          Packing.of(Arrays.stream(kept).mapToDouble(column.numbers()).toArray()));
    }
    Map<String, Integer> choices = new LinkedHashMap<>();
    double[] indices = new double[kept.length];
    for (int i = 0; i < kept.length; i++) {
      String text = texts.apply(kept[i]);
      indices[i] =
          text == null
              ? Double.NaN
              : choices.computeIfAbsent(RowSet.shortened(text), unknown -> choices.size());
    }
    return new PackedColumn(
        column.heading().withChoices(List.copyOf(choices.keySet())), Packing.of(indices));
  }
}
