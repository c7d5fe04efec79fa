package dev.sluice.grpc.internal.setup;

import com.google.auth.Credentials;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.entry.Resource;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What the user set. Null means that the environment or detection decides. */
public record ApiSettings(Filing filing, Identity identity, Link link) {
  /** Where in Cloud Logging the entries go. */
  public record Filing(
      @Nullable String projectId,
      @Nullable String parent,
      @Nullable Resource resource,
      boolean bareTraceIds) {}

  /** Who sends them. */
  public record Identity(
      @Nullable Credentials credentials,
      @Nullable Path credentialsFile,
      @Nullable String quotaProjectId) {}

  /**
   * How they travel.
   *
   * @param metadataWait how long the first entries wait for a metadata server that is expected
   * @param idleLimit how long a connection is trusted without a call
   */
  public record Link(
      @Nullable Endpoint endpoint,
      @Nullable String trustedCertificates,
      boolean gzip,
      Duration callTimeout,
      Duration metadataWait,
      Duration idleLimit) {}
}
