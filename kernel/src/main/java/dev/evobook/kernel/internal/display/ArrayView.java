package dev.evobook.kernel.internal.display;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.memory.ArrayScope;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** An array as a table whose columns are its last axis. Only the cells shown are copied. */
final class ArrayView {
  private static final int MOST_ROWS = 12;
  private static final int MOST_COLUMNS = 12;

  private ArrayView() {}

  static Bundle of(NDArray array) {
    ArrayScope.requireLive(array);
    Shape shape = array.getShape();
    String caption = "NDArray " + shape + " " + array.getDataType() + " on " + array.getDevice();
    caption = caption.replace("cpu()", "cpu");
    if (shape.isScalar() || shape.size() == 0) {
      String value = shape.isScalar() ? ": " + read(array, 0, List.of(0)).get(0) : "";
      return new Bundle(caption + value, null, null);
    }
    int width = Math.toIntExact(shape.getLastDimension());
    List<Integer> columns = TextTable.ends(width, MOST_COLUMNS);
    List<String> header = new ArrayList<>(List.of(""));
    header.addAll(TextTable.cells(columns, Integer::toString));
    TextTable grid = new TextTable(caption, header);
    grid.addRows(
        TextTable.ends(Math.toIntExact(shape.size() / width), MOST_ROWS),
        row -> {
          List<String> cells = new ArrayList<>(List.of(label(shape, row)));
          cells.addAll(read(array, (long) row * width, columns));
          return cells;
        });
    return grid.bundle();
  }

  private static List<String> read(NDArray array, long rowStart, List<Integer> columns) {
    long[] places = columns.stream().mapToLong(column -> rowStart + Math.max(column, 0)).toArray();
    try (NDManager scratch = array.getManager().getEngine().newBaseManager(array.getDevice())) {
      NDArray taken = array.take(scratch, scratch.create(places));
      DataType type = array.getDataType();
      Number[] numbers =
          (type.isFloating() ? taken.toType(DataType.FLOAT64, false) : taken).toArray();
      return TextTable.cells(columns, column -> format(numbers[columns.indexOf(column)], type));
    }
  }

  private static String format(Number number, DataType type) {
    if (type.isBoolean()) {
      return Boolean.toString(number.intValue() != 0);
    }
    return type.isFloating() ? TextTable.number(number.doubleValue()) : number.toString();
  }

  /** The row's indices on all axes but the last. */
  private static String label(Shape shape, int row) {
    Deque<String> indices = new ArrayDeque<>();
    long rest = row;
    for (int axis = shape.dimension() - 2; axis >= 0; axis--) {
      indices.addFirst(Long.toString(rest % shape.get(axis)));
      rest /= shape.get(axis);
    }
    return String.join(", ", indices);
  }
}
