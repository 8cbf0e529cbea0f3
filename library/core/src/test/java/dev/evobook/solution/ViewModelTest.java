package dev.evobook.solution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.index.NDIndex;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.testing.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random edits through views of views, against the same edits on two Java arrays. */
class ViewModelTest {
  private static final int SIZE = 8;

  private record View(SolutionBatch batch, List<Integer> rows) {}

  @Property(tries = 60, seed = "1")
  void everyWriteReachesTheParent(@ForAll long seed, @ForAll Route route, @ForAll boolean single) {
    Random random = new Random(seed);
    Problem problem =
        route.build(
            Problem.minimize(Fitness.plain(x -> x[0]))
                .solutionLength(2)
                .dataType(single ? DataType.FLOAT32 : DataType.FLOAT64)
                .seed(seed));
    SolutionBatch parent = problem.generateBatch(SIZE);
    double[][] values = parent.toDoubleArray();
    double[] evals = new double[SIZE];
    Arrays.fill(evals, Double.NaN);
    List<View> views =
        new ArrayList<>(List.of(new View(parent, IntStream.range(0, SIZE).boxed().toList())));
    for (int turn = 1; turn <= 25; turn++) {
      View view = views.get(random.nextInt(views.size()));
      int size = view.rows().size();
      int one = random.nextInt(size);
      int row = view.rows().get(one);
      double mark = turn;
      switch (random.nextInt(9)) {
        case 0 -> {
          int step = 1 + random.nextInt(3);
          views.add(
              new View(
                  view.batch().slice(one - size, size, step),
                  IntStream.iterate(one, i -> i < size, i -> i + step)
                      .mapToObj(view.rows()::get)
                      .toList()));
        }
        case 1 -> {
          int[] picked = Arrays.copyOf(new Rng(random.nextLong()).permutation(size), one + 1);
          views.add(
              new View(
                  view.batch().select(picked),
                  Arrays.stream(picked).mapToObj(view.rows()::get).toList()));
        }
        case 2 -> {
          view.batch().setValues(problem.manager().full(new Shape(size, 2), turn));
          view.rows()
              .forEach(
                  r -> {
                    Arrays.fill(values[r], mark);
                    evals[r] = Double.NaN;
                  });
        }
        case 3 -> {
          view.batch().setEvals(view.rows().stream().mapToDouble(r -> mark + r).toArray());
          view.rows().forEach(r -> evals[r] = mark + r);
        }
        case 4 -> {
          view.batch().accessValues(true).set(new NDIndex(one, 1), mark);
          values[row][1] = mark;
        }
        case 5 -> {
          view.batch().accessValues().muli(2);
          view.rows()
              .forEach(
                  r -> {
                    Arrays.setAll(values[r], i -> 2 * values[r][i]);
                    evals[r] = Double.NaN;
                  });
        }
        case 6 -> {
          view.batch().accessEvals().set(new NDIndex(one, 0), mark);
          evals[row] = mark;
        }
        case 7 -> {
          view.batch().get(one).setValues(mark, -mark);
          values[row] = new double[] {mark, -mark};
          evals[row] = Double.NaN;
        }
        default -> {
          view.batch().values().muli(0);
          view.batch().evals().muli(0);
          view.batch().copy().accessValues().muli(0);
        }
      }
      View checked = views.get(random.nextInt(views.size()));
      assertThat(checked.batch().toDoubleArray())
          .isDeepEqualTo(checked.rows().stream().map(r -> values[r]).toArray(double[][]::new));
      assertThat(Shapes.flatten(parent.evals())).containsExactly(evals, within(0.0));
    }
  }
}
