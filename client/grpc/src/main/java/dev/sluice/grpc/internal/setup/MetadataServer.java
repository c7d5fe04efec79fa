package dev.sluice.grpc.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.config.Environment;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.resources.LoopResources;

/** Asks Google Cloud's metadata server, on an event loop that lives only for that. It blocks. */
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
    LoopResources loop = LoopResources.create("sluice-metadata", 1, true);
    try {
      HttpClient client =
          HttpClient.create(ConnectionProvider.newConnection())
              .runOn(loop, false)
              .resolver(dns -> dns.runOn(loop, false))
              .headers(headers -> headers.set(FLAVOR, "Google"));
      String root = "http://" + address + "/computeMetadata/v1/";
      client.warmup().block(); // Loading Netty on a slow CPU must not use up the deadline.
      return requireNonNull(
          Flux.fromIterable(PATHS)
              .flatMap(path -> get(client, root + path).map(value -> Map.entry(path, value)))
              .take(DEADLINE)
              .collectMap(Map.Entry::getKey, Map.Entry::getValue)
              .block());
    } finally {
      loop.disposeLater(Duration.ZERO, DEADLINE).subscribe();
    }
  }

  private static Mono<String> get(HttpClient client, String url) {
    return client
        .get()
        .uri(url)
        .responseSingle(
            (response, body) -> {
              int status = response.status().code();
              if (status >= 500 || status == 429) {
                return Mono.error(new IOException("The metadata server answered " + status));
              }
              // Other clouds have a server at the same address, but not this header.
              return status == 200 && "Google".equals(response.responseHeaders().get(FLAVOR))
                  ? body.asString().map(String::strip)
                  : Mono.<String>empty();
            })
        .retry(2)
        .onErrorComplete();
  }
}
