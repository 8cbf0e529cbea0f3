package dev.evobook.internal.problem;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.SampleRecipe;
import java.io.Serializable;

/**
 * A smooth map of all space onto the hard bounds. Away from the bounds it changes nothing; within a
 * margin of one it bends into a parabola, beyond which it mirrors. An optimum on a bound thus
 * becomes an ordinary smooth minimum, where clipping would leave a plateau beside a kink.
 */
@SuppressWarnings("serial") // It travels as a step of a recipe, whose matrices are written for it.
public final class BoxMap implements Serializable {
  private final transient Domain domain;
  private final Matrix lower;
  private final Matrix upper;
  private final Matrix margin;
  private final Matrix bend;
  private final Matrix middle;
  private final Matrix period;
  private final Matrix frequency;
  private final Matrix widestScales;

  /** The mean of a Gaussian, and its deviations, which are negative where it is mirrored. */
  public record Gaussian(Matrix mean, Matrix scales) {}

  public BoxMap(Domain domain, Matrix firstStdev) {
    this.domain = domain;
    Backend backend = domain.backend();
    Matrix zero = backend.row(0);
    lower = backend.row(domain.lower()).retain();
    upper = backend.row(domain.upper()).retain();
    Matrix width = upper.sub(lower);
    margin = width.div(20).min(firstStdev).retain();
    bend = margin.select(backend.row(0.25).div(margin), zero).retain();
    Matrix repeats = width.less(1e300).mul(zero.less(width));
    middle = repeats.select(lower.add(width.div(2)), zero).retain();
    period = repeats.select(width.add(margin.mul(2)).mul(2), zero).retain();
    frequency = repeats.select(backend.row(1).div(period), zero).retain();
    widestScales = repeats.select(width.div(3), backend.row(Double.MAX_VALUE)).retain();
  }

  /** The points inside the bounds for which the rows stand. */
  public Matrix inward(Matrix rows) {
    return domain.clip(SampleRecipe.follow(rows, this::bent));
  }

  private Matrix bent(Matrix rows) {
    Matrix x = mirrored(firstPeriod(rows));
    Matrix below = lower.add(margin).sub(x).max(0);
    Matrix above = x.sub(upper.sub(margin)).max(0);
    return x.add(below.square().sub(above.square()).mul(bend));
  }

  /** The inverse of {@link #inward}; points outside count as on the bounds. */
  public Matrix outward(Matrix points) {
    Matrix x = domain.clip(points);
    Matrix nearLower = lower.sub(margin).add(x.sub(lower).mul(margin).sqrt().mul(2));
    Matrix nearUpper = upper.add(margin).sub(upper.sub(x).mul(margin).sqrt().mul(2));
    return x.less(lower.add(margin))
        .select(nearLower, upper.sub(margin).less(x).select(nearUpper, x));
  }

  /**
   * Replaces a Gaussian whose mean has passed a mirror by its image, which gives the same
   * solutions. It also narrows one that spans several images, where selection would tell it
   * nothing.
   */
  public Gaussian bringBack(Matrix center, Matrix scales) {
    Matrix shifted = firstPeriod(center);
    Matrix mean = mirrored(shifted);
    Matrix signs = mean.equalTo(shifted).mul(2).sub(1);
    return new Gaussian(mean, scales.mul(signs).min(widestScales).max(widestScales.mul(-1)));
  }

  private Matrix firstPeriod(Matrix rows) {
    return rows.sub(rows.sub(middle).mul(frequency).round().mul(period));
  }

  private Matrix mirrored(Matrix rows) {
    Matrix raised = rows.max(lower.sub(margin).mul(2).sub(rows));
    return raised.min(upper.add(margin).mul(2).sub(raised));
  }
}
