package dev.evobook.internal.cma;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The probabilities from which CMA-ES draws each choice, beside its Gaussian (Hamano and others,
 * "CatCMA with Margin", 2025). They follow the natural gradient, which points at the parents'
 * frequencies, and none falls below a margin. The learning rate is fixed here, and adapts there.
 *
 * <p>A choice keeps its column in the Gaussian, but what is drawn there is not used.
 */
final class ChoiceOdds implements Stateful {
  private final Domain domain;
  private final int[] choices;
  private final double[][] odds;

  /**
   * Even odds, but for the choices of {@code start} that are all {@code favoured} or were declared
   * as starts.
   */
  ChoiceOdds(Domain domain, Matrix start, boolean favoured) {
    this.domain = domain;
    choices = domain.choiceMask().nonzero().toInts();
    odds = new double[choices.length][];
    double[] upper = domain.upper();
    for (int c = 0; c < choices.length; c++) {
      odds[c] = new double[(int) upper[choices[c]] + 1];
      Arrays.fill(odds[c], 1.0 / odds[c].length);
    }
    favour(favoured ? domain.choiceMask() : domain.start().isNumber(), start);
  }

  /** Where the row {@code which} is not 0, gives half of the draws to the choice of that point. */
  void favour(Matrix which, Matrix point) {
    for (int c = 0; c < choices.length; c++) {
      if (which.at(choices[c]) != 0) {
        double[] q = odds[c];
        int chosen = (int) Math.rint(point.at(choices[c]));
        Arrays.setAll(q, option -> (q[option] + (option == chosen ? 1 : 0)) / 2);
      }
    }
  }

  /** The rows with their choices drawn. */
  Matrix draw(Matrix rows, Rng rng) {
    if (choices.length == 0) {
      return rows;
    }
    double[] values = rows.toDoubles();
    for (int row = 0; row < rows.rows(); row++) {
      for (int c = 0; c < choices.length; c++) {
        int drawn = 0;
        double left = rng.nextDouble();
        while (drawn + 1 < odds[c].length && (left -= odds[c][drawn]) >= 0) {
          drawn++;
        }
        values[row * rows.cols() + choices[c]] = drawn;
      }
    }
    return domain.backend().of(rows.rows(), rows.cols(), values);
  }

  /**
   * Learns from the evaluated rows, and shows the result in the choices' columns of the Gaussian.
   */
  void learn(EvaluatedRows solutions, Matrix order, Cma cma) {
    if (choices.length == 0) {
      return;
    }
    HostMatrix ranked = domain.repair(solutions.values()).takeRows(order).toHost();
    Matrix weights = cma.parentWeights().toHost();
    double parents = 1 / weights.square().sum();
    int freedom = Arrays.stream(odds).mapToInt(options -> options.length - 1).sum();
    double rate = Math.min(0.5, 0.2 * Math.sqrt(parents / freedom));
    double margin = IntegerMargin.leastChance(domain);
    double[] means = cma.mean().toDoubles();
    double[] scales = cma.scales().toDoubles();
    for (int c = 0; c < choices.length; c++) {
      double[] q = odds[c];
      Arrays.setAll(q, option -> (1 - rate) * q[option]);
      for (int place = 0; place < ranked.rows(); place++) {
        q[(int) ranked.get(place, choices[c])] += rate * weights.at(place);
      }
      raiseTo(margin / Math.max(1, q.length - 1), q);
      int likeliest = IntStream.range(0, q.length).reduce(0, (a, b) -> q[b] > q[a] ? b : a);
      means[choices[c]] = likeliest;
      scales[choices[c]] = Math.max(margin, 1 - q[likeliest]);
    }
    cma.setMean(domain.backend().row(means));
    cma.setScales(domain.backend().row(scales));
  }

  /**
   * What lifts the unlikely options comes from the others, in proportion to what they can spare.
   */
  private static void raiseTo(double least, double[] q) {
    Arrays.setAll(q, option -> Math.max(0, q[option] - least));
    double share = (1 - least * q.length) / Arrays.stream(q).sum();
    Arrays.setAll(q, option -> least + share * q[option]);
  }

  @Override
  public void visit(State state) {
    Arrays.setAll(odds, c -> state.numbers(Integer.toString(c), odds[c]));
  }
}
