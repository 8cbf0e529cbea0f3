package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;

/** A copy of inputs or targets, with one sample in each row, that does not depend on its source. */
record Samples(HostMatrix rows, Shape sampleShape, DataType type) {
  static Samples of(String what, NDArray array) {
    Shape shape = ArrayScope.requireLive(Checks.present("The " + what, array)).getShape();
    if (shape.dimension() == 0 || shape.size() == 0) {
      throw new IllegalArgumentException(
          "The " + what + " need one row for each sample, but are " + Shapes.describe(shape) + ".");
    }
    HostMatrix rows =
        HostMatrix.wrap(
            Math.toIntExact(shape.get(0)),
            Math.toIntExact(shape.slice(1).size()),
            Shapes.flatten(array));
    return new Samples(rows, shape.slice(1), array.getDataType()).requireFinite(what);
  }

  static Samples of(String what, double[][] table) {
    Checks.atLeast("The number of rows of " + what, Checks.present("The " + what, table).length, 1);
    int width = Checks.atLeast("The number of columns of " + what, table[0].length, 1);
    HostMatrix rows = HostMatrix.allocate(table.length, width, DataType.FLOAT64);
    for (int row = 0; row < table.length; row++) {
      if (table[row].length != width) {
        throw new IllegalArgumentException(
            "Row "
                + row
                + " of the "
                + what
                + " has "
                + Text.count(table[row].length, "value")
                + ", but row 0 has "
                + width
                + ".");
      }
      rows.writeRow(row, table[row]);
    }
    return new Samples(rows, new Shape(width), DataType.FLOAT64).requireFinite(what);
  }

  int count() {
    return rows.rows();
  }

  /** These rows as a kept array. Whole numbers, such as labels, keep their type. */
  NDArray take(int[] indices, DataType realType, NDManager manager) {
    Shape shape = new Shape(indices.length).addAll(sampleShape);
    DataType wanted = type.isFloating() ? realType : type;
    return ArrayScope.call(
        () ->
            Reclaimer.adopt(
                rows.takeRows(indices)
                    .toArray(manager, manager.getDevice(), shape)
                    .toType(wanted, false)));
  }

  private Samples requireFinite(String what) {
    for (int row = 0; row < count(); row++) {
      Checks.finite("Row " + row + " of the " + what, rows.row(row));
    }
    return this;
  }
}
