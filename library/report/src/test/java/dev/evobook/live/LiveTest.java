package dev.evobook.live;

import static dev.evobook.live.Live.live;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.chart.Charts;
import dev.evobook.live.internal.LiveFrame;
import dev.evobook.live.internal.Screen;
import dev.evobook.live.internal.Screens;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LiveTest implements Screen {
  private final List<LiveFrame> frames = new CopyOnWriteArrayList<>();
  private final Supplier<Screen> before = Screens.use(() -> this);
  private final Searcher searcher = searcher();
  private volatile boolean broken;
  private volatile boolean showsCharts = true;

  private static Searcher searcher() {
    return Snes.on(
            Problem.minimize(Fitness.plain(x -> x[0] * x[0] + x[1] * x[1]))
                .solutionLength(2)
                .initialBounds(-1, 1)
                .seed(1)
                .build())
        .build();
  }

  @Override
  public boolean showsCharts() {
    return showsCharts;
  }

  @Override
  public void show(LiveFrame frame) {
    if (broken) {
      throw new IllegalStateException("the browser is gone");
    }
    frames.add(frame);
  }

  @AfterEach
  void restoreScreen() {
    Screens.use(before);
  }

  private LiveFrame last() {
    return frames.get(frames.size() - 1);
  }

  private static double step(Searcher searcher) {
    return searcher.status().number("iter");
  }

  @Test
  void watchingChangesNothingAndTheLastFrameShowsTheLastStep() {
    Searcher unwatched = searcher();
    unwatched.run(60);
    live(searcher).run(40);
    live(searcher).run(20);

    assertThat(searcher.history().column("mean_eval"))
        .containsExactly(unwatched.history().column("mean_eval"));
    assertThat(last().line()).contains("step 60 of 60", "done");
    assertThat(last().picture().text()).isEqualTo(Charts.progress(unwatched).toString());
    assertThat(frames).filteredOn(LiveFrame::last).hasSize(2);
  }

  @Test
  void theFirstFrameDoesNotWaitForTheFirstStep() {
    searcher
        .beforeStepHook()
        .add(
            s -> {
              while (frames.isEmpty()) {
                Thread.onSpinWait();
              }
            });
    live(searcher).run(1);

    assertThat(frames.get(0).line()).contains("step 0 of 1");
  }

  @Test
  void theSearchGoesOnWhileAChartHangsAndEndsWithoutIt() {
    var drawing = new CompletableFuture<Double>();
    var never = new CompletableFuture<Void>();
    searcher.stopWhen(s -> step(s) >= drawing.getNow(Double.MAX_VALUE) + 100);
    live(
            searcher,
            s -> {
              drawing.complete(step(s));
              never.join();
              return Charts.progress(s);
            })
        .run();
    never.cancel(false);

    assertThat(step(searcher)).isGreaterThanOrEqualTo(drawing.join() + 100);
    assertThat(last().trouble()).contains("left out");
  }

  @Test
  void aBrokenScreenDoesNotStopTheSearch() {
    broken = true;
    live(searcher).runUntil(s -> step(s) >= 30);

    assertThat(step(searcher)).isEqualTo(30);
  }

  @Test
  void anInterruptStillGetsItsLastFrameAndKeepsItsFlag() {
    searcher
        .afterStepHook()
        .add(
            s -> {
              if (step(s) == 7) {
                Thread.currentThread().interrupt();
              }
              return Map.of();
            });
    live(searcher).run(50);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(last().line()).contains("step 7 of 50", "interrupted");
    assertThat(last().picture()).isNotNull();
  }

  @Test
  void aKeyThatAHookReportsLateIsNoMistake() {
    searcher.afterStepHook().add(s -> step(s) >= 9 ? Map.of("late", 1.0) : Map.of());
    live(searcher, "late").run(5);
    assertThat(last().trouble()).contains("late", "best_eval");

    live(searcher, "late").run(5);
    assertThat(last().trouble()).isNull();
  }

  @Test
  void withoutChartsTheLineShowsTheKeysAndNamesAnUnknownOne() {
    showsCharts = false;
    live(searcher, "mean_eval", "bset").run(5);

    assertThat(last().line()).contains("mean_eval ");
    assertThat(last().trouble()).contains("bset", "best_eval");
    assertThat(frames).allMatch(frame -> frame.picture() == null);
  }

  @Test
  void anEndlessRunIsRefused() {
    assertThatThrownBy(() -> live(searcher).run()).hasMessageContaining("stop");
  }

  @Test
  void theLineGivesStepBestRateAndTimeLeft() {
    Map<String, Double> status = Map.of("iter", 1300.0, "best_eval", 0.25, "mean_eval", 9.0);

    // 300 steps in 10 s leave 2,700 steps, which take 90 s.
    assertThat(new ProgressCaption("SNES", 1000, 3000).line(status, List.of(), 10, null))
        .isEqualTo("SNES | step 1,300 of 4,000 | best 0.250000 | 30 steps/s | 1 min 30 s left");
    assertThat(
            new ProgressCaption("SNES", 1298, ProgressCaption.OPEN_ENDED)
                .line(status, List.of(), 7500, "done"))
        .isEqualTo("SNES | step 1,300 | best 0.250000 | 1 h 2 min a step | done after 2 h 5 min");
  }
}
