package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.index.NDIndex;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.GradientCollector;
import dev.evobook.internal.memory.Arena;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.solution.SolutionBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random programs run on an argument that starts on the heap, and on one that is PyTorch's. */
@Tag("slow")
class HeapArrayTest {
  private static final double[] ODD = {
    0, -0.0, 1, -1, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY
  };
  private static final Number[] NUMBERS = {2, -1L, 0, 0.5f, 0.1, 3.0, Double.NaN, 1 / 0.0};
  private static final String[] INDICES = {
    "0", "-1", "9", "1:", ":-1", "::2", "1:1", "-9:9", ":, 0", ":, 1:", "1, -1", "1:, ::2",
    "..., 0", "::-1", "0, 0, 0"
  };

  private final Arena arena = new Arena(Device.cpu());
  private final NDManager manager = arena.manager();

  /** The arrays of one program, each beside the one that PyTorch made in the same way. */
  private final class Program {
    final List<NDArray> ours = new ArrayList<>();
    final List<NDArray> theirs = new ArrayList<>();
    final List<String> log = new ArrayList<>();
    final Random random;
    final boolean odd;

    /** A sum that cancels keeps the error of its largest term. */
    double largest = 1;

    Program(long seed, boolean wide) {
      random = new Random(seed);
      odd = random.nextInt(4) == 0;
      int cols = wide ? 70 : 3;
      Shape shape = random.nextBoolean() ? new Shape(cols) : new Shape(2, cols);
      HostMatrix values = values(shape);
      ours.add(new Staging(arena).argument(values, shape, wide ? 1000 : values.rows()));
      theirs.add(values.toArray(manager, Device.cpu(), shape));
      Shape[] captured = {new Shape(), new Shape(cols), new Shape(2, 1), new Shape(2, 1, cols)};
      Shape other = captured[random.nextInt(captured.length)];
      values = values(other);
      ours.add(values.toArray(manager, Device.cpu(), other));
      theirs.add(values.toArray(manager, Device.cpu(), other));
      log.add("seed " + seed + ", " + shape + " and " + other);
    }

    private HostMatrix values(Shape shape) {
      double[] values = new double[(int) shape.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] =
            odd && random.nextInt(3) == 0 ? ODD[random.nextInt(ODD.length)] : random.nextGaussian();
      }
      int rows = shape.dimension() < 2 ? 1 : 2;
      return HostMatrix.wrap(rows, values.length / rows, values)
          .toType(random.nextBoolean() ? DataType.FLOAT32 : DataType.FLOAT64);
    }

    void step() {
      var operations = new ArrayList<>(operations(random).entrySet());
      var operation = operations.get(random.nextInt(operations.size()));
      int a = random.nextBoolean() ? ours.size() - 1 : random.nextInt(ours.size());
      int b = random.nextInt(ours.size());
      log.add(operation.getKey() + " of " + a + " and " + b);
      NDArray expected;
      try {
        expected = operation.getValue().apply(theirs.get(a), theirs.get(b));
      } catch (RuntimeException refused) {
        assertThatThrownBy(
                () -> operation.getValue().apply(ours.get(a), ours.get(b)), log.toString())
            .isInstanceOf(refused.getClass());
        return;
      }
      NDArray found = operation.getValue().apply(ours.get(a), ours.get(b));
      ours.add(found);
      theirs.add(expected);
      boolean deferred = found instanceof HeapArray heap && heap.content() instanceof FusedRows;
      if (!found.isReleased() && !deferred) {
        compare(ours.size() - 1);
        // Later steps start from equal values, so that each is judged on its own rounding.
        if (expected.size() > 0
            && !operation.getKey().startsWith("get")
            && expected.getDataType().isFloating()) {
          expected.set(
              new NDIndex("..."),
              Transfer.toHost(found, 1, (int) found.size())
                  .toArray(manager, Device.cpu(), found.getShape()));
        }
      } else if (deferred) {
        note(expected);
      }
    }

    private double[] note(NDArray array) {
      double[] values = Shapes.flatten(array);
      for (double value : values) {
        largest = Double.isFinite(value) ? Math.max(largest, Math.abs(value)) : largest;
      }
      return values;
    }

    void compare(int index) {
      NDArray found = ours.get(index);
      NDArray expected = theirs.get(index);
      String where = log + ", array " + index;
      assertThat(found.isReleased()).as(where).isEqualTo(expected.isReleased());
      if (found.isReleased()) {
        return;
      }
      assertThat(found.getShape()).as(where).isEqualTo(expected.getShape());
      assertThat(found.getDataType()).as(where).isEqualTo(expected.getDataType());
      double[] wanted = note(expected);
      double[] got = Shapes.flatten(found);
      double tolerance = largest * (found.getDataType() == DataType.FLOAT32 ? 3e-5 : 1e-13);
      for (int i = 0; i < wanted.length; i++) {
        if (Double.compare(got[i], wanted[i]) != 0) {
          assertThat(Math.abs(got[i] - wanted[i])).as(where).isLessThan(tolerance);
        }
      }
    }
  }

  private static Map<String, BinaryOperator<NDArray>> operations(Random random) {
    Number n = NUMBERS[random.nextInt(NUMBERS.length)];
    String index = INDICES[random.nextInt(INDICES.length)];
    int[] axis = {random.nextInt(3) - 1};
    boolean keepDims = random.nextBoolean();
    Map<String, BinaryOperator<NDArray>> all = new TreeMap<>();
    all.putAll(
        Map.of(
            "add", NDArray::add,
            "sub", NDArray::sub,
            "mul", NDArray::mul,
            "div", NDArray::div,
            "maximum", NDArray::maximum,
            "minimum", NDArray::minimum));
    all.put("stack " + axis[0], (a, b) -> a.stack(b, axis[0]));
    all.put("stack twice " + (axis[0] - 1), (a, b) -> a.stack(a.neg(), axis[0] - 1));
    Map<String, UnaryOperator<NDArray>> unary = new TreeMap<>();
    unary.put("add " + n, x -> x.add(n));
    unary.put("sub " + n, x -> x.sub(n));
    unary.put("mul " + n, x -> x.mul(n));
    unary.put("div " + n, x -> x.div(n));
    unary.put("pow " + n, x -> x.pow(n));
    unary.put("maximum " + n, x -> x.maximum(n));
    unary.put("minimum " + n, x -> x.minimum(n));
    unary.putAll(
        Map.of(
            "square",
            NDArray::square,
            "abs",
            NDArray::abs,
            "neg",
            NDArray::neg,
            "sqrt",
            NDArray::sqrt,
            "exp",
            NDArray::exp,
            "log",
            NDArray::log,
            "sin",
            NDArray::sin,
            "cos",
            NDArray::cos,
            "tanh",
            NDArray::tanh));
    unary.putAll(
        Map.of(
            "sum", NDArray::sum, "mean", NDArray::mean, "max", NDArray::max, "min", NDArray::min));
    unary.put("sum " + axis[0] + keepDims, x -> x.sum(axis, keepDims));
    unary.put("mean " + axis[0] + keepDims, x -> x.mean(axis, keepDims));
    unary.put("max " + axis[0] + keepDims, x -> x.max(axis, keepDims));
    unary.put("min " + axis[0] + keepDims, x -> x.min(axis, keepDims));
    for (int weight = 0; weight < 5; weight++) {
      unary.put("get " + index + " ".repeat(weight), x -> x.get(index));
    }
    unary.put("get in place", x -> x.muli(2));
    unary.put("get in place again", x -> x.addi(1));
    unary.put("get kept", Reclaimer::keep);
    unary.put("atan", NDArray::atan);
    unary.put(
        "close",
        x -> {
          x.close();
          return x;
        });
    unary.forEach((name, function) -> all.put(name, (x, unused) -> function.apply(x)));
    return all;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyProgramGivesWhatPyTorchGives(boolean wide) {
    int[] onHeap = {0};
    for (long seed = 0; seed < 400; seed++) {
      long own = seed;
      ArrayScope.run(
          () -> {
            Program program = new Program(own * 7919, wide);
            for (int step = 0; step < 7; step++) {
              program.step();
            }
            onHeap[0] += (int) program.ours.stream().filter(HeapArrayTest::isOnHeap).count();
            IntStream.range(0, program.ours.size()).forEach(program::compare);
          });
    }
    assertThat(onHeap[0]).isGreaterThan(100);
    assertThat(manager.getManagedArrays()).isEmpty();
  }

  /** Each step takes any two earlier results. A row's sum must not depend on its tile's others. */
  @ParameterizedTest
  @EnumSource(names = {"FLOAT32", "FLOAT64"})
  void aFormulaSummedOverLongRowsGivesWhatPyTorchGives(DataType type) {
    List<BinaryOperator<NDArray>> steps =
        List.of(
            NDArray::add,
            NDArray::sub,
            NDArray::mul,
            NDArray::maximum,
            NDArray::minimum,
            (a, b) -> a.div(b.pow(2).add(1)),
            (a, b) -> a.abs().sqrt().maximum(0.5),
            (a, b) -> type == DataType.FLOAT32 ? a.mul(3).cos() : a.div(3),
            (a, b) -> type == DataType.FLOAT32 ? a.sin() : a.neg());
    Random random = new Random(1);
    for (int program = 0; program < 100; program++) {
      int cols = 65 + program * (program % 5 == 0 ? 31 : 1);
      HostMatrix values = Backend.host().gaussian(program, 37, cols).toHost().toType(type);
      int[] picks = random.ints(8, 0, 1000).toArray();
      UnaryOperator<NDArray> formula =
          x -> {
            List<NDArray> made = new ArrayList<>(List.of(x));
            for (int i = 0; i < picks.length; i += 2) {
              NDArray other = made.get(picks[i + 1] % made.size());
              made.add(steps.get(picks[i] % steps.size()).apply(made.get(i / 2), other));
            }
            return made.get(made.size() - 1).sum(new int[] {1});
          };
      ArrayScope.run(
          () -> {
            Shape shape = new Shape(values.rows(), values.cols());
            NDArray found = formula.apply(new Staging(arena).argument(values, shape, 1000));
            NDArray last =
                formula.apply(
                    new Staging(arena)
                        .argument(values.rowRange(36, 37), new Shape(1, values.cols()), 1000));
            double[] expected =
                Shapes.flatten(formula.apply(values.toArray(manager, Device.cpu(), shape)));
            double scale =
                Arrays.stream(expected).map(Math::abs).max().orElseThrow() + values.cols();
            assertThat(isOnHeap(found)).isTrue();
            assertThat(Shapes.flatten(found))
                .containsExactly(
                    expected, within(scale * (type == DataType.FLOAT32 ? 2e-6 : 1e-14)))
                .endsWith(Shapes.flatten(last));
          });
    }
  }

  private static boolean isOnHeap(NDArray array) {
    return array instanceof HeapArray heap && heap.content() != null;
  }

  @Test
  void aKeptArrayOutlivesTheCallAndAnyOtherSaysThatItIsFreed() {
    List<NDArray> seen = new ArrayList<>();
    Problem problem =
        Problem.minimize(
                x -> {
                  seen.addAll(List.of(x.mul(2), Reclaimer.keep(x.get("1:")), x.square().sum()));
                  assertThat(seen).allMatch(HeapArrayTest::isOnHeap);
                  return seen.get(2);
                })
            .solutionLength(2)
            .build();
    problem.evaluate(problem.batchOf(new double[] {3, 4}));
    assertThatIllegalStateException().isThrownBy(seen.get(0)::sum).withMessage(ArrayScope.FREED);
    assertThat(seen.get(1).addi(1).toDoubleArray()).containsExactly(5);
    assertThat(seen.get(2).getDouble()).isEqualTo(25);
  }

  @Test
  void aGradientFlowsThroughACapturedArray() {
    ArrayScope.run(
        () -> {
          NDArray weights = manager.create(new double[] {1, 1});
          weights.setRequiresGradient(true);
          NDArray x =
              new Staging(arena)
                  .argument(HostMatrix.wrap(1, 2, new double[] {3, 4}), new Shape(2), 1);
          try (GradientCollector collector = manager.getEngine().newGradientCollector()) {
            collector.backward(x.square().mul(weights).sum());
          }
          assertThat(weights.getGradient().toDoubleArray()).containsExactly(9, 16);
        });
  }

  /** A worker's share of these batches would be small enough for the heap. */
  @ParameterizedTest
  @ValueSource(ints = {30, 100})
  void theBitsDoNotDependOnTheWorkers(int length) {
    Fitness function = Fitness.vectorized(x -> x.cos().sum(new int[] {1}));
    List<double[]> evals = new ArrayList<>();
    for (int workers : new int[] {1, 3}) {
      Problem problem =
          Problem.minimize(function).solutionLength(length).workers(workers).seed(1).build();
      SolutionBatch batch = problem.generateBatch(200);
      problem.evaluate(batch);
      evals.add(batch.evals().toDoubleArray());
    }
    assertThat(evals.get(1)).isEqualTo(evals.get(0));
  }
}
