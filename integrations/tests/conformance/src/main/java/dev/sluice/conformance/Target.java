package dev.sluice.conformance;

import dev.sluice.grpc.CloudLogging;
import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.internal.config.Endpoint;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where the suite runs, and how long it waits there.
 *
 * @param endpoint null for Google's, or the emulator that the variables name
 * @param patience how long an entry may take to show
 * @param pause between two searches, and before an entry that has not shown counts as absent
 */
record Target(
    String project,
    Map<String, String> variables,
    @Nullable String endpoint,
    @Nullable String trustedCertificates,
    Duration patience,
    Duration pause) {

  static final Duration CALL_TIMEOUT = Duration.ofSeconds(60);

  /** Leaves out an application's settings, such as its level, its parent and its spool. */
  Target {
    variables = new HashMap<>(variables);
    variables.keySet().removeIf(name -> name.startsWith("LOG_"));
  }

  String parent() {
    return "projects/" + project;
  }

  /** For Sluice's client and reader. */
  CloudLogging api() {
    CloudLogging.Builder api =
        CloudLogging.builder().projectId(project).resource("global", Map.of());
    if (endpoint != null && trustedCertificates != null) {
      api.endpoint(endpoint).trustedCertificates(trustedCertificates);
    }
    return api.build();
  }

  /** The same, for plain calls. */
  ApiSettings settings() {
    return new ApiSettings(
        new ApiSettings.Filing(project, null, null, false),
        new ApiSettings.Identity(null, null, null),
        new ApiSettings.Link(
            endpoint == null ? null : Endpoint.parse("endpoint", endpoint),
            trustedCertificates,
            false,
            CALL_TIMEOUT,
            Duration.ofSeconds(20),
            Duration.ofMinutes(5)));
  }
}
