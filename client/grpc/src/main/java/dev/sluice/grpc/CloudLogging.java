package dev.sluice.grpc;

import static java.util.Objects.requireNonNull;

import com.google.auth.Credentials;
import dev.sluice.Destination;
import dev.sluice.grpc.internal.GrpcTransport;
import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.ProjectIdRules;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.entry.Resource;
import dev.sluice.internal.transport.SpoolSettings;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sends entries to the Cloud Logging API over gRPC and TLS. Each setting is optional: what is not
 * set comes from the client's environment, or is detected in the background.
 *
 * <p>Unless an endpoint is set, {@code LOGGING_EMULATOR_HOST=host:port} sends to an emulator
 * instead: in plaintext, without credentials and without detection.
 */
public final class CloudLogging implements Destination {
  /** The metadata server of a new GKE pod may refuse connections for its first seconds. */
  private static final Duration METADATA_WAIT = Duration.ofSeconds(20);

  /** NATs and firewalls forget an idle connection without a reset, some after four minutes. */
  private static final Duration IDLE_LIMIT = Duration.ofMinutes(2);

  private final ApiSettings settings;

  private final @Nullable Path spool;
  private final @Nullable Long maxSpoolBytes;
  private final @Nullable Long replayBytesPerSecond;

  private CloudLogging(ApiSettings settings, Builder builder) {
    this.settings = settings;
    this.spool = builder.spool;
    this.maxSpoolBytes = builder.maxSpoolBytes;
    this.replayBytesPerSecond = builder.replayBytesPerSecond;
  }

  public static Builder builder() {
    return new Builder();
  }

  ApiSettings settings() {
    return settings;
  }

  @Override
  public String name() {
    return "stackdriver";
  }

  @Override
  public Transport open(TransportHost host) {
    Library.require(Library.GRPC, Library.PROTOBUF, Library.GUAVA, Library.GOOGLE_AUTH);
    return new GrpcTransport(
        settings,
        SpoolSettings.of(spool, maxSpoolBytes, replayBytesPerSecond, host.client().environment()),
        host);
  }

  /** Settings for the API. Each setter refuses a bad value, and none does I/O. */
  public static final class Builder {
    private @Nullable String projectId;
    private @Nullable String parent;
    private @Nullable Resource resource;
    private boolean bareTraceIds;
    private @Nullable Credentials credentials;
    private @Nullable Path credentialsFile;
    private @Nullable String quotaProjectId;
    private @Nullable Endpoint endpoint;
    private @Nullable String trustedCertificates;
    private boolean gzip;
    private Duration callTimeout = Duration.ofSeconds(30);

    private @Nullable Path spool;
    private @Nullable Long maxSpoolBytes;
    private @Nullable Long replayBytesPerSecond;

    private Builder() {}

    /**
     * Sets the project of the logs and traces. Default: {@code GOOGLE_CLOUD_PROJECT}, {@code
     * GOOGLE_PROJECT_ID}, the credentials' project, or the metadata server's.
     */
    public Builder projectId(String projectId) {
      this.projectId = ProjectIdRules.requireId("projectId", projectId);
      return this;
    }

    /** Puts the logs elsewhere than in that project, such as under {@code folders/42}. */
    public Builder parent(String parent) {
      this.parent = ProjectIdRules.requireParent("parent", parent);
      return this;
    }

    /** Sets the monitored resource, which is then not detected. */
    public Builder resource(String type, Map<String, String> labels) {
      if (requireNonNull(type, "type").isBlank()) {
        throw Checks.refuse("resource", "have a type", type);
      }
      this.resource = Resource.of(type, requireNonNull(labels, "labels"));
      return this;
    }

    /** Sets whether a trace is sent as its id, not as {@code projects/P/traces/ID}. Default: no. */
    public Builder bareTraceIds(boolean bareTraceIds) {
      this.bareTraceIds = bareTraceIds;
      return this;
    }

    /** Default: Application Default Credentials, limited to the scope {@code logging.write}. */
    public Builder credentials(Credentials credentials) {
      this.credentials = requireNonNull(credentials, "credentials");
      return this;
    }

    /** Takes the credentials from a JSON key file, which is read in the background. */
    public Builder credentialsFile(Path credentialsFile) {
      this.credentialsFile = requireNonNull(credentialsFile, "credentialsFile");
      return this;
    }

    /**
     * Sets the project whose quota the calls use. Default: {@code GOOGLE_CLOUD_QUOTA_PROJECT}, or
     * the one that the credentials name.
     */
    public Builder quotaProjectId(String quotaProjectId) {
      this.quotaProjectId = ProjectIdRules.requireId("quotaProjectId", quotaProjectId);
      return this;
    }

    /**
     * Sets a {@code host:port} that speaks TLS. Default: {@code logging.googleapis.com:443}, or
     * that service in the credentials' universe domain.
     */
    public Builder endpoint(String endpoint) {
      this.endpoint = Endpoint.parse("endpoint", endpoint);
      return this;
    }

    /** Trusts only these certificates, given as PEM text, instead of the JVM's trust store. */
    public Builder trustedCertificates(String pem) {
      if (!requireNonNull(pem, "trustedCertificates").contains("-----BEGIN CERTIFICATE-----")) {
        throw new IllegalArgumentException(
            "trustedCertificates must be PEM text with a certificate");
      }
      this.trustedCertificates = pem;
      return this;
    }

    /** Sets whether requests are compressed, which trades CPU for bytes. Default: false. */
    public Builder gzip(boolean gzip) {
      this.gzip = gzip;
      return this;
    }

    /** Sets the deadline of each attempt. Default: 30 s. */
    public Builder callTimeout(Duration callTimeout) {
      this.callTimeout = Checks.positive("callTimeout", callTimeout);
      return this;
    }

    /**
     * Keeps pending entries in this directory, so that they outlast an outage, a restart or a kill.
     * The client creates it. If another client has it, entries wait in memory until that one has
     * gone. Default: {@code LOG_SPOOL_DIR}, or no spool.
     */
    public Builder spool(Path directory) {
      if (requireNonNull(directory, "spool").toString().isBlank()) {
        throw Checks.refuse("spool", "name a directory", directory);
      }
      this.spool = directory;
      return this;
    }

    /**
     * Bounds the spool's files, from 64 KiB to 1 TiB. In a long outage, a full spool drops its
     * oldest entries. Default: {@code LOG_SPOOL_BYTES}, or 1 GiB.
     */
    public Builder maxSpoolBytes(long maxSpoolBytes) {
      this.maxSpoolBytes = SpoolSettings.requireBytes("maxSpoolBytes", maxSpoolBytes);
      return this;
    }

    /**
     * Sets how fast a spool's backlog is sent, from 1 KiB to 1 TiB a second, since the project's
     * write quota is shared. Default: {@code LOG_REPLAY_BYTES_PER_SECOND}, or 2 MiB.
     */
    public Builder replayBytesPerSecond(long replayBytesPerSecond) {
      this.replayBytesPerSecond =
          SpoolSettings.requirePace("replayBytesPerSecond", replayBytesPerSecond);
      return this;
    }

    public CloudLogging build() {
      if (credentials != null && credentialsFile != null) {
        throw new IllegalStateException("credentials and credentialsFile are both set; keep one");
      }
      return new CloudLogging(
          new ApiSettings(
              new ApiSettings.Filing(projectId, parent, resource, bareTraceIds),
              new ApiSettings.Identity(credentials, credentialsFile, quotaProjectId),
              new ApiSettings.Link(
                  endpoint, trustedCertificates, gzip, callTimeout, METADATA_WAIT, IDLE_LIMIT)),
          this);
    }
  }
}
