package dev.evobook.spark;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import scala.Tuple2;

/** All of Spark's settings for a context that is started here. */
record Settings(Map<String, String> values) {
  static final String EMBEDDED = "local[*]";

  private static final String MASTER = "spark.master";
  private static final String STANDALONE = "spark://";
  private static final int CONNECT_MILLIS = 5_000;

  static Settings of(SparkConf given) {
    Map<String, String> values = new HashMap<>();
    for (Tuple2<String, String> setting : given.getAll()) {
      values.put(setting._1(), setting._2());
    }
    String master = values.computeIfAbsent(MASTER, key -> EMBEDDED);
    values.putIfAbsent("spark.app.name", "Evobook");
    // Spark's web page has no password, and would listen on every interface.
    values.putIfAbsent("spark.ui.enabled", "false");
    values.putIfAbsent("spark.ui.showConsoleProgress", "false");
    if (master.matches("local(\\[.*)?|spark://(127\\.0\\.0\\.1|localhost):\\d+")) {
      values.putIfAbsent("spark.driver.host", "127.0.0.1");
    }
    values.putIfAbsent("spark.executorEnv.OPT_OUT_TRACKING", "true");
    Optional.ofNullable(System.getenv("DJL_OFFLINE"))
        .ifPresent(offline -> values.putIfAbsent("spark.executorEnv.DJL_OFFLINE", offline));
    return new Settings(Map.copyOf(values));
  }

  String master() {
    return values.getOrDefault(MASTER, EMBEDDED);
  }

  SparkConf toConf() {
    SparkConf conf = new SparkConf(false);
    values.forEach(conf::set);
    return conf;
  }

  /** Spark itself would try for a minute, and then say only that the context has stopped. */
  void requireReachableMaster() {
    if (!master().startsWith(STANDALONE)) {
      return;
    }
    List<String> refusals = new ArrayList<>();
    for (String address : master().substring(STANDALONE.length()).split(",", -1)) {
      try (Socket socket = new Socket()) {
        socket.connect(parse(address), CONNECT_MILLIS);
        return;
      } catch (UnknownHostException e) {
        refusals.add("unknown host");
      } catch (IOException e) {
        refusals.add(e.getMessage());
      }
    }
    throw new IllegalStateException(
        "No Spark master answers at "
            + master()
            + " ("
            + String.join("; ", refusals)
            + "). Check that it is running, and that the host and port are those at the top of its web page.");
  }

  private InetSocketAddress parse(String address) {
    var parts = Pattern.compile("(.+):(\\d{1,5})").matcher(address);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "A master's URL has the form spark://host:7077, unlike " + master() + ".");
    }
    return new InetSocketAddress(parts.group(1), Integer.parseInt(parts.group(2)));
  }
}
