package dev.evobook.internal.batch;

import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.HeapLimit;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The details of some rows, packed into columns for the record and for checkpoints. Immutable. */
public final class DetailColumns {
  /** Stands for an absent output, where an ordinary NaN is one that was returned as NaN. */
  private static final long ABSENT_BITS = 0x7ff80000000000abL;

  private static final int FIXED = 3;
  private static final int TEXT_OVERHEAD = 100;

  private final List<String> names;

  /** The step, the seconds and the number of residuals; then the outputs; then the residuals. */
  private final HostMatrix table;

  /** By row-major position in the table. A failure's message has the place of the step. */
  private final Map<Integer, String> texts;

  private DetailColumns(List<String> names, HostMatrix table, Map<Integer, String> texts) {
    this.names = names;
    this.table = table;
    this.texts = texts;
  }

  public static DetailColumns of(Details[] rows) {
    double[] bare = new double[rows.length * FIXED];
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].source() != Details.NO_OUTPUTS || rows[row].failure() != null) {
        return withOutputs(rows);
      }
      bare[row * FIXED] = (double) rows[row].step();
      bare[row * FIXED + 1] = rows[row].seconds();
    }
    return new DetailColumns(List.of(), HostMatrix.wrap(rows.length, FIXED, bare), Map.of());
  }

  /** The parts one after another, or null unless all hold numbers alone, under the same names. */
  public static @Nullable DetailColumns stack(List<DetailColumns> parts) {
    DetailColumns first = parts.get(0);
    List<Matrix> tables = new ArrayList<>();
    for (DetailColumns part : parts) {
      if (!part.texts.isEmpty()
          || !part.names.equals(first.names)
          || part.table.cols() != first.table.cols()) {
        return null;
      }
      tables.add(part.table);
    }
    return new DetailColumns(first.names, Matrix.stack(tables).toHost(), Map.of());
  }

  private static DetailColumns withOutputs(Details[] rows) {
    Outputs[] outputs = new Outputs[rows.length];
    Set<String> union = new LinkedHashSet<>();
    int residuals = 0;
    for (int row = 0; row < rows.length; row++) {
      outputs[row] = rows[row].outputs();
      if (outputs[row] != Outputs.NONE) {
        union.addAll(outputs[row].names());
        residuals = Math.max(residuals, outputs[row].residuals().length);
      }
    }
    List<String> names = List.copyOf(union);
    int width = FIXED + names.size() + residuals;
    double[] cells = HeapLimit.doubles(rows.length, width);
    Map<Integer, String> texts = new TreeMap<>();
    for (int row = 0; row < rows.length; row++) {
      int at = row * width;
      double[] own = outputs[row].residuals();
      cells[at] = (double) rows[row].step();
      cells[at + 1] = rows[row].seconds();
      cells[at + 2] = own.length;
      putText(texts, at, rows[row].failure());
      for (int i = 0; i < names.size(); i++) {
        String name = names.get(i);
        cells[at + FIXED + i] =
            outputs[row].has(name)
                ? outputs[row].number(name)
                : Double.longBitsToDouble(ABSENT_BITS);
        putText(texts, at + FIXED + i, outputs[row].texts().get(name));
      }
      System.arraycopy(own, 0, cells, at + FIXED + names.size(), own.length);
    }
    return new DetailColumns(names, HostMatrix.wrap(rows.length, width, cells), texts);
  }

  public Details get(int row) {
    boolean bare = table.cols() == FIXED;
    return new Details(
        (long) table.get(row, 0),
        table.get(row, 1),
        bare ? Details.NO_OUTPUTS : () -> outputs(row),
        texts.get(row * table.cols()));
  }

  public DetailColumns take(int[] rows) {
    return texts.isEmpty()
        ? new DetailColumns(names, table.takeRows(rows).toHost(), texts)
        : of(Arrays.stream(rows).mapToObj(this::get).toArray(Details[]::new));
  }

  public Details[] toArray() {
    Details[] rows = new Details[table.rows()];
    Arrays.setAll(rows, this::get);
    return rows;
  }

  public long bytes() {
    long bytes = (long) table.rows() * table.cols() * Double.BYTES;
    for (String text : texts.values()) {
      bytes += TEXT_OVERHEAD + text.length();
    }
    return bytes;
  }

  /** Passes the columns through a checkpoint, as {@link State#matrix} does. */
  public DetailColumns visit(State state) {
    List<String> storedNames = state.texts("outputs", names);
    HostMatrix stored = state.onHost().matrix("table", table).toHost();
    int[] places =
        state.integers("text_places", texts.keySet().stream().mapToInt(place -> place).toArray());
    List<String> storedTexts = state.texts("texts", List.copyOf(texts.values()));
    if (!state.isRestoring()) {
      return this;
    }
    Map<Integer, String> placed = new TreeMap<>();
    for (int i = 0; i < places.length; i++) {
      placed.put(places[i], storedTexts.get(i));
    }
    return new DetailColumns(storedNames, stored, placed);
  }

  private Outputs outputs(int row) {
    double[] cells = table.row(row);
    Map<String, Object> found = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      String text = texts.get(row * cells.length + FIXED + i);
      if (Double.doubleToRawLongBits(cells[FIXED + i]) != ABSENT_BITS) {
        found.put(names.get(i), text != null ? text : Double.valueOf(cells[FIXED + i]));
      }
    }
    int first = FIXED + names.size();
    return Outputs.of(found)
        .withResiduals(Arrays.copyOfRange(cells, first, first + (int) cells[2]));
  }

  private static void putText(Map<Integer, String> texts, int place, @Nullable String text) {
    if (text != null) {
      texts.put(place, text);
    }
  }
}
