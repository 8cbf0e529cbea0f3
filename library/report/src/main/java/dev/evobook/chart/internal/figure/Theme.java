package dev.evobook.chart.internal.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.knowm.xchart.style.theme.AbstractBaseTheme;

/** The look of every chart: Okabe and Ito's colour-blind-safe palette, with a dash for each. */
public final class Theme extends AbstractBaseTheme {
  public static final Color GRID = new Color(0xe6e6e6);
  public static final Color MUTED = new Color(0x999999);
  public static final Color FAINT = new Color(0xbbbbbb);
  public static final Color BARRED = new Color(0xe69f00);
  public static final float LINE_WIDTH = 1.2f;

  private static final int[] COLORS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000
  };

  /** How many series get a colour of their own. */
  public static final int HUES = COLORS.length;

  private static final float[][] DASHES = {
    {},
    {4.5f, 1.8f},
    {1.2f, 1.5f},
    {6, 1.6f, 1.2f, 1.6f},
    {9, 2.5f},
    {4, 1.4f, 1.2f, 1.4f, 1.2f, 1.4f}
  };
  private static final Marker[] MARKERS = {
    SeriesMarkers.CIRCLE,
    SeriesMarkers.SQUARE,
    SeriesMarkers.TRIANGLE_UP,
    SeriesMarkers.DIAMOND,
    SeriesMarkers.TRIANGLE_DOWN
  };
  // Even samples of viridis, by Smith and van der Walt (CC0).
  private static final int[] VIRIDIS = {
    0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
  };
  private static final int[] PALE = {0xffffff, 0xe4e6e9, 0xbfc3c9, 0x94999f};

  public static Color color(int index) {
    return new Color(COLORS[index % COLORS.length]);
  }

  public static BasicStroke stroke(int index, float width) {
    float[] dashes = DASHES[index % DASHES.length];
    return dashes.length == 0
        ? solid(width)
        : new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 10, dashes, 0);
  }

  public static BasicStroke solid(float width) {
    return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
  }

  public static Marker marker(int index) {
    return MARKERS[index % MARKERS.length];
  }

  public static Color translucent(Color color, double opacity) {
    return new Color(color.getRed(), color.getGreen(), color.getBlue(), (int) (255 * opacity));
  }

  /** The colour for a share from 0 to 1, on a ramp that also reads in greyscale. */
  public static Color vivid(double share) {
    return ramp(VIRIDIS, share);
  }

  /** The same for a backdrop, on which the palette's colours must stand out. */
  public static Color pale(double share) {
    return ramp(PALE, share);
  }

  /** The same on a ramp of two or more given colours. */
  public static Color ramp(List<Color> stops, double share) {
    return ramp(stops.stream().mapToInt(Color::getRGB).toArray(), share);
  }

  private static Color ramp(int[] stops, double share) {
    double at = Math.max(0, Math.min(1, share)) * (stops.length - 1);
    int below = Math.min((int) at, stops.length - 2);
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (stops[below] >> shift) & 255;
      int to = (stops[below + 1] >> shift) & 255;
      rgb |= (int) Math.round(from + (at - below) * (to - from)) << shift;
    }
    return new Color(rgb);
  }

  @Override
  public Color getChartBackgroundColor() {
    return Color.WHITE;
  }

  @Override
  public Color getPlotGridLinesColor() {
    return GRID;
  }

  @Override
  public BasicStroke getPlotGridLinesStroke() {
    return solid(0.5f);
  }

  @Override
  public Color[] getSeriesColors() {
    return IntStream.range(0, COLORS.length).mapToObj(Theme::color).toArray(Color[]::new);
  }

  @Override
  public BasicStroke[] getSeriesLines() {
    return IntStream.range(0, DASHES.length)
        .mapToObj(i -> stroke(i, LINE_WIDTH))
        .toArray(BasicStroke[]::new);
  }

  @Override
  public Marker[] getSeriesMarkers() {
    return new Marker[] {SeriesMarkers.NONE};
  }
}
