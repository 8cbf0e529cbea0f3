package dev.evobook.chart.internal.surface;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Writes drawings as PNG and as animated GIF. */
public final class Bitmaps {
  private static final double MAX_PIXELS = 2e8;
  private static final int BYTES_A_PIXEL = 4;
  private static final int MEGABYTE = 1 << 20;

  private Bitmaps() {}

  /** A PNG file that records its resolution. */
  public static byte[] png(Drawing drawing, double dpi) {
    return PngFile.of(image(drawing, dpi), dpi);
  }

  /** A GIF that loops, and rests on its last frame. */
  public static byte[] gif(List<Drawing> frames, double dpi, double framesPerSecond) {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.prepareWriteSequence(null);
      for (int i = 0; i < frames.size(); i++) {
        long delay = Math.round(100 / framesPerSecond) + (i == frames.size() - 1 ? 150 : 0);
        IIOMetadataNode timing =
            node(
                "GraphicControlExtension",
                "disposalMethod",
                "none",
                "userInputFlag",
                "FALSE",
                "transparentColorFlag",
                "FALSE",
                "transparentColorIndex",
                "0",
                "delayTime",
                Long.toString(delay));
        BufferedImage image = Palette.reduce(image(frames.get(i), dpi));
        writer.writeToSequence(
            i == 0
                ? annotated(writer, image, timing, endlessLoop())
                : annotated(writer, image, timing),
            null);
      }
      writer.endWriteSequence();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }

  private static IIOMetadataNode endlessLoop() {
    IIOMetadataNode loop =
        node("ApplicationExtension", "applicationID", "NETSCAPE", "authenticationCode", "2.0");
    loop.setUserObject(new byte[] {1, 0, 0});
    IIOMetadataNode extensions = node("ApplicationExtensions");
    extensions.appendChild(loop);
    return extensions;
  }

  private static BufferedImage image(Drawing drawing, double dpi) {
    double width = Math.rint(drawing.width() * dpi / 72);
    double height = Math.rint(drawing.height() * dpi / 72);
    if (!(width >= 1 && height >= 1 && width * height <= MAX_PIXELS)) {
      throw new IllegalArgumentException(
          "Cannot draw this chart at "
              + Paths.number(dpi)
              + " dpi. Give a positive resolution that keeps it under 200 megapixels, such as 300.");
    }
    checkHeap(width * height, dpi);
    BufferedImage image = new BufferedImage((int) width, (int) height, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(width / drawing.width(), height / drawing.height());
    Java2dSurface.paint(drawing, graphics);
    graphics.dispose();
    return image;
  }

  /** Refuses an image that the heap cannot hold, where allocating it would end in a bare error. */
  private static void checkHeap(double pixels, double dpi) {
    double needed = BYTES_A_PIXEL * pixels;
    if (needed > roomInHeap() && needed < Runtime.getRuntime().maxMemory()) {
      System.gc();
    }
    double room = roomInHeap();
    if (needed > room) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "At %s dpi this chart needs %.0f MB, and an image may take %.0f MB of Java's heap of %d MB."
                  + " The limit is about %.0f dpi. Save it as PDF or SVG, which have no resolution,"
                  + " or give Java a larger heap with -Xmx.",
              Paths.number(dpi),
              needed / MEGABYTE,
              room / MEGABYTE,
              Runtime.getRuntime().maxMemory() / MEGABYTE,
              Math.floor(0.097 * dpi * Math.sqrt(room / needed)) * 10));
    }
  }

  /** One array must fit in the old generation, which some collectors hold to two thirds. */
  private static double roomInHeap() {
    Runtime runtime = Runtime.getRuntime();
    return 0.6 * (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory());
  }

  private static IIOImage annotated(
      ImageWriter writer, BufferedImage image, IIOMetadataNode... nodes) throws IOException {
    IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
    IIOMetadataNode root = node(metadata.getNativeMetadataFormatName());
    Arrays.stream(nodes).forEach(root::appendChild);
    metadata.mergeTree(root.getNodeName(), root);
    return new IIOImage(image, null, metadata);
  }

  private static IIOMetadataNode node(String name, String... attributes) {
    IIOMetadataNode node = new IIOMetadataNode(name);
    for (int i = 0; i < attributes.length; i += 2) {
      node.setAttribute(attributes[i], attributes[i + 1]);
    }
    return node;
  }
}
