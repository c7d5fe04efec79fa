package dev.sluice.internal.metadata;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.tracing.OpenTelemetryAgent;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Makes single, blocking requests to the metadata server, on any thread. The JDK's client needs no
 * Netty, of which each framework wants its own version.
 */
public final class MetadataServer {
  public static final String PROJECT = "project/project-id";

  private static final Endpoint USUAL_ADDRESS = new Endpoint("metadata.google.internal", 80);
  private static final String FLAVOR = "Metadata-Flavor";
  private static final int CONNECT_MILLIS = 1500;
  private static final int READ_MILLIS = 10_000;
  private static final int MOST_BYTES = 64 << 10;

  /**
   * An answer that asking again would not change.
   *
   * @param fromGoogle other clouds have a server at the same address, but not Google's header
   */
  public record Answer(int status, boolean fromGoogle, String body) {
    /** Returns the value, or null if the server has none. */
    public @Nullable String value() {
      return status == 200 && fromGoogle && !body.isEmpty() ? body : null;
    }
  }

  private final Endpoint address;
  private final Environment environment;
  private final Set<HttpURLConnection> requests = ConcurrentHashMap.newKeySet();

  private MetadataServer(Endpoint address, Environment environment) {
    this.address = address;
    this.environment = environment;
  }

  /**
   * Returns the server to ask, or null for none. The process's own variables count too, so that a
   * replaced environment cannot undo what keeps a test away from the real server.
   */
  public static @Nullable MetadataServer of(Environment given) {
    for (Environment environment : List.of(given, new Environment(System.getenv()))) {
      String host = environment.get("GCE_METADATA_HOST");
      if (host != null) {
        return new MetadataServer(
            Endpoint.parse("GCE_METADATA_HOST", host.matches(".*:[0-9]+") ? host : host + ":80"),
            given);
      }
      if (Boolean.parseBoolean(environment.get("NO_GCE_CHECK"))) {
        return null;
      }
    }
    return new MetadataServer(USUAL_ADDRESS, given);
  }

  /** Whether the variables are those of Cloud Run, Cloud Functions or App Engine. */
  public static boolean isServerless(Environment environment) {
    return environment.firstOf(
            "K_SERVICE", "CLOUD_RUN_JOB", "CLOUD_RUN_WORKER_POOL", "FUNCTION_TARGET", "GAE_SERVICE")
        != null;
  }

  /**
   * Asks for one path.
   *
   * @throws IOException if a later request may get an answer
   */
  public Answer get(String path) throws IOException {
    return OpenTelemetryAgent.untraced(() -> ask(path));
  }

  private Answer ask(String path) throws IOException {
    URI url = URI.create("http://" + address + "/computeMetadata/v1/" + path);
    HttpURLConnection request = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
    requests.add(request);
    try {
      request.setConnectTimeout(CONNECT_MILLIS);
      request.setReadTimeout(READ_MILLIS);
      request.setInstanceFollowRedirects(false);
      request.setRequestProperty(FLAVOR, "Google");
      request.setRequestProperty("Connection", "close");
      int status = request.getResponseCode();
      if (status >= 500 || status == 429) {
        throw new IOException("The metadata server answered " + status);
      }
      return new Answer(
          status,
          "Google".equals(request.getHeaderField(FLAVOR)),
          status == 200
              ? new String(request.getInputStream().readNBytes(MOST_BYTES), UTF_8).strip()
              : "");
    } finally {
      requests.remove(request);
      request.disconnect();
    }
  }

  /** Ends the requests that are open, which an interrupt would not. */
  void abortRequests() {
    requests.forEach(HttpURLConnection::disconnect);
  }

  /** Whether there should be a server, even if it does not answer yet. May read a kernel file. */
  boolean isExpected() {
    return isServerless(environment)
        || environment.hasAll("KUBERNETES_SERVICE_HOST")
        || (address.equals(USUAL_ADDRESS) && isGoogleHardware());
  }

  private static boolean isGoogleHardware() {
    try {
      return Files.readString(Path.of("/sys/class/dmi/id/product_name")).startsWith("Google");
    } catch (IOException notLinux) {
      return false;
    }
  }
}
