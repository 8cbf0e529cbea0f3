package dev.evobook.internal.local;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The slopes of all outputs at a point, from one batch of finite differences. A variable whose
 * evaluation fails is tried on its other side in a second batch, and then counts as level.
 */
final class Differences implements Stateful {
  /** A descent takes the next kind when it gets no further with one. */
  enum Kind {
    /** One evaluation for each variable. */
    FORWARD,
    /** Two for each variable, which curvature does not mislead. */
    CENTRAL,
    /** Two far apart, for outputs that are rounded or carry a solver's noise. */
    WIDE,
    /** Two at the spacings that {@link #setSpacings} has given. */
    GIVEN
  }

  private final DescentSpace space;

  /**
   * The spacings that the caller finds best. A descent uses them where they are below the usual.
   */
  private double[] preferred;

  private Kind kind = Kind.FORWARD;

  /** The entries of a step that are still to be measured. */
  private int[] open = new int[0];

  private boolean again;
  private double[][] slopes = new double[0][];

  Differences(DescentSpace space) {
    this.space = space;
    preferred = space.width.clone();
  }

  /** Sets the spacings as the entries of a step. */
  void setSpacings(double[] step) {
    for (int j = 0; j < step.length; j++) {
      preferred[space.moving[j]] = step[j] * space.width[space.moving[j]];
    }
  }

  Kind kind() {
    return kind;
  }

  void begin(Point at, Kind kind) {
    this.kind = kind;
    open = new int[space.moving.length];
    Arrays.setAll(open, j -> j);
    again = false;
    slopes = new double[at.outputs.length][open.length];
  }

  boolean isComplete() {
    return open.length == 0;
  }

  /** A row for each output, with its slope along each entry of a step. */
  double[][] slopes() {
    return slopes;
  }

  /** The longest entry of a step from x, in units of the differences' spacing. */
  double spacings(double[] x, double[] step) {
    double longest = 0;
    for (int j = 0; j < step.length; j++) {
      int i = space.moving[j];
      longest = Math.max(longest, Math.abs(step[j]) * space.width[i] / spacing(x, i));
    }
    return longest;
  }

  private double spacing(double[] x, int i) {
    double size = space.size(x, i);
    double scale = space.scale(x, i);
    double usual = Math.sqrt(space.epsilon) * scale;
    double fine = Math.max(usual / 100, Math.min(usual, preferred[i]));
    double wanted =
        switch (kind) {
          case FORWARD -> fine;
          case CENTRAL -> 2 * fine;
          case WIDE -> 1e-2 * scale;
          case GIVEN -> preferred[i];
        };
    double spacing = Math.max(wanted, 8 * space.epsilon * size);
    return Math.min(spacing, (space.upper[i] - space.lower[i]) / 4);
  }

  /** The values at which variable i is evaluated. Beside a bound they all lie on the other side. */
  private double[] values(double[] x, int i) {
    double h = again ? -spacing(x, i) : spacing(x, i);
    h = fits(i, x[i] + h) ? h : -h;
    double first = space.storable(i, x[i] + h);
    return kind == Kind.FORWARD
        ? new double[] {first}
        : new double[] {first, space.storable(i, x[i] + (fits(i, x[i] - h) ? -h : 2 * h))};
  }

  private boolean fits(int i, double value) {
    return value >= space.lower[i] && value <= space.upper[i];
  }

  double[][] batch(Point at) {
    List<double[]> rows = new ArrayList<>();
    for (int j : open) {
      for (double value : values(at.x, space.moving[j])) {
        double[] row = at.x.clone();
        row[space.moving[j]] = value;
        rows.add(row);
      }
    }
    return rows.toArray(double[][]::new);
  }

  void learn(Point at, List<Point> told) {
    int each = told.size() / open.length;
    List<Integer> failed = new ArrayList<>();
    for (int place = 0; place < open.length; place++) {
      if (!measure(at, open[place], told.subList(place * each, (place + 1) * each)) && !again) {
        failed.add(open[place]);
      }
    }
    open = failed.stream().mapToInt(j -> j).toArray();
    again = true;
  }

  /** The slope of the line through the point and one neighbour, or of the parabola through two. */
  private boolean measure(Point at, int j, List<Point> neighbours) {
    int i = space.moving[j];
    double[] values = values(at.x, i);
    double last = 0;
    for (int k = 0; k < values.length; k++) {
      Point neighbour = neighbours.get(k);
      double offset = (values[k] - at.x[i]) / space.width[i];
      if (neighbour.isComparableTo(at) && offset != 0 && offset != last) {
        for (int output = 0; output < slopes.length; output++) {
          double slope = (neighbour.outputs[output] - at.outputs[output]) / offset;
          slopes[output][j] =
              last == 0 ? slope : (offset * slopes[output][j] - last * slope) / (offset - last);
        }
        last = offset;
      }
    }
    return last != 0;
  }

  @Override
  public void visit(State state) {
    preferred = state.numbers("preferred", preferred);
    kind = state.choice("kind", kind);
    open = state.integers("open", open);
    again = state.flag("again", again);
    slopes = Algebra.visit(state, "slopes", slopes);
  }
}
