package dev.evobook.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyTest {
  private final Problem sphere = Scripted.sphere();
  private final AtomicInteger built = new AtomicInteger();
  @TempDir Path folder;

  private Searcher snes(Problem problem) {
    built.incrementAndGet();
    return Snes.on(problem).popsize(10).build();
  }

  private Study study() {
    return Study.on().problem("p", sphere).runs(4).maxEvaluations(105).quiet();
  }

  private Study snesStudy() {
    return study().add("a", this::snes);
  }

  @Test
  void aRunIsTheSearchOfItsSeedOnAnyNumberOfThreads() {
    StudyResults results = snesStudy().threads(3).run();
    double[] values = results.finalValues("p", "a");
    assertThat(values)
        .doesNotHaveDuplicates()
        .isEqualTo(snesStudy().threads(1).run().finalValues("p", "a"));
    Searcher alone = snes(sphere.withSeed(2));
    alone.run(10);
    assertThat(values[1]).isEqualTo(alone.best().eval());
    assertThat(results.runs()).map(Run::evaluations).containsOnly(100L);
  }

  @Test
  void anInfeasibleBestIsNoResult() {
    Problem impossible =
        Problem.minimize(Fitness.plain(x -> x[0]))
            .solutionLength(1)
            .bounds(0, 1)
            .constraint("far", Fitness.plain(x -> x[0]), ">=", 2)
            .build();
    var results =
        Study.on(impossible).add("a", this::snes).runs(1).maxEvaluations(30).quiet().run();
    assertThat(results.runs().get(0).finalValue()).isEqualTo(Double.POSITIVE_INFINITY);
  }

  @Test
  void anInterruptKeepsTheFinishedRunsAndRunGoesOn() {
    Thread caller = Thread.currentThread();
    Study study =
        study()
            .threads(1)
            .add(
                "a",
                problem -> {
                  Searcher searcher = snes(problem);
                  if (built.get() == 3) {
                    caller.interrupt();
                    while (!Thread.currentThread().isInterrupted()) {
                      LockSupport.parkNanos(1_000_000);
                    }
                  }
                  return searcher;
                });
    StudyResults part = study.run();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(part.isComplete()).isFalse();
    assertThat(part.runs()).hasSize(2);
    double[] values = study.run().finalValues("p", "a");
    assertThat(built).hasValue(5);
    assertThat(values).isEqualTo(snesStudy().run().finalValues("p", "a"));
  }

  @Test
  void aSavedStudyMakesOnlyTheMissingRuns() {
    snesStudy().runs(3).saveTo(folder).run();
    double[] resumed = snesStudy().saveTo(folder).run().finalValues("p", "a");
    assertThat(built).hasValue(4);
    assertThat(resumed).isEqualTo(snesStudy().run().finalValues("p", "a"));
  }

  @Test
  void aFolderOfOtherTermsOrWithADamagedRunIsRefused() throws IOException {
    snesStudy().runs(1).saveTo(folder).run();
    assertThatIllegalStateException()
        .isThrownBy(() -> snesStudy().maxEvaluations(200).saveTo(folder).run())
        .withMessageContainingAll("maxEvaluations 105", "200");
    Files.writeString(
        files(folder).stream().filter(f -> f.endsWith("seed-1.evobook")).findAny().orElseThrow(),
        "damaged");
    assertThatIllegalStateException()
        .isThrownBy(() -> snesStudy().saveTo(folder).run())
        .withMessageContainingAll("seed-1.evobook", "Delete it");
  }

  @Test
  void aFolderOfFormatOneStillResumes() throws IOException {
    Path fixture = Path.of("src/test/resources/study-format-1");
    for (Path file : files(fixture)) {
      Path copy = folder.resolve(fixture.relativize(file));
      Files.createDirectories(copy.getParent());
      Files.copy(file, copy);
    }
    var results =
        Scripted.study(Sense.MIN, 2, 2)
            .add("a", Scripted.scores(new double[] {9, 8}))
            .saveTo(folder)
            .run();
    assertThat(results.finalValues("p", "a")).containsExactly(0.25, 8);
  }

  private static List<Path> files(Path root) throws IOException {
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }

  @Test
  void mistakesNameTheRunAndTheFix() {
    assertThatIllegalStateException()
        .isThrownBy(() -> study().threads(1).add("a", unused -> snes(sphere)).run())
        .withMessageContainingAll("a on p with seed 1", "p -> Snes.on(p)");
    assertThatIllegalStateException()
        .isThrownBy(() -> snesStudy().maxEvaluations(5).run())
        .withMessageContaining("Raise maxEvaluations");
    assertThatIllegalStateException()
        .isThrownBy(() -> snesStudy().measure("scoer", Sense.MIN).run())
        .withMessageContainingAll("scoer", "best_eval");
    assertThatIllegalStateException().isThrownBy(() -> study().run()).withMessageContaining("add(");
  }
}
