package dev.evobook.internal.matrix;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.GuardedArray;
import dev.evobook.internal.memory.Managers;
import dev.evobook.internal.memory.Reclaimer;
import java.util.Objects;

/** A matrix that is an NDArray: the plain array path, which CUDA takes. */
public final class DeviceMatrix extends Matrix {
  private static final TorchScript EIGH =
      new TorchScript(
          """
            def forward(self: __torch__.Script, x: Tensor) -> Tuple[Tensor, Tensor]:
              values, vectors = torch.linalg_eigh(x, "L")
              return (values, vectors)
          """);

  private static final TorchScript EIGVALSH =
      new TorchScript(
          """
            def forward(self: __torch__.Script, x: Tensor) -> Tensor:
              return torch.linalg_eigvalsh(x, "L")
          """);

  /** DJL's own min and max also find the positions, which takes far longer. */
  private static final TorchScript EXTREME =
      new TorchScript(
          """
            def forward(self: __torch__.Script, x: Tensor, axis: int, largest: int) -> Tensor:
              return torch.amax(x, [axis], True) if largest > 0 else torch.amin(x, [axis], True)
          """);

  final NDArray array;
  private final DeviceBackend backend;

  DeviceMatrix(DeviceBackend backend, NDArray array) {
    super((int) array.getShape().get(0), (int) array.getShape().get(1));
    this.backend = backend;
    this.array = array;
  }

  @Override
  public Backend backend() {
    return backend;
  }

  @Override
  public DataType dataType() {
    return array.getDataType();
  }

  @Override
  public Matrix toType(DataType type) {
    return type == dataType() ? this : backend.wrap(array.toType(type, false));
  }

  @Override
  public HostMatrix toHost() {
    return Transfer.toHost(array, rows, cols);
  }

  @Override
  public GuardedArray toArray(NDManager manager, Device device, Shape shape) {
    try (NDArray shaped = array.reshape(shape)) {
      return GuardedArray.takeOver(
          device.equals(shaped.getDevice())
              ? shaped.duplicate()
              : Managers.move(shaped, device, manager),
          manager);
    }
  }

  @Override
  public DeviceMatrix retain() {
    Reclaimer.adopt(array);
    return this;
  }

  @Override
  Matrix map(Unary function) {
    NDArray x = wide(this);
    return backend.wrap(
        switch (function) {
          case ABS -> x.abs();
          case EXP -> x.exp();
          case FLOOR -> x.floor();
          case SIN -> x.sin();
          case COS -> x.cos();
          case TANH -> x.tanh();
          case TAN -> x.tan();
          case LOG -> x.log();
          case ROUND -> x.round();
          case SQRT -> x.sqrt();
        });
  }

  @Override
  Matrix combine(Binary function, Matrix other) {
    NDArray a = wide(this);
    NDArray b = wide(other);
    return backend.wrap(
        switch (function) {
          case ADD -> a.add(b);
          case SUB -> a.sub(b);
          case MUL -> a.mul(b);
          case DIV -> a.div(b);
          case MIN -> a.minimum(b);
          case MAX -> a.maximum(b);
          case LESS -> a.lt(b).toType(DataType.FLOAT64, false);
          case EQUAL -> a.eq(b).toType(DataType.FLOAT64, false);
        });
  }

  @Override
  Matrix reduce(Binary function, int axis) {
    NDArray x = wide(this);
    return backend.wrap(
        function == Binary.ADD
            ? x.sum(new int[] {axis}, true)
            : EXTREME.call(x, axis, function == Binary.MAX ? 1 : 0).get(0));
  }

  @Override
  public Matrix select(Matrix chosen, Matrix otherwise) {
    NDArray mask = array.toType(DataType.BOOLEAN, false);
    return backend.wrap(
        JniUtils.where((PtNDArray) mask, (PtNDArray) wide(chosen), (PtNDArray) wide(otherwise)));
  }

  @Override
  public Matrix matmul(Matrix other) {
    return backend.wrap(wide(this).matMul(wide(other)));
  }

  @Override
  public Matrix gram(Matrix weights) {
    NDArray y = wide(this);
    return backend.wrap(y.transpose().matMul(y.mul(wide(weights))));
  }

  /** A copy, not a view: products must round the same before and after a checkpoint. */
  @Override
  public Matrix transpose() {
    return backend.wrap(rowMajor(array.transpose()));
  }

  @Override
  public Matrix reshape(int newRows, int newCols) {
    return newRows == rows && newCols == cols
        ? this
        : backend.wrap(array.reshape(newRows, newCols));
  }

  @Override
  public Eigen eigen() {
    NDList parts = EIGH.call(wide(this));
    try (NDArray byColumns = parts.get(1)) {
      return new Eigen(
          backend.wrap(parts.get(0).reshape(1, rows)), backend.wrap(rowMajor(byColumns)));
    }
  }

  @Override
  public Matrix eigenvalues() {
    return backend.wrap(EIGVALSH.call(wide(this)).get(0).reshape(1, rows));
  }

  @Override
  public Matrix takeRows(int... indices) {
    return takeRows(HostMatrix.ofIndices(indices));
  }

  @Override
  public Matrix takeRows(Matrix indices) {
    return backend.wrap(array.gather(rowIndex(indices), 0));
  }

  @Override
  public Matrix rowRange(int from, int to) {
    return backend.wrap(JniUtils.slice((PtNDArray) array, 0, from, to, 1));
  }

  @Override
  public Matrix column(int index) {
    return backend
        .wrap(JniUtils.slice((PtNDArray) array, 1, index, index + 1L, 1))
        .toType(DataType.FLOAT64);
  }

  @Override
  public Matrix withRows(Matrix indices, Matrix replacement) {
    return backend.wrap(array.scatter(rowIndex(indices), sameType(replacement), 0));
  }

  @Override
  public Matrix concat(Matrix below) {
    return backend.wrap(array.concat(sameType(below), 0));
  }

  @Override
  public Matrix take(Matrix positions) {
    return backend
        .wrap(flat(array).gather(flat(index(positions)), 0).reshape(positions.rows, positions.cols))
        .toType(DataType.FLOAT64);
  }

  @Override
  public Matrix with(Matrix positions, Matrix replacement) {
    return backend.wrap(
        flat(wide(this))
            .scatter(flat(index(positions)), flat(wide(replacement)), 0)
            .reshape(rows, cols));
  }

  @Override
  public Matrix nonzero() {
    return backend.wrap(JniUtils.nonZeros((PtNDArray) flat(array)).toType(DataType.FLOAT64, false));
  }

  @Override
  public Matrix runningSums() {
    return backend.wrap(JniUtils.cumSum((PtNDArray) wide(this), 0));
  }

  @Override
  public double at(int position) {
    Objects.checkIndex(position, rows * cols);
    return ArrayScope.call(
        () ->
            rowRange(position / cols, position / cols + 1).column(position % cols).toHost().at(0));
  }

  private static NDArray rowMajor(NDArray matrix) {
    return flat(matrix).reshape(matrix.getShape());
  }

  private NDArray wide(Matrix matrix) {
    return backend.place(matrix).array.toType(DataType.FLOAT64, false);
  }

  private NDArray sameType(Matrix matrix) {
    return backend.place(matrix).array.toType(dataType(), false);
  }

  private NDArray rowIndex(Matrix indices) {
    int count = indices.rows * indices.cols;
    return index(indices).reshape(count, 1).broadcast(count, cols);
  }

  private NDArray index(Matrix indices) {
    return backend.place(indices).array.toType(DataType.INT64, false);
  }

  private static NDArray flat(NDArray matrix) {
    return matrix.reshape(matrix.size());
  }
}
