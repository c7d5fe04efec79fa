package dev.sluice.grpc;

import com.google.auth.Credentials;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.OAuth2Credentials;
import com.google.logging.v2.LogEntry;
import dev.sluice.Destination;
import dev.sluice.LogClient;
import dev.sluice.context.TraceContext;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.grpc.internal.GrpcTransport;
import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.testing.TestCertificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The API behind TLS, with a metadata server and a token service beside it, all on loopback. */
final class Cloud implements AfterEachCallback {
  static final TestCertificate TLS = TestCertificate.create();
  static final Credentials TOKEN = OAuth2Credentials.create(new AccessToken("given", null));
  static final String TRACE = "1".repeat(32);

  final Backend backend =
      new Backend(LoggingEmulator.builder().tls(TLS.certificate(), TLS.privateKey()));
  final LoggingEmulator emulator = backend.emulator;
  final GoogleStub google = new GoogleStub();

  /** Reads text such as {@code A=1 B=2}. */
  static Map<String, String> pairs(String text) {
    return Stream.of(text.split(" "))
        .filter(pair -> !pair.isEmpty())
        .map(pair -> pair.split("="))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }

  static Mono<Void> delivery(LogClient client) {
    return client
        .logger("t")
        .atInfo()
        .trace(TraceContext.of(TRACE, null, false))
        .deliver("hello")
        .subscribeOn(Schedulers.parallel());
  }

  /** Returns the variables, and those that keep a real metadata server or gcloud login away. */
  Map<String, String> environment(String variables) {
    return pairs(
        variables + " GCE_METADATA_HOST=" + google.host() + " CLOUDSDK_CONFIG=" + google.folder);
  }

  LogClient client(String variables, UnaryOperator<CloudLogging.Builder> settings) {
    CloudLogging.Builder api =
        CloudLogging.builder().endpoint(emulator.endpoint()).trustedCertificates(TLS.certificate());
    return backend.client(
        b -> b.environment(environment(variables)).destination(settings.apply(api).build()));
  }

  /** Returns the API with times that users cannot set, and no other setting. */
  static Destination apiWith(
      String endpoint, Credentials credentials, Duration metadataWait, Duration idleLimit) {
    ApiSettings settings =
        new ApiSettings(
            new ApiSettings.Filing(null, null, null, false),
            new ApiSettings.Identity(credentials, null, null),
            new ApiSettings.Link(
                Endpoint.parse("endpoint", endpoint),
                TLS.certificate(),
                false,
                Backend.NEVER,
                metadataWait,
                idleLimit));
    return new Destination() {
      @Override
      public String name() {
        return "api";
      }

      @Override
      public Transport open(TransportHost host) {
        return new GrpcTransport(settings, null, host);
      }
    };
  }

  /** Delivers an entry, and returns it as it was stored. */
  LogEntry delivered(LogClient client) {
    delivery(client).block();
    List<LogEntry> entries = emulator.entries(Backend::isLogged);
    return entries.get(entries.size() - 1);
  }

  /** Returns a header's value in each call so far. */
  List<String> header(String name) {
    return emulator.calls().stream().map(call -> call.headers().get(name)).toList();
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    backend.close();
    google.close();
  }
}
