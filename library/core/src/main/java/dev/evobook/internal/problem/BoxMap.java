package dev.evobook.internal.problem;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.SampleRecipe;
import java.io.Serializable;

/**
 * A smooth map of all space onto the hard bounds. Away from the bounds it changes nothing; within a
 * margin of one it bends into a parabola, beyond which it mirrors. An optimum on a bound thus
 * becomes an ordinary smooth minimum, where clipping would leave a plateau beside a kink. Whole
 * numbers are only clipped, since rounding makes plateaus of them anyway.
 */
@SuppressWarnings("serial") // It travels as a step of a recipe, whose matrices are written for it.
public final class BoxMap implements Serializable {
  /** A margin this many times wider than the deviation is due to be narrowed. */
  private static final double TOO_WIDE = 1e6;

  private final transient Domain domain;
  private final Matrix lower;
  private final Matrix upper;
  private final Matrix margin;
  private final Matrix bend;
  private final Matrix middle;
  private final Matrix period;
  private final Matrix frequency;
  private final Matrix widestScales;

  /**
   * The mean of a Gaussian, its deviations, which are negative where it is mirrored, and the map
   * through which its samples pass.
   */
  public record Gaussian(Matrix mean, Matrix scales, BoxMap box) {}

  /** The margins are a twentieth of the bounds' width, or {@code widestMargin} if that is less. */
  public BoxMap(Domain domain, Matrix widestMargin) {
    this.domain = domain;
    Backend backend = domain.backend();
    Matrix zero = backend.row(0);
    Matrix real = domain.wholeMask().not();
    lower = real.select(backend.row(domain.lower()), Double.NEGATIVE_INFINITY).retain();
    upper = real.select(backend.row(domain.upper()), Double.POSITIVE_INFINITY).retain();
    Matrix width = upper.sub(lower);
    margin = width.div(20).min(widestMargin).retain();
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

  /** The parabolas are measured from their bounds, so that points near these keep their digits. */
  private Matrix bent(Matrix rows) {
    Matrix x = mirrored(firstPeriod(rows));
    Matrix above = x.sub(lower.sub(margin));
    Matrix below = upper.add(margin).sub(x);
    return bySide(x, lower.add(above.mul(bend).mul(above)), upper.sub(below.mul(bend).mul(below)));
  }

  /** The inverse of {@link #inward}; points outside count as on the bounds. */
  public Matrix outward(Matrix points) {
    Matrix x = domain.clip(points);
    Matrix stretch = margin.sqrt().mul(2);
    return bySide(
        x,
        lower.sub(margin).add(x.sub(lower).sqrt().mul(stretch)),
        upper.add(margin).sub(upper.sub(x).sqrt().mul(stretch)));
  }

  private Matrix bySide(Matrix x, Matrix nearLower, Matrix nearUpper) {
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
    return refined(mean, scales.mul(signs).min(widestScales).max(widestScales.mul(-1)));
  }

  /**
   * In a vast box, a mean inside the margin is far larger than the point that it stands for, and
   * would run out of digits first. So the margin follows a shrinking Gaussian down, and the
   * deviations change as the map's slope does, which leaves the solutions the same.
   */
  private Gaussian refined(Matrix mean, Matrix scales) {
    Matrix small = scales.abs().mul(TOO_WIDE).less(margin);
    if (small.largest() == 0) {
      return new Gaussian(mean, scales, this);
    }
    Matrix point = bent(mean);
    Matrix room = point.sub(lower).min(upper.sub(point));
    Matrix finer = margin.div(1000).max(point.abs()).max(1 / domain.limit());
    Matrix due = small.mul(room.less(margin)).mul(finer.mul(100).less(margin));
    if (due.largest() == 0) {
      return new Gaussian(mean, scales, this);
    }
    BoxMap next = new BoxMap(domain, due.select(finer, margin));
    Matrix slopes = due.select(room.max(finer).div(margin).sqrt(), 1);
    return new Gaussian(due.select(next.outward(point), mean), scales.mul(slopes), next);
  }

  private Matrix firstPeriod(Matrix rows) {
    return rows.sub(rows.sub(middle).mul(frequency).round().mul(period));
  }

  private Matrix mirrored(Matrix rows) {
    Matrix raised = rows.max(lower.sub(margin).mul(2).sub(rows));
    return raised.min(upper.add(margin).mul(2).sub(raised));
  }

  /** Passes the margins through a checkpoint. One that has none leaves them as they are. */
  public BoxMap visit(State state) {
    Matrix saved = state.optionalMatrix("box_margin", margin);
    return state.isRestoring() && saved != null ? new BoxMap(domain, saved) : this;
  }
}
