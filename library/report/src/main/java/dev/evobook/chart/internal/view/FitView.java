package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Measurements with the curve that was fitted to them, above what the curve leaves unexplained. */
public final class FitView {
  private static final int CURVE_POINTS = 400;

  private FitView() {}

  public static Figure of(double[] x, double[] y, DoubleUnaryOperator curve) {
    if (x.length != y.length || Arrays.stream(x).noneMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "A fit's chart needs as many places as measurements, and at least one, but has "
              + x.length
              + " and "
              + y.length
              + ".");
    }
    var range = Arrays.stream(x).filter(Double::isFinite).summaryStatistics();
    double pitch = (range.getMax() - range.getMin()) / CURVE_POINTS;
    // The measured places join the even ones, since they are dense where the curve is busy.
    double[] places =
        DoubleStream.concat(
                IntStream.range(0, CURVE_POINTS).mapToDouble(i -> range.getMin() + i * pitch),
                Arrays.stream(x).filter(Double::isFinite))
            .sorted()
            .distinct()
            .toArray();
    double[] left =
        IntStream.range(0, x.length).mapToDouble(i -> y[i] - curve.applyAsDouble(x[i])).toArray();
    Style dots = Style.points(0, x.length);
    Series fitted =
        Series.of(
            "fitted",
            places,
            Arrays.stream(places).map(curve).toArray(),
            Style.line(Theme.color(1), Theme.solid(Theme.LINE_WIDTH)));
    Panel above =
        Panel.of(
            Axis.linear("x"),
            Axis.linear("y"),
            List.of(Series.of("measured", x.clone(), y.clone(), dots), fitted));
    Panel below =
        Panel.of(
                Axis.linear("x"),
                Axis.linear("Residual"),
                List.of(Series.of("residual", x.clone(), left, dots).unlisted()))
            .titled("measured − fitted")
            .with(Note.horizontal(0, ""));
    return Figure.column(List.of(above, below), 1, 0.4);
  }
}
