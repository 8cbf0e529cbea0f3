package dev.evobook.chart.internal.surface;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * Encodes an opaque image as PNG. A live chart does so for each picture, and ImageIO takes twice as
 * long.
 */
final class PngFile {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};

  /** Eight bits each of red, green and blue; the standard's compression; not interlaced. */
  private static final byte[] TRUE_COLOUR = {8, 2, 0, 0, 0};

  private static final byte METRE = 1;
  private static final int COMPRESSION = 4;

  private final ByteArrayOutputStream file = new ByteArrayOutputStream();

  private PngFile() {}

  /** The image must be of {@code TYPE_INT_RGB}. */
  static byte[] of(BufferedImage image, double dpi) {
    int perMetre = (int) Math.round(dpi / 0.0254);
    PngFile png = new PngFile();
    png.file.writeBytes(SIGNATURE);
    png.chunk(
        "IHDR",
        ByteBuffer.allocate(13)
            .putInt(image.getWidth())
            .putInt(image.getHeight())
            .put(TRUE_COLOUR)
            .array());
    png.chunk("pHYs", ByteBuffer.allocate(9).putInt(perMetre).putInt(perMetre).put(METRE).array());
    png.chunk("IDAT", compressedRows(image));
    png.chunk("IEND", new byte[0]);
    return png.file.toByteArray();
  }

  /** Each row starts with 0 for no filter, which suits flat colours best. */
  private static byte[] compressedRows(BufferedImage image) {
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    byte[] row = new byte[1 + 3 * image.getWidth()];
    var compressed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(COMPRESSION);
    try (var out = new DeflaterOutputStream(compressed, deflater)) {
      for (int first = 0; first < pixels.length; first += image.getWidth()) {
        unpack(pixels, first, row);
        out.write(row);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return compressed.toByteArray();
  }

  private static void unpack(int[] pixels, int first, byte[] row) {
    for (int at = 1, next = first; at < row.length; at += 3, next++) {
      row[at] = (byte) (pixels[next] >> 16);
      row[at + 1] = (byte) (pixels[next] >> 8);
      row[at + 2] = (byte) pixels[next];
    }
  }

  private void chunk(String type, byte[] data) {
    byte[] name = type.getBytes(StandardCharsets.US_ASCII);
    CRC32 sum = new CRC32();
    sum.update(name);
    sum.update(data);
    file.writeBytes(ByteBuffer.allocate(8).putInt(data.length).put(name).array());
    file.writeBytes(data);
    file.writeBytes(ByteBuffer.allocate(4).putInt((int) sum.getValue()).array());
  }
}
