package dev.evobook.chart;

import static dev.evobook.chart.Searches.data;
import static dev.evobook.chart.Searches.snes;
import static dev.evobook.chart.Searches.sphere;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Snes;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LandscapeTest {
  @Test
  void disturbsNeitherTheSearchNorItsCountsNorItsHooks() {
    Problem problem = sphere(2);
    AtomicInteger batches = new AtomicInteger();
    problem.beforeEvalHook().add(batch -> batches.incrementAndGet());
    Snes drawn = snes(problem, 5);
    Charts.landscape(drawn);
    drawn.run(5);
    assertThat(batches).hasValue(10);
    assertThat(drawn.status().number("evaluations")).isEqualTo(100);
    assertThat(drawn.population().toDoubleArray())
        .isDeepEqualTo(snes(sphere(2), 10).population().toDoubleArray());
    assertThat(problem.generateBatch(1).toDoubleArray())
        .isDeepEqualTo(sphere(2).generateBatch(1).toDoubleArray());
  }

  @Test
  void samplesOnlyInsideTheBoundsAndOnceForALiveChart() {
    List<double[]> samples = Collections.synchronizedList(new ArrayList<>());
    Fitness logged =
        Fitness.plain(
            x -> {
              samples.add(x.clone());
              return x[0] + 10 * x[1];
            });
    Snes snes =
        snes(Problem.minimize(logged).solutionLength(2).bounds(0.1, 0.7).seed(1).build(), 1);
    Chart chart = Charts.progress(snes, "landscape");
    int count = samples.size();
    Charts.progress(snes, "landscape");
    assertThat(samples).hasSize(count);
    Charts.landscape(snes, -5, 5, -5, 5);
    assertThat(samples.stream().flatMapToDouble(Arrays::stream))
        .allMatch(v -> v >= 0.1 && v <= 0.7);
    double[] x = data(chart, "Fitness", "x");
    double[] y = data(chart, "Fitness", "y");
    assertThat(data(chart, "Fitness", "value"))
        .containsExactly(Tools.values(x.length, i -> x[i] + 10 * y[i]), within(1e-12));
    assertThatThrownBy(() -> Charts.landscape(snes, 2, 3, 0, 1))
        .hasMessageContaining("inside the problem's bounds");
  }

  @Test
  void contoursOfASphereAreCircles() {
    Page page = new Page(Charts.landscape(snes(sphere(2), 1), -1, 1, -1, 1).withColorRange(0, 1.4));
    Rectangle2D plot = page.plots.get(0);
    // Of fourteen levels up to 1.4, the fifth begins at 0.4.
    Shape above = page.data.get(4).shape();
    for (double angle = 0; angle < 6.28; angle += 0.3) {
      for (double radius : new double[] {Math.sqrt(0.4) - 0.005, Math.sqrt(0.4) + 0.005}) {
        assertThat(
                above.contains(
                    plot.getCenterX() + radius * Math.cos(angle) * plot.getWidth() / 2,
                    plot.getCenterY() + radius * Math.sin(angle) * plot.getHeight() / 2))
            .isEqualTo(radius * radius > 0.4);
      }
    }
  }

  @Test
  void theEllipseIsTwoMahalanobisUnitsFromTheCenter() {
    Problem valley =
        Problem.minimize(
                Fitness.plain(x -> Math.pow(x[0] + x[1], 2) + 100 * Math.pow(x[0] - x[1], 2)))
            .solutionLength(2)
            .initialBounds(1, 3)
            .seed(1)
            .build();
    CmaEs cma = CmaEs.on(valley).build();
    cma.run(20);
    Chart chart = Charts.landscape(cma);
    double[] center = cma.status().vector("center");
    double[] c = cma.status().vector("covariance");
    double[] x = data(chart, "2σ ellipse", "x");
    double[] y = data(chart, "2σ ellipse", "y");
    assertThat(x).isNotEmpty();
    for (int i = 0; i < x.length; i++) {
      double dx = x[i] - center[0];
      double dy = y[i] - center[1];
      assertThat(
              (c[3] * dx * dx - 2 * c[1] * dx * dy + c[0] * dy * dy) / (c[0] * c[3] - c[1] * c[1]))
          .isCloseTo(4, within(1e-6));
    }
    assertThat(data(chart, "center", "x")).hasSize(20).endsWith(center[0]);
  }

  @Test
  void anAnimationIsAGifOnAxesThatHoldStill(@TempDir Path folder) throws Exception {
    Snes snes = snes(sphere(2), 8);
    Animation animation = Charts.animate(snes, "landscape", "best_eval");
    List<Page> pages = animation.frames().stream().map(Page::new).toList();
    assertThat(pages)
        .hasSize(8)
        .allSatisfy(page -> assertThat(page.plots).isEqualTo(pages.get(0).plots));
    assertThat(data(animation.frames().get(2), "best_eval", "y"))
        .containsExactly(Arrays.copyOf(snes.history().column("best_eval"), 3));
    byte[] gif = Files.readAllBytes(animation.save(folder.resolve("new/run.gif")));
    ImageReader reader = ImageIO.getImageReadersByFormatName("gif").next();
    reader.setInput(ImageIO.createImageInputStream(new ByteArrayInputStream(gif)));
    assertThat(reader.getNumImages(true)).isEqualTo(8);
    assertThat(Tools.difference(reader.read(7), Tools.image(animation.frames().get(7), 110), 8))
        .isLessThan(6);
    assertThat(new String(gif, StandardCharsets.ISO_8859_1)).contains("NETSCAPE2.0");
    assertThatThrownBy(() -> animation.save(folder.resolve("run.mp4")))
        .hasMessageContaining(".gif");
    assertThatThrownBy(() -> Charts.animate(snes(sphere(2), 0)))
        .hasMessageContaining("Run it first");
  }
}
