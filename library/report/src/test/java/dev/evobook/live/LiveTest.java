package dev.evobook.live;

import static dev.evobook.live.Live.live;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.chart.Charts;
import dev.evobook.explore.PageData;
import dev.evobook.live.internal.LiveFrame;
import dev.evobook.live.internal.Screen;
import dev.evobook.live.internal.Screens;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.OnFailure;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.variable.Variable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class LiveTest implements Screen {
  private final List<LiveFrame> frames = new CopyOnWriteArrayList<>();
  private final Supplier<Screen> before = Screens.use(() -> this);
  private final Searcher searcher = searcher();
  private volatile String page = "";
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

  @Override
  public void showPage(String text, String html) {
    page = html;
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
  void theExplorerTakesThePlaceOfTheUsualChartOnly() {
    live(searcher).withExplorer().run(3);
    assertThat(last().picture()).isNull();
    assertThat(PageData.of(page).values("step")).contains(1, 2, 3);

    live(searcher, "mean_eval").withExplorer().run(1);
    assertThat(last().picture().text())
        .isEqualTo(Charts.progress(searcher, "mean_eval").toString());
    assertThat(PageData.of(page).values("step")).contains(1, 4);

    showsCharts = false;
    live(searcher).withExplorer().run(1);
    assertThat(last().trouble()).contains("Only a notebook");
  }

  @Test
  void aBudgetAloneEndsTheRun() {
    live(Snes.on(searcher.problem()).popsize(10).budget(95).build()).run();

    assertThat(last().line()).contains("step 10 | 95 of 95 evaluations", "done");
    assertThat(last().fraction()).isEqualTo(1);
  }

  @Test
  void aSlowStepShowsItsEvaluationsAndItsBestBeforeItEnds() {
    String wanted = "3 of 12 evaluations | step 1: 3 of 6 done, 1 running, 1 failed | best 2.00000";
    var calls = new AtomicInteger();
    var problem =
        Problem.simulate(
                s -> {
                  int call = calls.incrementAndGet();
                  while (call == 4 && frames.stream().noneMatch(f -> f.line().contains(wanted))) {
                    LockSupport.parkNanos(10_000_000);
                  }
                  return Map.of("cost", call == 1 ? Double.NaN : call);
                })
            .variables(Variable.real("x", 0, 1))
            .minimize("cost")
            .onFailure(OnFailure.SCORE_WORST)
            .seed(1)
            .build();
    showsCharts = false;
    live(Snes.on(problem).popsize(6).budget(12).build()).run();

    assertThat(frames)
        .filteredOn(frame -> frame.line().contains(wanted))
        .allMatch(frame -> frame.line().endsWith(" left") && frame.fraction() == 0.25);
    assertThat(last().line())
        .contains("12 of 12 evaluations | 1 failed in all")
        .doesNotContain("running");
  }
}
