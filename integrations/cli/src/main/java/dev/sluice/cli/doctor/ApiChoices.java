package dev.sluice.cli.doctor;

import dev.sluice.grpc.CloudLogging;
import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.internal.config.Endpoint;
import org.jspecify.annotations.Nullable;

/** What an application would set in code. Null leaves it to the environment. */
public record ApiChoices(
    @Nullable String project, @Nullable String endpoint, @Nullable String trustedCertificates) {

  /**
   * Returns a new builder with these choices.
   *
   * @throws IllegalArgumentException if one is wrong
   */
  public CloudLogging.Builder toBuilder() {
    CloudLogging.Builder api = CloudLogging.builder();
    if (project != null) {
      api.projectId(project);
    }
    if (endpoint != null) {
      api.endpoint(endpoint);
    }
    if (trustedCertificates != null) {
      api.trustedCertificates(trustedCertificates);
    }
    return api;
  }

  /** Returns them as a client would see them, but with the doctor's shorter waits. */
  ApiSettings toSettings() {
    return new ApiSettings(
        new ApiSettings.Filing(project, null, null, false),
        new ApiSettings.Identity(null, null, null),
        new ApiSettings.Link(
            endpoint == null ? null : Endpoint.parse("endpoint", endpoint),
            trustedCertificates,
            false,
            Deadline.PATIENCE,
            Deadline.PATIENCE,
            Deadline.PATIENCE));
  }
}
