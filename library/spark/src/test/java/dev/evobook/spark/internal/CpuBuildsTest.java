package dev.evobook.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.util.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CpuBuildsTest {
  private static final String HERE = Platform.fromSystem("pytorch").getClassifier();
  private static final String OTHER = HERE.startsWith("win") ? "linux-x86_64" : "win-x86_64";

  @Test
  void aBuildIsFoundOnlyForItsOwnPlatform() {
    assertThat(CpuBuilds.lackingHere()).isEmpty();
    assertThat(CpuBuilds.find(HERE).orElseThrow())
        .hasFileName("pytorch-native-cpu-2.7.1-" + HERE + ".jar");
    assertThat(CpuBuilds.find(OTHER)).isEmpty();
    assertThat(CpuBuilds.advice(OTHER))
        .contains("pytorch-native-cpu-2.7.1-" + OTHER + ".jar", "spark.jars");
  }

  @Test
  void aBuildThatIsOffTheClassPathIsFoundByItsName(@TempDir Path folder) throws IOException {
    Path jar = Files.createFile(folder.resolve("pytorch-native-cpu-2.7.1-" + OTHER + ".jar"));
    assertThat(CpuBuilds.in(folder, OTHER)).hasValue(jar);
    assertThat(CpuBuilds.in(folder, HERE)).isEmpty();
  }
}
