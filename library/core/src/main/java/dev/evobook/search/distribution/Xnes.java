package dev.evobook.search.distribution;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.history.Tensor;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.SampleRecipe;
import dev.evobook.internal.problem.BoxMap;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Generation;
import dev.evobook.internal.search.Recipe;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Exponential natural evolution strategies (Glasmachers, Schaul, Yi, Wierstra and Schmidhuber,
 * 2010): a Gaussian with a full covariance that follows the natural gradient. A step costs time in
 * proportion to the cube of the length, so it suits up to about a hundred variables.
 *
 * <pre>{@code
 * var searcher = Xnes.on(TestFunctions.sphere(5).seed(1).build())
 *     .stdevInit(1).build();
 * searcher.run(20);
 * }</pre>
 */
public final class Xnes extends Searcher {
  private static final String NAME = "XNES";

  private Xnes(Recipe recipe) {
    super(recipe);
  }

  /**
   * Starts the options of a searcher on the problem.
   *
   * @throws IllegalArgumentException unless the problem has one objective and real variables
   */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** The options of {@link Xnes}. */
  public static final class Builder extends NesBuilder<Builder> {
    private Builder(Problem problem) {
      super(NAME, problem);
    }

    @Override
    public Xnes build() {
      requireRoomForCovariance("Snes");
      return new Xnes(recipe(NAME, Update::new));
    }
  }

  /**
   * A sample is center + stdev * (s A) for standard noise s; the columns of A have length 1. With
   * bounds it passes through a {@link BoxMap}: on the plateau that clipping leaves outside them, A
   * would grow without end.
   */
  private static final class Update extends NaturalGradient {

    private Matrix shape;
    private @Nullable Matrix noise;
    private @Nullable BoxMap box;

    Update(Builder options, Rng rng) {
      super(options, rng, usualRate(options.searchSpace().length()));
      shape = domain.backend().identity(domain.length());
      box = domain.isBounded() ? new BoxMap(domain, stdev) : null;
    }

    /** The paper's rule; for one variable it exceeds 1, and the deviation collapses by chance. */
    private static double usualRate(int length) {
      return Math.min(1, 0.6 * (3 + Math.log(length)) / (length * Math.sqrt(length)));
    }

    @Override
    public Matrix propose(Rng rng) {
      noise = domain.backend().gaussian(rng.nextLong(), popsize, domain.length());
      return samples(noise);
    }

    private Matrix samples(Matrix standard) {
      Matrix rows =
          SampleRecipe.affine(SampleRecipe.product(standard, shape), stdev, outward(center));
      return box == null ? rows : box.inward(rows);
    }

    private Matrix outward(Matrix points) {
      return box == null ? points : box.outward(points);
    }

    @Override
    public void learn(Generation generation, Rng rng) {
      Matrix weights = utilities(generation);
      Matrix s = Objects.requireNonNull(noise);
      if (generation.edited()) {
        Matrix told = generation.differsFrom(samples(s)).select(noiseOf(generation.samples()), s);
        EditedNoise edited = EditedNoise.of(told, weights);
        s = edited.noise();
        weights = edited.weights();
      }
      Matrix utilities = weights.transpose();
      Matrix step = utilities.matmul(s).matmul(shape).mul(stdev).mul(centerLearningRate);
      // A becomes expm(rate / 2 * sum of u (s' s - I)) A, where the I drops out as the u sum to 0.
      Matrix.Eigen gradient = s.transpose().mul(utilities).matmul(s).eigen();
      Matrix exponents = gradient.values().mul(stdevLearningRate / 2);
      Matrix stretch = gradient.vectors().mul(exponents.max(-100).min(100).exp());
      Matrix stretched = stretch.matmul(gradient.vectors().transpose()).matmul(shape);
      Matrix growth = stretched.square().columnSums().sqrt();
      shape = stretched.div(growth);
      noise = null;
      if (box == null) {
        moveTo(center.add(step), stdev.mul(growth));
        return;
      }
      BoxMap.Gaussian image = box.bringBack(box.outward(center).add(step), stdev.mul(growth));
      box = image.box();
      shape = image.scales().less(0).select(shape.mul(-1), shape);
      moveTo(box.inward(image.mean()), image.scales().abs());
    }

    /** The noise that would have given these points: with y = s A, it is y (A' A)^-1 A'. */
    private Matrix noiseOf(Matrix points) {
      Matrix.Eigen square = shape.transpose().matmul(shape).eigen();
      Matrix y = standardized(outward(points), outward(center));
      return y.matmul(square.vectors())
          .div(square.values().max(1e-15))
          .matmul(shape.matmul(square.vectors()).transpose());
    }

    @Override
    public void describeSource(StatusEntries status) {
      super.describeSource(status);
      Matrix factor = shape.mul(stdev).retain();
      status.array(
          "covariance",
          Tensor.lazy(() -> factor.transpose().matmul(factor), domain.length(), domain.length()));
    }

    @Override
    public void visit(State state) {
      super.visit(state);
      shape = state.matrix("shape", shape);
      noise = state.optionalMatrix("noise", noise);
      box = box == null ? null : box.visit(state);
    }
  }
}
