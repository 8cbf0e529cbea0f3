package dev.evobook.internal.matrix;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** Matrices on the Java heap. */
final class HostBackend extends Backend {
  static final HostBackend INSTANCE = new HostBackend();

  private HostBackend() {}

  @Override
  public Matrix place(Matrix matrix) {
    return matrix.toHost();
  }

  @Override
  public Matrix read(NDArray array, int rows, int cols) {
    return Transfer.toHost(array, rows, cols);
  }

  @Override
  public Matrix gaussian(long seed, int rows, int cols) {
    SampleRecipe draw = SampleRecipe.gaussian(seed, cols);
    return draw.rows(0, rows).drawnBy(draw);
  }

  @Override
  public Matrix uniform(long seed, int rows, int cols) {
    return uniform(seed, rows, filled(1, cols, 0), filled(1, cols, 1), DataType.FLOAT64);
  }

  @Override
  public Matrix uniform(long seed, int rows, Matrix low, Matrix range, DataType type) {
    return HostSampling.uniform(seed, rows, low.toHost().doubles(), range.toHost().doubles(), type);
  }

  @Override
  public Matrix sample(
      long seed, int rows, Matrix center, Matrix scale, boolean mirrored, DataType type) {
    SampleRecipe draw =
        SampleRecipe.diagonal(
            seed, center.toHost().doubles(), scale.toHost().doubles(), mirrored, type);
    return draw.rows(0, rows).drawnBy(draw);
  }

  @Override
  public Matrix fractions(long seed, int count) {
    return HostSampling.fractions(seed, count);
  }

  @Override
  public Matrix chosen(long seed, int count, double probability) {
    return HostSampling.chosen(seed, count, probability);
  }

  @Override
  public Matrix filled(int rows, int cols, double value) {
    double[] values = HeapLimit.doubles(rows, cols);
    Arrays.fill(values, value);
    return of(rows, cols, values);
  }

  @Override
  public Matrix identity(int size) {
    double[] values = HeapLimit.doubles(size, size);
    for (int i = 0; i < size; i++) {
      values[i * size + i] = 1;
    }
    return of(size, size, values);
  }

  @Override
  public Matrix range(int count) {
    return HostMatrix.ofIndices(Sorting.range(count));
  }

  @Override
  public Matrix order(List<Matrix> keys) {
    return HostMatrix.ofIndices(Sorting.order(arrays(keys)));
  }

  @Override
  public List<Matrix> together(int rows, List<Supplier<Matrix>> tasks) {
    Matrix[] results = new Matrix[tasks.size()];
    Parallel.over(
        results.length,
        20L * rows,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            results[i] = tasks.get(i).get();
          }
        });
    return Arrays.asList(results);
  }

  @Override
  public int first(List<Matrix> keys) {
    return Sorting.first(arrays(keys));
  }

  @Override
  public double atPlace(Matrix keys, int place) {
    return Lookups.atPlace(keys.toHost().doubles(), Objects.checkIndex(place, keys.rows));
  }

  @Override
  public Matrix firstEquals(Matrix keys) {
    return column(Lookups.firstEquals(keys.toHost().doubles()));
  }

  @Override
  public Matrix fronts(Matrix costs) {
    return HostMatrix.ofIndices(HostPareto.fronts(byObjective(costs)));
  }

  @Override
  public Matrix crowding(Matrix costs, Matrix fronts) {
    return column(HostCrowding.distances(byObjective(costs), fronts.toInts()));
  }

  private static double[][] arrays(List<Matrix> columns) {
    double[][] arrays = new double[columns.size()][];
    Arrays.setAll(arrays, i -> columns.get(i).toHost().doubles());
    return arrays;
  }

  private static double[][] byObjective(Matrix costs) {
    double[][] columns = new double[costs.cols][];
    Arrays.setAll(columns, objective -> costs.column(objective).toHost().doubles());
    return columns;
  }
}
