package dev.sluice.grpc.internal.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.config.Environment;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Limits;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Asks Google Cloud's metadata server. It blocks. The JDK's client needs no Netty, of which each
 * framework wants its own version.
 */
final class MetadataServer {
  static final String PROJECT = "project/project-id";
  static final String INSTANCE = "instance/id";
  static final String REGION = "instance/region";
  static final String ZONE = "instance/zone";
  static final String CLUSTER = "instance/attributes/cluster-name";
  static final String CLUSTER_LOCATION = "instance/attributes/cluster-location";
  static final String CPU_PLATFORM = "instance/cpu-platform";
  static final String PREEMPTED = "instance/preempted";

  private static final List<String> PATHS =
      List.of(PROJECT, INSTANCE, REGION, ZONE, CLUSTER, CLUSTER_LOCATION, CPU_PLATFORM, PREEMPTED);
  private static final Duration DEADLINE = Duration.ofMillis(1500);
  private static final int ATTEMPTS = 3;
  private static final String FLAVOR = "Metadata-Flavor";

  private MetadataServer() {}

  /**
   * Returns the address to ask, or null for none. The process's own variables count too, so that a
   * replaced environment cannot undo what keeps a test away from the real server.
   */
  static @Nullable Endpoint address(Environment given) {
    for (Environment environment : List.of(given, new Environment(System.getenv()))) {
      String host = environment.get("GCE_METADATA_HOST");
      if (host != null) {
        return Endpoint.parse("GCE_METADATA_HOST", host.matches(".*:[0-9]+") ? host : host + ":80");
      }
      if (Boolean.parseBoolean(environment.get("NO_GCE_CHECK"))) {
        return null;
      }
    }
    return new Endpoint("metadata.google.internal", 80);
  }

  /** Returns, by path, the values that came before the deadline. */
  static Map<String, String> read(Endpoint address) {
    Worker askers = new Worker("sluice-metadata", PATHS.size());
    Map<String, String> values = new ConcurrentHashMap<>();
    long endsAt = System.nanoTime() + DEADLINE.toNanos();
    for (String path : PATHS) {
      URI url = URI.create("http://" + address + "/computeMetadata/v1/" + path);
      askers.execute(() -> ask(url, endsAt).ifPresent(value -> values.put(path, value)));
    }
    askers.finish(DEADLINE);
    return Map.copyOf(values);
  }

  private static Optional<String> ask(URI url, long endsAt) {
    for (int attempt = 0;
        attempt < ATTEMPTS && !Thread.currentThread().isInterrupted();
        attempt++) {
      int millisLeft = (int) Duration.ofNanos(endsAt - System.nanoTime()).toMillis();
      try {
        return millisLeft > 0 ? get(url, millisLeft) : Optional.empty();
      } catch (IOException passing) {
        // A metadata server may still be starting.
      }
    }
    return Optional.empty();
  }

  private static Optional<String> get(URI url, int timeoutMillis) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
    try {
      connection.setConnectTimeout(timeoutMillis);
      connection.setReadTimeout(timeoutMillis);
      connection.setInstanceFollowRedirects(false);
      connection.setRequestProperty(FLAVOR, "Google");
      connection.setRequestProperty("Connection", "close");
      int status = connection.getResponseCode();
      if (status >= 500 || status == 429) {
        throw new IOException("The metadata server answered " + status);
      }
      // Other clouds have a server at the same address, but not this header.
      return status == 200 && "Google".equals(connection.getHeaderField(FLAVOR))
          ? Optional.of(
              new String(connection.getInputStream().readNBytes(Limits.NAME_BYTES), UTF_8).strip())
          : Optional.empty();
    } finally {
      connection.disconnect();
    }
  }
}
