package dev.sluice.otlp.internal.setup;

import java.security.cert.Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the code has set. Null leaves a setting to its variable. */
public record OtlpOptions(
    @Nullable Address endpoint,
    @Nullable Boolean grpc,
    Map<String, String> headers,
    @Nullable Boolean gzip,
    @Nullable Duration callTimeout,
    @Nullable List<Certificate> trustedCertificates,
    Pem.@Nullable Identity clientCertificate,
    Map<String, String> resourceAttributes,
    @Nullable Boolean googleProfile) {}
