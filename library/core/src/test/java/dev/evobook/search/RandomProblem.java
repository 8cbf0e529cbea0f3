package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.types.DataType;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.OnFailure;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import dev.evobook.solution.Solution;
import dev.evobook.variable.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * A bowl with awkward bounds, kinds of variable, constraints and failures, which notes its calls.
 */
final class RandomProblem {
  final int budget;

  private final int seed;
  private final boolean onArrays;
  private final List<Variable> variables = new ArrayList<>();
  private final List<double[]> calls = Collections.synchronizedList(new ArrayList<>());
  private final double[] optimum;
  private final double[] scales;
  private final double factor;
  private final DataType type;
  private final Sense sense;
  private final boolean constrained;
  private final boolean fails;
  private final boolean skipsRepeats;
  private final int workers;

  RandomProblem(int seed, boolean onArrays) {
    this.seed = seed;
    this.onArrays = onArrays;
    SplittableRandom random = new SplittableRandom(seed);
    int kinds = seed % 2 == 0 ? 9 : 12;
    for (int i = random.nextInt(1, 5); i > 0; i--) {
      variables.addAll(variable("x" + variables.size(), random.nextInt(kinds), random).parts());
    }
    optimum = new double[variables.size()];
    scales = new double[variables.size()];
    for (int i = 0; i < optimum.length; i++) {
      Variable variable = variables.get(i);
      double width = variable.upper() - variable.lower();
      scales[i] = width > 0 && width < 1e20 ? width : 1;
      double start = Math.abs(variable.lower()) < 1e20 ? variable.lower() : 0;
      optimum[i] = start + scales[i] * random.nextDouble(-0.2, 1.2);
    }
    sense = random.nextBoolean() ? Sense.MIN : Sense.MAX;
    factor = (sense == Sense.MIN ? 1 : -1) * Math.pow(10, random.nextInt(-12, 13));
    type = random.nextInt(3) == 0 ? DataType.FLOAT32 : DataType.FLOAT64;
    constrained = random.nextInt(3) == 0;
    fails = random.nextInt(3) == 0;
    skipsRepeats = random.nextInt(3) == 0;
    workers = random.nextInt(5) == 0 ? 2 : 1;
    budget = random.nextInt(1, 160);
  }

  /** The factor times the squared distance from the optimum, in units of the scales. */
  static Fitness bowl(
      double[] optimum,
      double[] scales,
      double factor,
      boolean onArrays,
      Consumer<double[]> watcher) {
    if (onArrays) {
      return x -> {
        watcher.accept(x.toType(DataType.FLOAT64, true).toDoubleArray());
        return x.sub(x.getManager().create(optimum))
            .div(x.getManager().create(scales))
            .square()
            .sum()
            .mul(factor);
      };
    }
    return Fitness.plain(
        x -> {
          watcher.accept(x.clone());
          return factor * squaredDistance(x, optimum, scales);
        });
  }

  Problem build(BiFunction<Sense, Fitness, ProblemBuilder> start) {
    Consumer<double[]> watcher =
        x -> {
          calls.add(x);
          if (failsAt(x)) {
            throw new ArithmeticException("no convergence");
          }
        };
    ProblemBuilder builder =
        start
            .apply(sense, bowl(optimum, scales, factor, onArrays, watcher))
            .variables(variables.toArray(Variable[]::new))
            .dataType(type)
            .workers(workers)
            .seed(seed);
    if (fails) {
      builder.onFailure(OnFailure.SCORE_WORST);
    }
    if (skipsRepeats) {
      builder.skipRepeats();
    }
    if (constrained) {
      builder.constraint("away", bowl(optimum, scales, 1, onArrays, x -> {}), ">=", 0.1);
    }
    return builder.build();
  }

  /** Not every searcher takes whole numbers, and there may be nothing to search. */
  boolean mayBeRefused() {
    return variables.stream().anyMatch(variable -> variable.step() > 0)
        || variables.stream().allMatch(variable -> variable.lower() == variable.upper());
  }

  void assertTrueOf(Searcher searcher) {
    String what = toString();
    calls.forEach(x -> assertThat(allows(x)).as(Arrays.toString(x) + " in " + what).isTrue());
    assertThat(searcher.status().number("evaluations")).as(what).isEqualTo(calls.size());
    assertThat(searcher.evaluations().size()).as(what).isEqualTo(calls.size());
    assertThat(calls.size()).as(what).isBetween(1, budget);
    if (skipsRepeats) {
      assertThat(calls.stream().map(Arrays::toString)).as(what).doesNotHaveDuplicates();
    }
    Solution best = searcher.best(0);
    double[] x = best.toDoubleArray();
    assertThat(calls).as(what).contains(x);
    assertThat(best.isFeasible()).as(what).isEqualTo(violation(x) == 0);
    double rounding = type == DataType.FLOAT32 ? 1e-6 : 1e-12;
    if (failsAt(x)) {
      assertThat(best.eval(0)).as(what).isNaN();
    } else {
      double fresh = factor * distance(x);
      assertThat(best.eval(0))
          .as(what)
          .isCloseTo(fresh, within(rounding * Math.abs(fresh) + 1e-37));
    }
    for (double[] seen : calls) {
      if (!failsAt(seen)) {
        assertThat(failsAt(x) && violation(seen) == 0).as(what).isFalse();
        assertThat(violation(x)).as(what).isLessThanOrEqualTo(violation(seen) + rounding);
      }
      if (!failsAt(seen) && violation(seen) == 0) {
        assertThat(distance(x)).as(what).isLessThanOrEqualTo(distance(seen) * (1 + rounding));
      }
    }
  }

  @Override
  public String toString() {
    return "problem %d: %s, %s, factor %s, budget %d%s%s%s"
        .formatted(
            seed,
            variables,
            type.name(),
            factor,
            budget,
            constrained ? ", constrained" : "",
            fails ? ", failing" : "",
            skipsRepeats ? ", no repeats" : "");
  }

  private static Variable variable(String name, int kind, SplittableRandom random) {
    double low = random.nextDouble(-5, 5);
    return switch (kind) {
      case 0 -> Variable.real(name, low, low + 4);
      case 1 -> Variable.real(name, low, low);
      case 2 -> Variable.real(name, low, Double.POSITIVE_INFINITY);
      case 3 -> Variable.real(name, low * 1e-12, (low + 1) * 1e-12);
      case 4 -> Variable.real(name, -1e15, 1e15);
      case 5 -> Variable.real(name, 1e6 + low, 1e6 + low + 3);
      case 6 -> Variable.real(name, 0, Double.MAX_VALUE);
      case 7 -> Variable.log(name, 1e-6, 10 + low);
      case 8 -> Variable.shares(name, name + "b", name + "c");
      case 9 -> Variable.integer(name, low, low + 6);
      case 10 -> Variable.stepped(name, 0.001, 0.01, 0.0005);
      default -> Variable.choice(name, "a", "b", "c");
    };
  }

  private boolean allows(double[] x) {
    double rounding = type == DataType.FLOAT32 ? 1e-5 : 1e-12;
    for (int i = 0; i < x.length; i++) {
      Variable variable = variables.get(i);
      // FLOAT32 may hold no number in the range, or none of a step.
      boolean nearest =
          type == DataType.FLOAT32
              && (variable.lower() == variable.upper() || variable.kind() == Variable.Kind.STEPPED)
              && x[i] >= (float) variable.lower()
              && x[i] <= (float) variable.upper();
      double steps =
          variable.kind() == Variable.Kind.STEPPED
              ? (x[i] - variable.lower()) / variable.step()
              : variable.step() * x[i];
      boolean firstShare = variable.group().indexOf(variable.name()) == 0;
      if (!(nearest || (x[i] >= variable.lower() && x[i] <= variable.upper()))
          || !(Math.abs(steps - Math.rint(steps)) <= rounding)
          || (firstShare && Math.abs(x[i] + x[i + 1] + x[i + 2] - 1) > rounding)) {
        return false;
      }
    }
    return true;
  }

  private boolean failsAt(double[] x) {
    return fails && new SplittableRandom(Arrays.hashCode(x)).nextInt(4) == 0;
  }

  private double violation(double[] x) {
    return constrained ? Math.max(0, 0.1 - distance(x)) : 0;
  }

  private double distance(double[] x) {
    return squaredDistance(x, optimum, scales);
  }

  private static double squaredDistance(double[] x, double[] optimum, double[] scales) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += Math.pow((x[i] - optimum[i]) / scales[i], 2);
    }
    return sum;
  }
}
