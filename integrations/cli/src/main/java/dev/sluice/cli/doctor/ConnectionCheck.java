package dev.sluice.cli.doctor;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.auth.Credentials;
import com.google.common.base.Throwables;
import com.google.protobuf.Empty;
import dev.sluice.grpc.internal.ChannelFactory;
import dev.sluice.grpc.internal.setup.Discovery;
import dev.sluice.grpc.internal.setup.SetupException;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.config.Environment;
import io.grpc.Attributes;
import io.grpc.CallCredentials;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** Connects as a client does, through the same proxy and TLS, and sends nothing. */
final class ConnectionCheck {

  private static final MethodDescriptor<Empty, Empty> NEVER_SENT =
      MethodDescriptor.newBuilder(
              ProtoUtils.marshaller(Empty.getDefaultInstance()),
              ProtoUtils.marshaller(Empty.getDefaultInstance()))
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("google.logging.v2.LoggingServiceV2/WriteLogEntries")
          .build();

  /** gRPC asks for credentials once it has a connection. This notes that, and stops the call. */
  private static final class Witness extends CallCredentials {
    volatile @Nullable Attributes connection;

    @Override
    public void applyRequestMetadata(RequestInfo request, Executor executor, MetadataApplier call) {
      connection = request.getTransportAttrs();
      call.fail(Status.UNAUTHENTICATED);
    }
  }

  private final Discovery discovery;
  private final @Nullable String trustedCertificates;
  private final Environment environment;

  ConnectionCheck(
      Discovery discovery, @Nullable String trustedCertificates, Environment environment) {
    this.discovery = discovery;
    this.trustedCertificates = trustedCertificates;
    this.environment = environment;
  }

  Endpoint run(@Nullable Credentials credentials, Report report) {
    Endpoint endpoint;
    try {
      endpoint = discovery.endpointFor(credentials);
    } catch (SetupException unknown) {
      throw new Failure(
          String.valueOf(unknown.getMessage()),
          new Cure("Name the endpoint:", "java -jar sluice.jar doctor --endpoint HOST:PORT"));
    }
    SSLSession tls = connect(endpoint).get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
    report.ok(endpoint + (tls == null ? ", in plaintext" : ", over " + tls.getProtocol()));
    return endpoint;
  }

  private Attributes connect(Endpoint endpoint) {
    Witness witness = new Witness();
    Status status = Status.UNKNOWN;
    ChannelFactory channels =
        new ChannelFactory(endpoint, discovery.usesTls(), trustedCertificates, "doctor");
    try {
      ClientCalls.blockingUnaryCall(
          channels.open(),
          NEVER_SENT,
          CallOptions.DEFAULT
              .withCallCredentials(witness)
              .withDeadlineAfter(Deadline.PATIENCE.toNanos(), NANOSECONDS),
          Empty.getDefaultInstance());
    } catch (StatusRuntimeException ended) {
      status = ended.getStatus();
    } finally {
      channels.close();
    }
    Attributes connection = witness.connection;
    if (connection == null) {
      throw new Failure(
          "No connection to " + endpoint + ": " + causeOf(status) + proxyRemark(),
          curesFor(status, endpoint));
    }
    return connection;
  }

  private static String causeOf(Status status) {
    if (status.getCode() == Status.Code.DEADLINE_EXCEEDED) {
      return "it did not answer within " + Deadline.PATIENCE.toSeconds() + " s.";
    }
    Throwable cause = status.getCause();
    String words =
        cause == null ? status.getDescription() : Throwables.getRootCause(cause).getMessage();
    // The rest of a TLS error is a dump of whatever the other side sent.
    return String.valueOf(words).replaceFirst("(?s)(: \\p{XDigit}{16,}|\\n).*", "") + ".";
  }

  /** The variable's value may hold a password. */
  private String proxyRemark() {
    String proxy = System.getProperty("https.proxyHost");
    if (proxy != null) {
      return " Java's proxy is " + proxy + ".";
    }
    return discovery.usesTls() && environment.firstOf("HTTPS_PROXY", "https_proxy") != null
        ? " HTTPS_PROXY is set, but Java does not read it."
        : "";
  }

  private List<Cure> curesFor(Status status, Endpoint endpoint) {
    if (!discovery.usesTls()) {
      return List.of(
          new Cure("Start the emulator:", "java -jar emulator.jar " + endpoint.port()),
          new Cure("Or use the real service:", "unset LOGGING_EMULATOR_HOST"));
    }
    List<Throwable> causes = new ArrayList<>();
    if (status.getCause() != null) {
      causes.addAll(Throwables.getCausalChain(status.getCause()));
    }
    return causes.stream().anyMatch(CertificateException.class::isInstance)
        ? List.of(
            new Cure(
                "If a proxy of your own presents this certificate, make Java trust its issuer:",
                "keytool -importcert -cacerts -alias proxy -file CERTIFICATE_FILE"))
        : List.of(TokenRefusals.USE_PROXY);
  }
}
