package dev.evobook.explore;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import dev.evobook.chart.Charts;
import dev.evobook.chart.internal.Output;
import dev.evobook.search.Searcher;
import dev.evobook.status.History;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A run as one interactive piece of HTML that needs no kernel and no network. Immutable: it shows
 * the run as it was when it was made.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.run(20);
 * explore(snes).save("search.html");
 * }</pre>
 */
public final class Explorer {
  private static final int PICTURE_DPI = 110;

  private final String name;
  private final int steps;
  private final String html;

  private record Data(
      String name,
      String notes,
      List<ThinnedSnapshots.Column> columns,
      List<ThinnedSnapshots.Frame> frames,
      List<SeriesData> series) {}

  private Explorer(History history) {
    name = Payload.name(history.name());
    steps = history.size();
    var frames = new ThinnedSnapshots(history);
    List<String> notes = frames.notes();
    List<SeriesData> series = SeriesData.of(history, notes);
    String note =
        notes.isEmpty() ? "" : "To stay small, this shows " + String.join("; ", notes) + ".";
    // Gson escapes angle brackets, so no name can end the script element.
    var gson = new Gson();
    String data = gson.toJson(new Data(name, note, frames.columns(), frames.frames(), series));
    byte[] picture = Charts.progress(history).toPng(PICTURE_DPI);
    html =
        "<div class=\"evobook-explorer\"><img alt=\"Chart of "
            + escape(name)
            + "\" style=\"max-width: 100%\" src=\"data:image/png;base64,"
            + Base64.getEncoder().encodeToString(picture)
            + "\"><p>The explorer needs scripts. In Jupyter, trust the notebook or run this cell again."
            + "</p><script>(() => {\n\"use strict\";\n"
            + script()
            + "start(document.currentScript?.parentElement, "
            + gson.toJson(resource("explorer.css"))
            + ", "
            + data
            + ");\n})();</script></div>";
  }

  /** The explorer of a searcher's run so far. As a cell's result, it is shown. */
  public static Explorer explore(Searcher searcher) {
    return explore(searcher.history());
  }

  /** The explorer of a history, such as one from {@link History#open}. */
  public static Explorer explore(History history) {
    if (history.snapshots().isEmpty()) {
      throw new IllegalArgumentException(
          history.name() + " has no step to explore yet. Run it first, as in run(100).");
    }
    return new Explorer(history);
  }

  /** One element to put in a page. Where its script may not run, it shows a static chart. */
  public String toHtml() {
    return html;
  }

  /**
   * Writes a standalone page, making missing folders, and returns its path.
   *
   * @throws IllegalArgumentException unless the name ends in .html
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Path save(Path path) {
    if (!path.toString().matches("(?is).*\\.html?")) {
      throw new IllegalArgumentException("An explorer is a web page: end " + path + " in .html.");
    }
    String page =
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
            + "<meta name=\"viewport\" content=\"width=device-width\">"
            + "<meta name=\"color-scheme\" content=\"light dark\"><title>"
            + escape(name)
            + "</title></head>\n<body>"
            + html
            + "</body></html>\n";
    return Output.write(path, page.getBytes(UTF_8));
  }

  /**
   * See {@link #save(Path)}.
   *
   * @throws IllegalArgumentException unless the name ends in .html
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Path save(String path) {
    return save(Path.of(path));
  }

  @Override
  public String toString() {
    return "Explorer of "
        + name
        + " over "
        + steps
        + " steps; save(\"run.html\") writes it as a page";
  }

  private static String script() {
    return Stream.of(
            "dom", "scales", "plot", "model", "convergence", "scatter", "parallel", "table", "main")
        .map(part -> resource(part + ".js"))
        .collect(Collectors.joining());
  }

  private static String resource(String file) {
    try (InputStream in = Objects.requireNonNull(Explorer.class.getResourceAsStream(file), file)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
  }
}
