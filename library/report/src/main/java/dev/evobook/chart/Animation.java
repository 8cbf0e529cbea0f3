package dev.evobook.chart;

import dev.evobook.chart.internal.Output;
import dev.evobook.chart.internal.surface.Bitmaps;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A run as a moving picture; see {@link Charts#animate}. It is immutable.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.run(3);
 * Charts.animate(snes).save("search.gif");
 * }</pre>
 */
public final class Animation {
  private static final double DPI = 110;

  private final List<Chart> frames;
  private final double framesPerSecond;

  Animation(List<Chart> frames, double framesPerSecond) {
    this.frames = frames;
    this.framesPerSecond = framesPerSecond;
  }

  /** The frames, each of which can be saved as any chart. */
  public List<Chart> frames() {
    return frames;
  }

  /** Changes every frame, as to set its size or labels. */
  public Animation withFrames(UnaryOperator<Chart> change) {
    return new Animation(frames.stream().map(change).toList(), framesPerSecond);
  }

  /**
   * Sets the speed, which is 8 frames a second at first.
   *
   * @throws IllegalArgumentException unless it is from 0.1 to 50
   */
  public Animation withFramesPerSecond(double rate) {
    if (!(rate >= 0.1 && rate <= 50)) {
      throw new IllegalArgumentException(
          "A GIF plays at 0.1 to 50 frames a second, not " + rate + ".");
    }
    return new Animation(frames, rate);
  }

  /** The bytes of a GIF file that loops. */
  public byte[] toGif() {
    // A frame whose labels call for more height than the others' must not make the picture jump.
    Chart last = frames.get(frames.size() - 1);
    ChartSize size = ChartSize.mm(last.widthMm(), last.heightMm());
    return Bitmaps.gif(
        frames.stream().map(f -> f.withSize(size).drawing()).toList(), DPI, framesPerSecond);
  }

  /**
   * Saves as GIF, and makes missing folders.
   *
   * @throws IllegalArgumentException unless the name ends in .gif
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Path save(String file) {
    return save(Path.of(file));
  }

  /**
   * Saves as GIF, and makes missing folders.
   *
   * @throws IllegalArgumentException unless the name ends in .gif
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Path save(Path file) {
    if (!Output.extension(file).equals("gif")) {
      throw new IllegalArgumentException(
          "An animation is saved as GIF, so end the name "
              + file
              + " in .gif. For one frame, use frames().get(index).save.");
    }
    return Output.write(file, toGif());
  }

  @Override
  public String toString() {
    return "Animation of " + frames.size() + " frames; save(\"run.gif\") writes it";
  }
}
