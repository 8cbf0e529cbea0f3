package dev.evobook.internal.matrix;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Managers;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Matrices as NDArrays on a device. They last until the open scope ends, unless retained. */
final class DeviceBackend extends Backend {
  /**
   * SplitMix64 of (seed, row, column) in tensor operations. The engine's own generator is global,
   * so it would tie searchers to each other and to users' code.
   */
  private static final String UNIFORM =
      """
        def mix(self: __torch__.Script, x: Tensor) -> Tensor:
          a = torch.mul(torch.bitwise_xor(x, torch.bitwise_and(torch.bitwise_right_shift(x, 30), 17179869183)), -4658895280553007687)
          b = torch.mul(torch.bitwise_xor(a, torch.bitwise_and(torch.bitwise_right_shift(a, 27), 137438953471)), -7723592293110705685)
          return torch.bitwise_xor(b, torch.bitwise_and(torch.bitwise_right_shift(b, 31), 8589934591))
        def forward(self: __torch__.Script, seed: Tensor, rows: int, cols: int) -> Tensor:
          r = torch.mul(torch.cumsum(torch.expand(torch.ones_like(seed), [rows, 1]), 0), -7046029254386353131)
          c = torch.mul(torch.cumsum(torch.expand(torch.ones_like(seed), [1, cols]), 1), -7046029254386353131)
          bits = self.mix(torch.add(self.mix(torch.add(r, seed)), c))
          whole = torch.to(torch.bitwise_and(bits, 4503599627370495), 7)
          return torch.div(torch.add(whole, 0.5), 4503599627370496.)
      """;

  private static final int MOST_CONSTANTS = 256;

  private static final TorchScript NOISE = new TorchScript(UNIFORM);

  private static final TorchScript ORDER =
      new TorchScript(
          """
            def forward(self: __torch__.Script, key: Tensor) -> Tensor:
              plain = torch.masked_fill(torch.add(key, 0.), torch.isnan(key), float("nan"))
              return torch.to(torch.argsort(plain, stable=True, dim=0), 7)
          """);

  /**
   * The fast non-dominated sort of Deb et al. (2002): peel off the rows that none dominates. A
   * peeled row's count of those above it becomes -1 - its front.
   */
  private static final TorchScript FRONTS =
      new TorchScript(
          """
            def forward(self: __torch__.Script, costs: Tensor) -> Tensor:
              cost = torch.narrow(costs, 1, 0, 1)
              no_worse = torch.le(cost, torch.t(cost))
              for objective in range(1, torch.size(costs, 1)):
                cost = torch.narrow(costs, 1, objective, 1)
                no_worse = torch.logical_and(no_worse, torch.le(cost, torch.t(cost)))
              dominates = torch.logical_and(no_worse, torch.logical_not(torch.t(no_worse)))
              above = torch.sum(dominates, [0], dtype=3)
              mark = -1
              members = torch.flatten(torch.nonzero(torch.eq(above, 0)))
              while torch.numel(members) > 0:
                freed = torch.sum(torch.index_select(dominates, 0, members), [0], dtype=3)
                above = torch.index_fill_(torch.sub_(above, freed), 0, members, mark)
                members = torch.flatten(torch.nonzero(torch.logical_not(above)))
                mark = mark - 1
              return torch.unsqueeze(torch.to(torch.rsub(above, -1), 7), 1)
          """);

  final Device device;
  final NDManager manager;

  /** Masks and indices use a few whole numbers again and again, and a GPU waits for each upload. */
  private final Map<Double, DeviceMatrix> constants = new ConcurrentHashMap<>();

  DeviceBackend(Device device) {
    this.device = device;
    this.manager = Managers.open(device);
  }

  @Override
  public DeviceMatrix place(Matrix matrix) {
    if (matrix instanceof DeviceMatrix placed && placed.array.getDevice().equals(device)) {
      return placed;
    }
    HostMatrix host = matrix.toHost();
    if (host.rows != 1
        || host.cols != 1
        || host.dataType() != DataType.FLOAT64
        || host.at(0) > Math.floor(host.at(0))) {
      return upload(host);
    } else if (constants.size() > MOST_CONSTANTS) {
      constants.clear();
    }
    return constants.computeIfAbsent(host.at(0), unused -> upload(host).retain());
  }

  @Override
  public Matrix read(NDArray array, int rows, int cols) {
    DataType type =
        ArrayScope.requireLive(array).getDataType() == DataType.FLOAT32
            ? DataType.FLOAT32
            : DataType.FLOAT64;
    NDArray copy =
        Managers.move(array.stopGradient(), device, manager)
            .toType(type, false)
            .reshape(rows, cols)
            .duplicate();
    // The array's own manager may be closed soon, or be for another device.
    copy.attach(manager);
    return wrap(copy);
  }

  @Override
  public Matrix gaussian(long seed, int rows, int cols) {
    return wrap(uniform(seed, rows, cols).array.mul(2).sub(1).erfinv().mul(Math.sqrt(2)));
  }

  @Override
  public DeviceMatrix uniform(long seed, int rows, int cols) {
    NDArray start = manager.create(new long[] {seed}, new Shape(1, 1));
    return wrap(NOISE.call(start, rows, cols).get(0));
  }

  @Override
  public Matrix fractions(long seed, int count) {
    return uniform(seed, 1, count).reshape(count, 1);
  }

  @Override
  public DeviceMatrix filled(int rows, int cols, double value) {
    return wrap(
        JniUtils.tile((PtNDArray) place(Backend.host().row(value)).array, new long[] {rows, cols}));
  }

  @Override
  public Matrix identity(int size) {
    return wrap(manager.eye(size, size, 0, DataType.FLOAT64));
  }

  @Override
  public Matrix range(int count) {
    return filled(count, 1, 1).runningSums().sub(1);
  }

  @Override
  public Matrix order(List<Matrix> keys) {
    Matrix order = orderOf(keys.get(keys.size() - 1));
    for (int level = keys.size() - 2; level >= 0; level--) {
      order = order.take(orderOf(keys.get(level).take(order)));
    }
    return order;
  }

  @Override
  public Matrix fronts(Matrix costs) {
    return wrap(FRONTS.call(place(costs).array).get(0));
  }

  /** A GPU sorts by bits, so the script first makes all zeros and all NaNs alike. */
  private Matrix orderOf(Matrix key) {
    return wrap(ORDER.call(place(key).array).get(0));
  }

  private DeviceMatrix upload(HostMatrix matrix) {
    return wrap(Transfer.toArray(matrix, manager, device, new Shape(matrix.rows, matrix.cols)));
  }

  DeviceMatrix wrap(NDArray array) {
    return new DeviceMatrix(this, array);
  }
}
