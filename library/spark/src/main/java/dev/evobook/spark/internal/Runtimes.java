package dev.evobook.spark.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Evobook and the libraries that it needs on an executor, wherever this JVM has them. */
public final class Runtimes {
  static final String ENGINE = "ai/djl/pytorch/engine/PtEngine.class";

  /** One file of each library that a cluster may lack. */
  private static final List<String> LANDMARKS =
      List.of(
          "dev/evobook/problem/Problem.class",
          "dev/evobook/spark/SparkEvaluator.class",
          "ai/djl/Device.class",
          ENGINE,
          "jnilib/pytorch.properties",
          "com/sun/jna/Native.class",
          "com/google/gson/Gson.class",
          "org/apache/commons/rng/UniformRandomProvider.class",
          "org/apache/commons/rng/core/BaseProvider.class",
          "org/apache/commons/rng/sampling/ListSampler.class",
          "org/ejml/data/DMatrixRMaj.class",
          "org/ejml/dense/row/CommonOps_DDRM.class");

  private static final List<Path> PLACES =
      LANDMARKS.stream().flatMap(name -> placeOf(name).stream()).distinct().toList();
  private static final Map<Path, Path> PACKED = new ConcurrentHashMap<>();

  private Runtimes() {}

  /** All but PyTorch's native build, which depends on the executors: see {@link CpuBuilds}. */
  public static List<Path> jars() {
    return PLACES.stream()
        .map(
            place ->
                Files.isDirectory(place) ? PACKED.computeIfAbsent(place, Runtimes::pack) : place)
        .toList();
  }

  static boolean includes(Path place) {
    return PLACES.contains(place);
  }

  static Optional<Path> toPath(URL url) {
    try {
      return url.getProtocol().equals("file")
          ? Optional.of(Path.of(url.toURI()).normalize())
          : Optional.empty();
    } catch (URISyntaxException unescaped) {
      return Optional.of(Path.of(url.getPath()));
    }
  }

  static Optional<Path> placeOf(String landmark) {
    return Optional.ofNullable(Runtimes.class.getClassLoader().getResource(landmark))
        .flatMap(url -> placeOf(url, landmark));
  }

  /** The jar or folder that holds the file of that name. */
  static Optional<Path> placeOf(URL url, String landmark) {
    try {
      if (url.openConnection() instanceof JarURLConnection jar) {
        return toPath(jar.getJarFileURL());
      }
      return toPath(url)
          .map(file -> file.resolve("../".repeat(Path.of(landmark).getNameCount())).normalize());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** In an IDE or a build, Evobook's classes are in folders, and Spark takes only jars. */
  private static Path pack(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      Path jar = Files.createTempFile("evobook-", ".jar");
      jar.toFile().deleteOnExit();
      try (ZipOutputStream out =
          new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          out.putNextEntry(new ZipEntry(folder.relativize(file).toString().replace('\\', '/')));
          Files.copy(file, out);
        }
      }
      return jar;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
