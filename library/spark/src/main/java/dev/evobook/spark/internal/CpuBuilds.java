package dev.evobook.spark.internal;

import ai.djl.util.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;

/** The jars that hold PyTorch's CPU build, of which each serves one platform. */
public final class CpuBuilds {
  private static final String DESCRIPTION = "native/lib/pytorch.properties";
  private static final String ENGINE = "pytorch";

  private CpuBuilds() {}

  /** This JVM's platform, such as linux-x86_64, if it has no build for it; otherwise "". */
  public static String lackingHere() {
    String platform = Platform.fromSystem(ENGINE).getClassifier();
    return onClassPath(platform).isPresent() ? "" : platform;
  }

  /** From the class path, or from beside the engine's jar, where a kernel on CUDA leaves it. */
  public static Optional<Path> find(String platform) {
    return onClassPath(platform)
        .flatMap(description -> Runtimes.placeOf(description, DESCRIPTION))
        .or(() -> engineFolder().flatMap(folder -> in(folder, platform)));
  }

  /** What to do when {@link #find} finds none. */
  public static String advice(String platform) {
    return "The executors run on "
        + platform
        + ", and PyTorch's build for that is not on this machine. A function that uses NDArrays"
        + " will make each of them download it. To send it instead, get "
        + fileName(platform)
        + " (group ai.djl.pytorch) from Maven Central, and name it in spark.jars.";
  }

  static Optional<Path> in(Path folder, String platform) {
    return Optional.of(folder.resolve(fileName(platform))).filter(Files::isRegularFile);
  }

  private static String fileName(String platform) {
    return "pytorch-native-cpu-"
        + Platform.fromSystem(ENGINE).getVersion()
        + "-"
        + platform
        + ".jar";
  }

  private static Optional<Path> engineFolder() {
    return Runtimes.placeOf(Runtimes.ENGINE).map(Path::getParent);
  }

  private static Optional<URL> onClassPath(String platform) {
    return Platform.class
        .getClassLoader()
        .resources(DESCRIPTION)
        .filter(description -> platform.equals(platformOf(description)))
        .findFirst();
  }

  private static String platformOf(URL description) {
    try (InputStream in = description.openStream()) {
      var properties = new Properties();
      properties.load(in);
      return properties.getProperty("classifier", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
