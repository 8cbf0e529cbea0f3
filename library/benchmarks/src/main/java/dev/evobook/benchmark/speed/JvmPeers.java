package dev.evobook.benchmark.speed;

import dev.evobook.benchmark.speed.Rounds.Round;
import dev.evobook.function.TestFunctions;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.random.Well19937c;
import org.moeaframework.algorithm.NSGAII;
import org.moeaframework.core.PRNG;
import org.moeaframework.core.Solution;
import org.moeaframework.core.operator.CompoundVariation;
import org.moeaframework.core.operator.real.PM;
import org.moeaframework.core.operator.real.SBX;
import org.moeaframework.problem.ZDT.ZDT1;

/** Times Hipparchus' CMA-ES or MOEA Framework's NSGA-II, whichever the workload asks for. */
public final class JvmPeers {
  private JvmPeers() {}

  /** The arguments are a {@link Workload}'s words, the seconds of warm-up, and those to time. */
  public static void main(String[] arguments) {
    System.out.println(
        measure(arguments[0], Double.parseDouble(arguments[1]), Double.parseDouble(arguments[2])));
  }

  static String measure(String words, double warmUp, double timed) {
    Workload work = Workload.parse(words);
    IntFunction<Round> prepare =
        seed -> work.searcher().equals("cma") ? new Hipparchus(work, seed) : new Moea(work, seed);
    return Rounds.measure(prepare, work.steps(), warmUp, timed);
  }

  /** It owns its loop, so a round cannot end early, and includes setting up. */
  private static final class Hipparchus implements Round {
    private final Workload work;
    private final CMAESOptimizer optimizer;
    private double best;

    Hipparchus(Workload work, int seed) {
      this.work = work;
      optimizer =
          new CMAESOptimizer(work.steps(), 0, true, 0, 0, new Well19937c(seed), false, null);
    }

    @Override
    public void run(BooleanSupplier late) {
      best =
          optimizer
              .optimize(
                  MaxEval.unlimited(),
                  new ObjectiveFunction(TestFunctions::rosenbrock),
                  GoalType.MINIMIZE,
                  new InitialGuess(filled(Workload.CENTER)),
                  SimpleBounds.unbounded(work.length()),
                  new CMAESOptimizer.Sigma(filled(Workload.DEVIATION)),
                  new CMAESOptimizer.PopulationSize(work.popsize()))
              .getValue();
      if (optimizer.getEvaluations() < work.steps() * work.popsize()) {
        throw new IllegalStateException("The round ended early.");
      }
    }

    @Override
    public double fitness() {
      return best;
    }

    private double[] filled(double value) {
      double[] values = new double[work.length()];
      Arrays.fill(values, value);
      return values;
    }
  }

  private static final class Moea implements Round {
    private final int steps;
    private final NSGAII algorithm;

    Moea(Workload work, int seed) {
      PRNG.setSeed(seed);
      steps = work.steps();
      algorithm = new NSGAII(new ZDT1(work.length()));
      algorithm.setInitialPopulationSize(work.popsize());
      algorithm.setVariation(
          new CompoundVariation(new SBX(0.9, 15), new PM(1.0 / work.length(), 20)));
      algorithm.step();
    }

    @Override
    public void run(BooleanSupplier late) {
      for (int step = 0; step < steps && !late.getAsBoolean(); step++) {
        algorithm.step();
      }
    }

    @Override
    public double fitness() {
      double least = Double.POSITIVE_INFINITY;
      for (Solution solution : algorithm.getPopulation()) {
        least = Math.min(least, solution.getObjective(0) + solution.getObjective(1));
      }
      return least;
    }
  }
}
