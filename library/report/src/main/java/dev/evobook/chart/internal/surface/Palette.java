package dev.evobook.chart.internal.surface;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reduces a picture to GIF's 256 colours. The commonest colours are kept exactly: ImageIO's own
 * reduction averages them, which makes the ground and the lines flicker from frame to frame.
 */
final class Palette {
  private static final int SIZE = 256;

  private Palette() {}

  static BufferedImage reduce(BufferedImage image) {
    int width = image.getWidth();
    int height = image.getHeight();
    int[] pixels = image.getRGB(0, 0, width, height, null, 0, width);
    Map<Integer, int[]> counts = new HashMap<>();
    for (int pixel : pixels) {
      counts.computeIfAbsent(pixel, unused -> new int[1])[0]++;
    }
    List<Map.Entry<Integer, int[]>> commonestFirst = new ArrayList<>(counts.entrySet());
    commonestFirst.sort(
        Comparator.<Map.Entry<Integer, int[]>>comparingInt(e -> -e.getValue()[0])
            .thenComparing(Map.Entry::getKey));
    int[] palette = new int[SIZE];
    Arrays.fill(palette, commonestFirst.get(0).getKey());
    int used = 1;
    for (var entry : commonestFirst) {
      int color = entry.getKey();
      // Later places go only to colours ever further from those taken, so rare hues get some.
      if (used < SIZE && distance(color, palette[nearest(palette, color)]) > used * used / 100) {
        palette[used++] = color;
      }
    }
    Map<Integer, Integer> indices = new HashMap<>();
    Arrays.setAll(
        pixels, i -> indices.computeIfAbsent(pixels[i], color -> nearest(palette, color)));
    var model =
        new IndexColorModel(8, SIZE, palette, 0, false, -1, java.awt.image.DataBuffer.TYPE_BYTE);
    BufferedImage reduced =
        new BufferedImage(width, height, BufferedImage.TYPE_BYTE_INDEXED, model);
    reduced.getRaster().setPixels(0, 0, width, height, pixels);
    return reduced;
  }

  private static int nearest(int[] palette, int color) {
    int best = 0;
    for (int i = 1; i < palette.length; i++) {
      if (distance(color, palette[i]) < distance(color, palette[best])) {
        best = i;
      }
    }
    return best;
  }

  private static int distance(int a, int b) {
    int sum = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int difference = ((a >> shift) & 255) - ((b >> shift) & 255);
      sum += difference * difference;
    }
    return sum;
  }
}
