package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.evobook.function.TestFunctions;
import dev.evobook.internal.checkpoint.CheckpointFile;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.search.population.Nsga2;
import dev.evobook.status.History;
import dev.evobook.testing.Beam;
import dev.evobook.testing.Printed;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Damage under a valid checksum, so that the parser and the searcher meet it. */
@Timeout(300)
@Tag("slow")
class CheckpointFuzzTest {
  private static final int HEADER = 20;

  @TempDir Path folder;

  private static Stream<Supplier<Searcher>> searchers() {
    return Stream.of(
        () -> CmaEs.on(TestFunctions.sphere(2).seed(1).build()).build(),
        () -> DifferentialEvolution.on(new Beam().problem().seed(1).build()).popsize(6).build(),
        () -> Nsga2.on(TestFunctions.zdt1(2).seed(1).build()).popsize(6).build());
  }

  private Path saved(Searcher searcher) {
    searcher.run(2);
    searcher.problem().evaluate(searcher.ask().slice(0, 1));
    searcher.save(folder.resolve("good"));
    return folder.resolve("good");
  }

  private static void assertOpensOrIsRefused(Searcher receiver, Path file, String damage) {
    for (Runnable opening :
        List.<Runnable>of(() -> History.open(file).snapshots(), () -> receiver.restore(file))) {
      Throwable thrown = catchThrowable(() -> Printed.by(opening));
      if (thrown != null) {
        assertThat(thrown)
            .as(damage)
            .isInstanceOf(IllegalArgumentException.class)
            .hasMessageContaining(file.toString());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("searchers")
  void changedBytesGiveASearchOrAClearError(Supplier<Searcher> searcher) throws IOException {
    byte[] good = Files.readAllBytes(saved(searcher.get()));
    Random random = new Random(1);
    for (int trial = 0; trial < 600; trial++) {
      byte[] bad = good.clone();
      int body = bad.length - HEADER - Integer.BYTES;
      random
          .ints(1 + trial % 3, HEADER, HEADER + body)
          .forEach(place -> bad[place] = (byte) random.nextInt());
      CRC32C sum = new CRC32C();
      sum.update(bad, HEADER, body);
      ByteBuffer.wrap(bad).putInt(HEADER + body, (int) sum.getValue());
      assertOpensOrIsRefused(
          searcher.get(), Files.write(folder.resolve("bad"), bad), "trial " + trial);
    }
  }

  @ParameterizedTest
  @MethodSource("searchers")
  void eachEntryLeftOutOrMadeAbsurdGivesASearchOrAClearError(Supplier<Searcher> searcher) {
    Map<String, Object> good = CheckpointFile.read(saved(searcher.get()), entries -> entries);
    good.forEach(
        (name, value) -> {
          for (Object absurd : absurdFormsOf(value)) {
            Map<String, Object> bad = new TreeMap<>(good);
            bad.compute(name, (key, old) -> absurd.equals("absent") ? null : absurd);
            CheckpointFile.write(folder.resolve("bad"), bad);
            assertOpensOrIsRefused(searcher.get(), folder.resolve("bad"), name + " as " + absurd);
          }
        });
  }

  private static List<Object> absurdFormsOf(Object value) {
    if (value instanceof Long) {
      return List.of("absent", -1L, 2_000_000_000L);
    } else if (value instanceof long[] wholes) {
      return List.of(new long[0], Arrays.stream(wholes).map(whole -> 2_000_000_000).toArray());
    } else if (value instanceof Matrix) {
      return List.of("absent", Backend.host().filled(1, 9, 1));
    }
    return List.of("absent", value instanceof String[] ? new String[0] : new double[0]);
  }
}
