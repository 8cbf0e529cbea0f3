package dev.evobook.internal.array;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.memory.Callbacks;
import dev.evobook.internal.memory.Engines;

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

  private static final TorchScript NOISE = new TorchScript(UNIFORM);

  final Device device;
  final NDManager manager;

  DeviceBackend(Device device) {
    this.device = device;
    this.manager = Engines.engine().newBaseManager(device);
  }

  @Override
  public DeviceMatrix place(Matrix matrix) {
    if (matrix instanceof DeviceMatrix placed && placed.array.getDevice().equals(device)) {
      return placed;
    }
    return wrap(
        Transfer.toArray(matrix.toHost(), manager, device, new Shape(matrix.rows, matrix.cols)));
  }

  @Override
  public Matrix read(NDArray array, int rows, int cols) {
    DataType type =
        Callbacks.requireLive(array).getDataType() == DataType.FLOAT32
            ? DataType.FLOAT32
            : DataType.FLOAT64;
    return wrap(
        array
            .stopGradient()
            .toDevice(device, false)
            .toType(type, false)
            .reshape(rows, cols)
            .duplicate());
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

  DeviceMatrix wrap(NDArray array) {
    return new DeviceMatrix(this, array);
  }
}
