package dev.evobook.neuro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Pgpe;
import dev.evobook.testing.Jvm;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SavedModelTest {
  /** A whole program, run with nothing of Evobook on its class path. */
  private static final String LOADER =
      """
      import ai.djl.Model;
      import ai.djl.ndarray.NDList;
      import ai.djl.nn.*;
      import ai.djl.nn.core.Linear;
      import ai.djl.nn.norm.BatchNorm;
      import ai.djl.translate.NoopTranslator;
      import java.nio.file.*;

      public class Loader {
        public static void main(String[] arguments) throws Exception {
          Path folder = Path.of(arguments[0]);
          for (String name : new String[] {"FLOAT64", "FLOAT32"}) {
            Block policy = new SequentialBlock()
                .add(Linear.builder().setUnits(16).build())
                .add(Activation.tanhBlock())
                .add(Linear.builder().setUnits(1).build());
            try (Model model = Model.newInstance(name)) {
              model.setBlock(new SequentialBlock().add(BatchNorm.builder().build()).add(policy));
              model.load(folder, name);
              var seen = model.getNDManager().create(new double[][] {{0.6, -0.8, 3}});
              var input = new NDList(seen.toType(model.getDataType(), false));
              var output = model.newPredictor(new NoopTranslator()).predict(input).head();
              Files.writeString(folder.resolve(name + ".txt"), output.toArray()[0].toString());
            }
          }
        }
      }
      """;

  @Test
  void djlAloneLoadsAPolicyWithItsNormalization(@TempDir Path folder) throws Exception {
    Path models = folder.resolve("models");
    Map<DataType, Double> expected = new LinkedHashMap<>();
    for (DataType type : List.of(DataType.FLOAT64, DataType.FLOAT32)) {
      PolicyProblem problem = PolicyProblem.of(new Pendulum()).dataType(type).seed(1).build();
      Searcher pgpe = Pgpe.on(problem).popsize(6).build();
      Network untrained = problem.network(pgpe.center());
      untrained.save(models.resolve(type.name()));
      NDArray start = pgpe.center();
      pgpe.run(3);
      Network normalized = problem.network(start);
      assertThat(normalized.save(models.resolve(type.name())))
          .hasFileName(type.name() + "-0000.params");
      expected.put(type, normalized.forward(0.6, -0.8, 3)[0]);
      assertThat(Math.abs(untrained.forward(0.6, -0.8, 3)[0] - normalized.forward(0.6, -0.8, 3)[0]))
          .isGreaterThan(0.01);
    }
    assertThat(models.toFile().list()).hasSize(2);

    String djlAlone =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(
                entry ->
                    entry.endsWith(".jar")
                        && !Path.of(entry).getFileName().toString().startsWith("evobook"))
            .collect(Collectors.joining(File.pathSeparator));
    Path source = Files.writeString(folder.resolve("Loader.java"), LOADER);
    ProcessBuilder loader =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-DOPT_OUT_TRACKING=true",
                "-cp",
                djlAlone,
                source.toString(),
                models.toString())
            .redirectErrorStream(true);
    loader.environment().put("DJL_OFFLINE", "true");
    Jvm.run(loader);
    for (var entry : expected.entrySet()) {
      double loaded =
          Double.parseDouble(Files.readString(models.resolve(entry.getKey().name() + ".txt")));
      assertThat(loaded).isCloseTo(entry.getValue(), within(Nets.tolerance(entry.getKey())));
    }
  }
}
