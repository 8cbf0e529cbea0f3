package dev.evobook.explore;

import static dev.evobook.explore.Explorer.explore;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.status.History;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExplorerTest {
  private static Searcher searcher(int length, int popsize) {
    var problem =
        Problem.minimize(Fitness.plain(x -> x[0] * x[0]))
            .solutionLength(length)
            .initialBounds(-1, 1)
            .seed(1);
    return Snes.on(problem.build()).popsize(popsize).build();
  }

  private static double[] decode(String base64) {
    var buffer =
        ByteBuffer.wrap(Base64.getDecoder().decode(base64))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asDoubleBuffer();
    return IntStream.range(0, buffer.limit()).mapToDouble(buffer::get).toArray();
  }

  @Test
  void aLargeRunStaysUnderTwoMegabytesAndSaysWhatItLeftOut() {
    Searcher snes = searcher(40, 200);
    snes.afterStepHook()
        .add(
            s ->
                IntStream.range(0, 30)
                    .boxed()
                    .collect(
                        Collectors.toMap(
                            i -> "k" + i, i -> Math.sin(i * s.status().number("iter")))));
    snes.run(1000);
    String html = explore(snes).toHtml();
    assertThat(html.getBytes(UTF_8).length).isLessThan(1_950_000);
    assertThat(
            html.substring(
                html.indexOf("To stay small, this shows "), html.indexOf("\"columns\":")))
        .contains(
            "of 1,000 steps",
            "of 200 solutions a step",
            "30 of 40 variables",
            "status keys",
            "curves");
    var frames = new ThinnedSnapshots(snes.history()).frames();
    assertThat(frames.get(0).step()).isEqualTo(1);
    assertThat(frames.get(frames.size() - 1).step()).isEqualTo(1000);
    assertThat(decode(frames.get(0).cells())).contains(snes.history().column("pop_best_eval")[0]);
  }

  @Test
  void aThinnedCurveKeepsItsSpike() {
    Searcher snes = searcher(1, 4);
    snes.afterStepHook().add(s -> Map.of("spike", s.status().number("iter") == 1234 ? 9 : 0));
    snes.run(3000);
    SeriesData spike = SeriesData.of(snes.history(), new ArrayList<>()).get(2);
    assertThat(decode(spike.values())).hasSizeLessThan(1000).containsOnlyOnce(9);
  }

  @Test
  void aNameCannotEndTheScriptAndNothingIsLoaded() {
    Searcher snes = searcher(2, 4);
    snes.afterStepHook().add(s -> Map.of("</script><!--", 1));
    snes.step();
    String html = explore(snes).toHtml();
    assertThat(html).containsOnlyOnce("</script>").doesNotContain("<!--");
    assertThat(html.replace("http://www.w3.org/2000/svg", "")).doesNotContain("://");
  }

  @Test
  void aSavedHistoryGivesTheSamePage(@TempDir Path folder) {
    Searcher snes = searcher(2, 4);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> explore(snes))
        .withMessageContaining("Run it first");
    snes.run(3);
    snes.history().save(folder.resolve("run.evobook"));
    Path page =
        explore(History.open(folder.resolve("run.evobook"))).save(folder.resolve("new/run.html"));
    assertThat(page).content(UTF_8).startsWith("<!DOCTYPE html>").contains(explore(snes).toHtml());
  }
}
