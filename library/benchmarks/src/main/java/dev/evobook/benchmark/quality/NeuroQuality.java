package dev.evobook.benchmark.quality;

import dev.evobook.neuro.CartPole;
import dev.evobook.neuro.Environment;
import dev.evobook.neuro.Pendulum;
import dev.evobook.neuro.PolicyProblem;
import dev.evobook.search.distribution.Pgpe;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** PGPE on CartPole and Pendulum, on one thread. An argument sets the number of seeds. */
public final class NeuroQuality {
  private static final int FRESH_EPISODES = 100;
  private static final int VALIDATION_EPISODES = 200;
  private static final int STEPS_BETWEEN_CHECKS = 10;
  private static final int STEPS_BEFORE_RESTART = 250;
  private static final int MOST_RESTARTS = 3;

  private NeuroQuality() {}

  /** A search ends once its center reaches {@code enough} on the validation episodes. */
  private record Task(
      String name,
      Environment environment,
      double enough,
      String goal,
      DoublePredicate solved,
      int seconds) {}

  private record Run(double freshReturn, double evaluations, int restarts, double seconds) {}

  public static void main(String[] arguments) {
    int seeds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 15;
    report(new Task("CartPole", new CartPole(), 500, "500", mean -> mean == 500, 10), seeds);
    report(
        new Task("Pendulum", new Pendulum(), -175, "above -200", mean -> mean > -200, 60), seeds);
  }

  private static void report(Task task, int seeds) {
    List<Run> runs = IntStream.rangeClosed(1, seeds).mapToObj(seed -> run(task, seed)).toList();
    double[] returns = runs.stream().mapToDouble(Run::freshReturn).sorted().toArray();
    double[] seconds = runs.stream().mapToDouble(Run::seconds).sorted().toArray();
    Quality.report(
        task.name() + ", mean return of " + FRESH_EPISODES + " fresh episodes",
        String.format(
            Locale.ROOT,
            "%.1f (worst %.1f; %d of %d runs meet it; %d restarted)",
            Quality.median(returns),
            returns[0],
            Arrays.stream(returns).filter(task.solved()).count(),
            seeds,
            runs.stream().filter(run -> run.restarts() > 0).count()),
        task.goal(),
        task.solved().test(Quality.median(returns)));
    Quality.report(
        task.name() + ", seconds",
        String.format(
            Locale.ROOT,
            "%.1f (slowest %.1f), for %,.0f evaluations",
            Quality.median(seconds),
            seconds[seeds - 1],
            Quality.median(runs.stream().mapToDouble(Run::evaluations).sorted().toArray())),
        "under " + task.seconds(),
        Quality.median(seconds) < task.seconds());
  }

  /** The fresh episodes are played once, after the search has ended, and have no say in when. */
  private static Run run(Task task, int seed) {
    long start = System.nanoTime();
    double evaluations = 0;
    for (int restarts = 0; ; restarts++) {
      PolicyProblem problem =
          PolicyProblem.of(task.environment()).episodes(2).seed(seed + 1000L * restarts).build();
      Pgpe pgpe =
          Pgpe.on(problem).popsize(50).centerInit(0).stdevInit(1).stdevLearningRate(0).build();
      boolean enough = false;
      for (int steps = 0; !enough && steps < STEPS_BEFORE_RESTART; steps += STEPS_BETWEEN_CHECKS) {
        pgpe.run(STEPS_BETWEEN_CHECKS);
        enough = problem.meanReturn(pgpe.center(), VALIDATION_EPISODES, -seed) >= task.enough();
      }
      evaluations += pgpe.status().number("evaluations");
      if (enough || restarts == MOST_RESTARTS) {
        double fresh = problem.meanReturn(pgpe.center(), FRESH_EPISODES, seed);
        return new Run(fresh, evaluations, restarts, (System.nanoTime() - start) / 1e9);
      }
    }
  }
}
