package dev.sluice.otlp;

import static java.util.Objects.requireNonNull;

import dev.sluice.Destination;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.otlp.internal.OtlpTransport;
import dev.sluice.otlp.internal.setup.Address;
import dev.sluice.otlp.internal.setup.Headers;
import dev.sluice.otlp.internal.setup.OtlpOptions;
import dev.sluice.otlp.internal.setup.OtlpSettings;
import dev.sluice.otlp.internal.setup.Pem;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sends entries as OpenTelemetry's log records, over HTTP or gRPC. Each setting is optional: what
 * is not set comes from the standard {@code OTEL_*} variables in the client's environment.
 */
public final class Otlp implements Destination {
  private final OtlpOptions options;

  private Otlp(OtlpOptions options) {
    this.options = options;
  }

  public static Builder builder() {
    return new Builder();
  }

  @Override
  public String name() {
    return "otlp";
  }

  @Override
  public Transport open(TransportHost host) {
    return new OtlpTransport(new OtlpSettings(options, host.client()), host);
  }

  /** Settings for OTLP. Each setter refuses a bad value, and wins over its variable. */
  public static final class Builder {
    private @Nullable Address endpoint;
    private @Nullable Boolean grpc;
    private final Map<String, String> headers = new LinkedHashMap<>();
    private @Nullable Boolean gzip;
    private @Nullable Duration callTimeout;
    private @Nullable List<Certificate> trustedCertificates;
    private Pem.@Nullable Identity clientCertificate;
    private final Map<String, String> resourceAttributes = new LinkedHashMap<>();
    private @Nullable Boolean googleProfile;

    private Builder() {}

    /**
     * Sets the receiver's URL, whose scheme decides on TLS. Over HTTP, one without a path gets
     * {@code /v1/logs}. Default: {@code http://localhost:4318}, or port 4317 for gRPC.
     */
    public Builder endpoint(String url) {
      this.endpoint = Address.parse("endpoint", requireNonNull(url, "endpoint"));
      return this;
    }

    /** Sets whether to speak gRPC, which needs {@code sluice-grpc}. Default: HTTP with protobuf. */
    public Builder grpc(boolean grpc) {
      this.grpc = grpc;
      return this;
    }

    /** Adds a header to every request. No message ever shows its value. */
    public Builder header(String name, String value) {
      Headers.put(headers, "header", requireNonNull(name, "name"), requireNonNull(value, "value"));
      return this;
    }

    /** Sets whether requests are compressed, which trades CPU for bytes. Default: false. */
    public Builder gzip(boolean gzip) {
      this.gzip = gzip;
      return this;
    }

    /** Sets the deadline of each attempt. Default: 10 s. */
    public Builder callTimeout(Duration callTimeout) {
      this.callTimeout = Checks.positive("callTimeout", callTimeout);
      return this;
    }

    /** Trusts only these certificates, given as PEM text, instead of the JVM's trust store. */
    public Builder trustedCertificates(String pem) {
      this.trustedCertificates = Pem.certificates("trustedCertificates", pem);
      return this;
    }

    /** Presents this chain to the receiver. Both are PEM text, and the key is in PKCS #8. */
    public Builder clientCertificate(String chain, String privateKey) {
      this.clientCertificate =
          Pem.identity(Pem.certificates("chain", chain), "privateKey", privateKey);
      return this;
    }

    /** Adds an attribute to the resource, such as {@code deployment.environment.name}. */
    public Builder resourceAttribute(String key, String value) {
      if (requireNonNull(key, "key").isBlank()) {
        throw Checks.refuse("resourceAttribute", "have a key", key);
      }
      resourceAttributes.put(key, requireNonNull(value, "value"));
      return this;
    }

    /**
     * Sets whether records have the form from which the collector's {@code googlecloud} exporter
     * makes the same entries as Sluice's own destination for the Cloud Logging API. Default: {@code
     * LOG_OTLP_PROFILE}, or the form that other backends expect.
     */
    public Builder googleProfile(boolean googleProfile) {
      this.googleProfile = googleProfile;
      return this;
    }

    public Otlp build() {
      return new Otlp(
          new OtlpOptions(
              endpoint,
              grpc,
              new LinkedHashMap<>(headers),
              gzip,
              callTimeout,
              trustedCertificates,
              clientCertificate,
              new LinkedHashMap<>(resourceAttributes),
              googleProfile));
    }
  }
}
