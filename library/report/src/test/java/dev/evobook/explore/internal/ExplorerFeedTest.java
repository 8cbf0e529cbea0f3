package dev.evobook.explore.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.explore.Explorer;
import dev.evobook.explore.PageData;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.variable.Variable;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ExplorerFeedTest {
  private final Map<String, Double> extras = new HashMap<>();
  private final Searcher snes =
      Snes.on(
              Problem.simulate(
                      s -> {
                        Map<String, Double> outputs = new HashMap<>(extras);
                        outputs.put("cost", s.value("x"));
                        return outputs;
                      })
                  .variables(Variable.real("x", -1, 1), Variable.real("y", -1, 1))
                  .minimize("cost")
                  .noisy()
                  .seed(1)
                  .build())
          .popsize(4)
          .build();
  private final ExplorerFeed feed = new ExplorerFeed(snes);

  @Test
  void afterThePageOnlyWhatIsNewIsSentAndTheLastPageIsWhole() {
    assertThat(feed.next()).isNull();
    snes.step();
    assertThat(feed.next().isPage()).isTrue();
    assertThat(feed.next()).isNull();

    snes.step();
    ExplorerFeed.Update news = feed.next();
    assertThat(news.isPage()).isFalse();
    assertThat(news.html()).hasSizeLessThan(4000);
    assertThat(PageData.of(news.html()).values("id")).containsExactly(5, 6, 7, 8);

    snes.step();
    assertThat(PageData.of(feed.last()).values("id")).hasSize(12);
    assertThat(Explorer.selected(PageData.of(news.html()).name(), "6").value(0, 0))
        .isEqualTo(snes.evaluations().value(5, 0));
  }

  @Test
  void aNewOutputBringsANewPageAndAMissingOneDoesNot() {
    snes.step();
    feed.next();
    extras.put("late", 7.0);
    snes.step();
    ExplorerFeed.Update page = feed.next();
    assertThat(page.isPage()).isTrue();
    assertThat(PageData.of(page.html()).values("late"))
        .startsWith(Double.NaN)
        .endsWith(7)
        .hasSize(8);

    extras.clear();
    snes.step();
    assertThat(feed.next().isPage()).isFalse();
  }
}
