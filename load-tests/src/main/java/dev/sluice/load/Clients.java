package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.cloud.logging.LoggingOptions;
import dev.sluice.Destination;
import dev.sluice.Format;
import dev.sluice.LogClient;
import dev.sluice.grpc.CloudLogging;
import dev.sluice.otlp.Otlp;
import java.nio.file.Path;
import java.util.Map;

/** Both clients, pointed at the counting server with a made-up token, and detecting nothing. */
final class Clients {
  static final String ENDPOINT_VARIABLE = "BACKEND";
  static final String OTLP_VARIABLE = "OTLP_BACKEND";
  static final String PROJECT = "demo";
  static final String LOG = "orders";

  private Clients() {}

  static LogClient.Builder sluice() {
    return LogClient.builder(LOG).destination(api().build());
  }

  static LogClient.Builder sluiceToFile() {
    return LogClient.builder(LOG)
        .environment(Map.of("GOOGLE_CLOUD_PROJECT", PROJECT))
        .destination(Destination.file(FilePeers.file(), Format.google()));
  }

  /**
   * The property {@code queue} sets how many entries it holds, and its bytes and calls to match.
   */
  static LogClient.Builder sluiceToOtlp() {
    LogClient.Builder builder =
        LogClient.builder(LOG)
            .environment(Map.of())
            .destination(Otlp.builder().endpoint(otlpUrl()).build());
    Integer queue = Integer.getInteger("queue");
    return queue == null
        ? builder
        : builder
            .maxQueuedEntries(queue)
            .maxQueuedBytes(1024L * queue)
            .maxCallsInFlight(queue / 4096);
  }

  static String otlpUrl() {
    return requireNonNull(System.getenv(OTLP_VARIABLE));
  }

  /** Uses the directory that the property {@code spool} names, and replays it unpaced. */
  static LogClient.Builder sluiceWithSpool(long maxBytes) {
    Path directory = Path.of(requireNonNull(System.getProperty("spool")));
    return LogClient.builder(LOG)
        .destination(
            api().spool(directory).maxSpoolBytes(maxBytes).replayBytesPerSecond(1L << 40).build());
  }

  static CloudLogging.Builder api() {
    return CloudLogging.builder()
        .projectId(PROJECT)
        .endpoint(endpoint())
        .credentials(credentials())
        .resource("global", Map.of("project_id", PROJECT));
  }

  /**
   * Its plaintext path shuts its own channel down, and its metadata lookup cannot be redirected.
   */
  static LoggingOptions googleOptions() {
    return LoggingOptions.newBuilder()
        .setProjectId(PROJECT)
        .setHost(endpoint())
        .setCredentials(credentials())
        .setAutoPopulateMetadata(false)
        .build();
  }

  static String endpoint() {
    return requireNonNull(System.getenv(ENDPOINT_VARIABLE));
  }

  private static GoogleCredentials credentials() {
    return GoogleCredentials.create(new AccessToken("made-up", null));
  }
}
