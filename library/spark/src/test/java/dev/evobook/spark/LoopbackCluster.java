package dev.evobook.spark;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A standalone master and two workers, each a process with one core and a pretended GPU, on
 * 127.0.0.1. They have Spark's jars alone, as a real cluster has. It needs only the JDK, so other
 * tests can run this file.
 */
public final class LoopbackCluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final String NOT_SPARK =
      "(evobook|api-|pytorch|commons-rng|ejml|jna-|junit|assertj|jqwik|archunit|byte-buddy|surefire).*";

  private final Path home;
  private final List<Process> processes = new ArrayList<>();
  private final int port;
  private final int webPort;

  LoopbackCluster(Path home) throws IOException, InterruptedException {
    this.home = home;
    this.port = freePort();
    this.webPort = freePort();
    Path jars = Files.createDirectories(home.resolve("jars"));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path jar = Path.of(entry).toAbsolutePath();
      if (entry.endsWith(".jar") && !jar.getFileName().toString().matches(NOT_SPARK)) {
        Files.createSymbolicLink(jars.resolve(jar.getFileName()), jar);
      }
    }
    Files.writeString(
        home.resolve("gpus.json"),
        "[{\"id\": {\"componentName\": \"spark.worker\", \"resourceName\": \"gpu\"}, \"addresses\": [\"0\"]}]");
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    Process master =
        start("master", "master.Master", "--port", "" + port, "--webui-port", "" + webPort);
    while (!isListening()) {
      if (!master.isAlive()) {
        throw new IOException(Files.readString(home.resolve("master.log")));
      }
      Thread.sleep(100);
    }
    for (String name : List.of("worker1", "worker2")) {
      start(
          name,
          "worker.Worker",
          "--cores",
          "1",
          "--memory",
          "1g",
          "--webui-port",
          "0",
          "--work-dir",
          home.resolve(name).toString(),
          url());
    }
  }

  /** Prints the master's URL, and runs until standard input ends. The argument is a folder. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    try (LoopbackCluster cluster = new LoopbackCluster(Path.of(arguments[0]))) {
      System.out.println(cluster.url());
      System.in.transferTo(OutputStream.nullOutputStream());
    }
  }

  String url() {
    return "spark://" + HOST + ":" + port;
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  @Override
  public void close() {
    List<ProcessHandle> all =
        processes.stream()
            .flatMap(process -> Stream.concat(Stream.of(process.toHandle()), process.descendants()))
            .toList();
    all.forEach(ProcessHandle::destroyForcibly);
    processes.forEach(process -> process.onExit().join());
  }

  private boolean isListening() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  private Process start(String name, String main, String... arguments) throws IOException {
    String java = System.getProperty("java.home");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(java, "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dspark.master.rest.enabled=false",
                "-Dspark.worker.resource.gpu.amount=1",
                "-Dspark.worker.resourcesFile=" + home.resolve("gpus.json"),
                "-cp",
                home.resolve("jars") + File.separator + "*",
                "org.apache.spark.deploy." + main,
                "--host",
                HOST));
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(home.resolve(name + ".log").toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME",
                java,
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                HOST,
                "SPARK_LOCAL_HOSTNAME",
                HOST,
                "SPARK_LOCAL_DIRS",
                home.toString(),
                "DJL_OFFLINE",
                "true",
                "OPT_OUT_TRACKING",
                "true"));
    Process process = builder.start();
    processes.add(process);
    return process;
  }
}
