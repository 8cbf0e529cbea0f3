package dev.evobook.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.testing.Printed;
import dev.evobook.variable.Variable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResumingTest {
  private final AtomicInteger built = new AtomicInteger();
  private final AtomicInteger calls = new AtomicInteger();
  private volatile double offset;
  @TempDir Path folder;

  private Searcher snes(Problem problem) {
    built.incrementAndGet();
    return Snes.on(problem).popsize(10).build();
  }

  private Study snesStudy() {
    return Study.on()
        .problem("p", Scripted.sphere())
        .add("a", this::snes)
        .runs(4)
        .maxEvaluations(105)
        .quiet();
  }

  private ProblemBuilder bowl(int length) {
    return Problem.minimize(
            Fitness.plain(
                x -> {
                  calls.incrementAndGet();
                  return offset + x[length - 1] * x[length - 1];
                }))
        .solutionLength(length);
  }

  private Study saved(ProblemBuilder problem) {
    return Study.on(problem.build())
        .add("a", this::snes)
        .runs(2)
        .maxEvaluations(30)
        .quiet()
        .saveTo(folder);
  }

  /** A history's snapshots hold at most 100 variables. */
  @ParameterizedTest
  @ValueSource(ints = {2, 150})
  void aChangedFunctionIsNoticedByOneEvaluation(int length) {
    saved(bowl(length).name("bowl")).run();
    calls.set(0);
    assertThat(Printed.by(() -> saved(bowl(length).name("bowl")).run())).isEmpty();
    assertThat(calls).hasValue(1);
    offset = 0.001;
    assertThatIllegalStateException()
        .isThrownBy(() -> saved(bowl(length).name("bowl")).runs(3).run())
        .withMessageContainingAll("\"bowl\" with another function", "delete");
    assertThat(built).hasValue(2);
  }

  @Test
  void changedBoundsAndLimitsAreNoticed() {
    Fitness first = Fitness.plain(x -> x[0]);
    saved(bowl(2).name("bowl").constraint("low", first, "<=", -10)).run();
    for (ProblemBuilder changed :
        List.of(
            bowl(2).constraint("low", first, "<=", -11),
            bowl(2).constraint("low", first, "<=", -10).bounds(-50, 50),
            bowl(2))) {
      assertThatIllegalStateException().isThrownBy(() -> saved(changed.name("bowl")).run());
    }
  }

  @Test
  void unnamedProblemsEachFindTheirOwnRuns() {
    double[] low = saved(bowl(2)).run().finalValues("problem", "a");
    offset = 100;
    assertThat(Printed.by(() -> saved(bowl(2)).run())).contains("not the unnamed problem");
    assertThat(saved(bowl(2)).run().finalQuantile("problem", "a", 0)).isGreaterThanOrEqualTo(100);
    saved(bowl(3)).run();
    offset = 0;
    assertThat(saved(bowl(2)).run().finalValues("problem", "a")).isEqualTo(low);
    assertThat(built).hasValue(6);
  }

  @Test
  void aChangedSimulationIsNoticedThoughItSkipsRepeats() {
    Problem model =
        Problem.simulate(s -> Map.of("cost", offset + s.value("rate")))
            .variables(Variable.log("rate", 1e-3, 10))
            .minimize("cost")
            .name("model")
            .build();
    Study study = Study.on(model).add("a", this::snes).runs(2).maxEvaluations(30).quiet();
    study.saveTo(folder).run();
    study.run();
    assertThat(built).hasValue(2);
    offset = 1;
    assertThatIllegalStateException()
        .isThrownBy(study::run)
        .withMessageContaining("another function");
  }

  static Stream<Fitness> unrepeatable() {
    return Stream.of(
        Fitness.plain(x -> x[0] + Math.random()),
        Fitness.vectorized(x -> x.sub(x.mean()).square().sum(new int[] {1})));
  }

  @ParameterizedTest
  @MethodSource("unrepeatable")
  void aFunctionThatCannotBeCheckedResumesWithANotice(Fitness function) {
    ProblemBuilder problem = Problem.minimize(function).name("rough").solutionLength(2);
    saved(problem).run();
    assertThat(Printed.by(() -> saved(problem).run())).contains("would not be noticed");
    assertThat(built).hasValue(2);
  }

  @Test
  void runsInMemoryStartAgainOnceTheFunctionHasChanged() {
    Study study =
        Study.on(bowl(2).build())
            .add("a", p -> built.get() == 1 && offset == 0 ? null : snes(p))
            .runs(2)
            .threads(1)
            .maxEvaluations(30)
            .quiet();
    assertThatIllegalStateException().isThrownBy(study::run);
    offset = 100;
    assertThat(study.run().finalQuantile("problem", "a", 0)).isGreaterThanOrEqualTo(100);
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
    assertThatIllegalStateException()
        .isThrownBy(() -> saved(bowl(2).name("p")).maxEvaluations(20).run())
        .withMessageContaining("another function");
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
}
