package dev.evobook.explore;

import dev.evobook.ranking.Sense;
import dev.evobook.status.History;
import dev.evobook.status.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A history's snapshots, thinned by columns, rows and steps until they fit the page. */
final class ThinnedSnapshots {
  /** At 10.7 bytes each, these leave room in 2 MB for the curves, the script and the picture. */
  private static final int MOST_CELLS = 110_000;

  private static final int MOST_VARIABLES = 30;
  private static final int MOST_OBJECTIVES = 15;
  private static final int MOST_ROWS = 500;
  private static final int MOST_FRAMES = 200;
  private static final int FRAMES_BEFORE_ROWS = 30;

  /** A column of every frame. The sign makes lower better. */
  record Column(String name, String kind, int sign) {}

  /** A step's population: the rows' numbers, and their cells one row after another. */
  record Frame(long step, long evaluations, List<Integer> rows, String cells, String center) {}

  private final History history;
  private final List<Snapshot> snapshots;
  private final List<Column> columns = new ArrayList<>();
  private final int variables;
  private final int objectives;
  private final int rows;

  ThinnedSnapshots(History history) {
    this.history = history;
    List<Snapshot> all = history.snapshots();
    int held = MOST_VARIABLES;
    int tallest = 1;
    for (Snapshot snapshot : all) {
      double[][] values = snapshot.values();
      held = values.length == 0 ? held : Math.min(held, values[0].length);
      tallest = Math.max(tallest, values.length);
    }
    variables = Math.min(held, history.variableNames().size());
    objectives = Math.min(MOST_OBJECTIVES, history.objectiveNames().size());
    for (String name : history.variableNames().subList(0, variables)) {
      columns.add(new Column(Payload.name(name), "variable", 1));
    }
    for (int j = 0; j < objectives; j++) {
      String name = Payload.name(history.objectiveNames().get(j));
      columns.add(new Column(name, "objective", sign(j)));
    }
    if (!history.constraintNames().isEmpty()) {
      columns.add(new Column("violation", "violation", 1));
    }
    int rowsInAll = MOST_CELLS / (columns.size() + 1);
    rows =
        Math.min(
            Math.min(tallest, MOST_ROWS), rowsInAll / Math.min(all.size(), FRAMES_BEFORE_ROWS));
    int count = Math.min(MOST_FRAMES, rowsInAll / rows);
    snapshots = evenly(all.size(), count).mapToObj(all::get).toList();
  }

  List<Column> columns() {
    return columns;
  }

  /** Says what was thinned, here or already by the history. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    Snapshot largest =
        snapshots.stream().max(Comparator.comparingInt(Snapshot::populationSize)).orElseThrow();
    int shown = Math.min(rows, largest.evals().length);
    notes.add(share(snapshots.size(), history.size(), "steps"));
    notes.add(share(shown, largest.populationSize(), "solutions a step"));
    notes.add(share(variables, history.variableNames().size(), "variables"));
    notes.add(share(objectives, history.objectiveNames().size(), "objectives"));
    notes.removeIf(String::isEmpty);
    return notes;
  }

  static String share(int shown, int all, String what) {
    return shown < all ? String.format(Locale.ROOT, "%,d of %,d %s", shown, all, what) : "";
  }

  List<Frame> frames() {
    return snapshots.stream().map(this::frame).toList();
  }

  private Frame frame(Snapshot snapshot) {
    double[][] values = snapshot.values();
    double[][] evals = snapshot.evals();
    boolean constrained = !history.constraintNames().isEmpty();
    double[] violations =
        constrained
            ? Arrays.stream(snapshot.violations())
                .mapToDouble(v -> DoubleStream.of(v).sum())
                .toArray()
            : new double[values.length];
    List<Integer> kept = keptRows(evals, violations);
    DoubleStream.Builder cells = DoubleStream.builder();
    for (int row : kept) {
      Arrays.stream(values[row], 0, variables).forEach(cells);
      Arrays.stream(evals[row], 0, objectives).forEach(cells);
      if (constrained) {
        cells.add(violations[row]);
      }
    }
    double[] center = snapshot.has("center") ? snapshot.vector("center") : new double[0];
    return new Frame(
        snapshot.step(),
        snapshot.evaluations(),
        kept,
        Payload.doubles(cells.build().toArray()),
        Payload.doubles(Arrays.copyOf(center, Math.min(center.length, variables))));
  }

  /** The best in each objective, and an even sample of the rest. */
  private List<Integer> keptRows(double[][] evals, double[] violations) {
    IntStream best = IntStream.range(0, objectives).flatMap(j -> bestRow(evals, violations, j));
    return IntStream.concat(best, evenly(evals.length, rows))
        .distinct()
        .limit(rows)
        .sorted()
        .boxed()
        .toList();
  }

  private IntStream bestRow(double[][] evals, double[] violations, int objective) {
    return IntStream.range(0, evals.length)
        .boxed()
        .min(
            Comparator.<Integer>comparingDouble(row -> violations[row])
                .thenComparingDouble(row -> sign(objective) * evals[row][objective]))
        .stream()
        .mapToInt(row -> row);
  }

  private int sign(int objective) {
    return history.senses().get(objective) == Sense.MIN ? 1 : -1;
  }

  /** At most this many indices, the first and the last among them. */
  private static IntStream evenly(int size, int most) {
    return size <= most
        ? IntStream.range(0, size)
        : IntStream.range(0, most).map(i -> (int) ((size - 1L) * i / (most - 1)));
  }
}
