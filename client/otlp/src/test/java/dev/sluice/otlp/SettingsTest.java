package dev.sluice.otlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.DeliveryException;
import dev.sluice.LogClient;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.otlp.internal.setup.OtlpOptions;
import dev.sluice.otlp.internal.setup.OtlpSettings;
import dev.sluice.testing.TestCertificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Settings that name another host are only read, and never opened. */
class SettingsTest {
  private static final TestCertificate CERTIFICATE = TestCertificate.create();

  /** Reads {@code NAME=value;NAME=value}, in which {@code $} stands for the exporter's prefix. */
  private static Map<String, String> variables(String text) {
    Map<String, String> variables = new HashMap<>();
    for (String pair : text.replace("$", "OTEL_EXPORTER_OTLP_").split(";")) {
      variables.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
    return variables;
  }

  private static OtlpSettings read(String variables) {
    return new OtlpSettings(
        new OtlpOptions(null, null, Map.of(), null, null, null, null, Map.of(), null),
        new ClientIdentity("orders", "orders", new Environment(variables(variables)), null));
  }

  private static LogClient.Builder from(String variables) {
    return LogClient.builder("orders").environment(variables("LOG_DESTINATION=otlp;" + variables));
  }

  private static void deliver(LogClient.Builder builder) {
    try (LogClient client = builder.maxRetryTime(Duration.ZERO).build()) {
      client.logger("t").atInfo().deliver("m").block();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          $ENDPOINT=                                               | http://localhost:4318/v1/logs
          $ENDPOINT=http://otel_collector:4318                     | http://otel_collector:4318/v1/logs
          $ENDPOINT=HTTPS://c.test/otlp/                           | https://c.test/otlp/v1/logs
          $ENDPOINT=http://[::1]:1/a?key=k                         | http://[::1]:1/a/v1/logs
          $ENDPOINT=http://a.test;$LOGS_ENDPOINT=http://b.test/in/ | http://b.test/in/
          $LOGS_ENDPOINT=http://b.test:1                           | http://b.test:1/
          $ENDPOINT=https://c.test;$INSECURE=true                  | https://c.test/v1/logs
          $PROTOCOL=grpc                                           | http://localhost:4317
          $PROTOCOL=grpc;$LOGS_PROTOCOL=http/protobuf              | http://localhost:4318/v1/logs
          $PROTOCOL=grpc;$ENDPOINT=c.test:4317                     | https://c.test:4317
          $PROTOCOL=grpc;$ENDPOINT=c.test:4317;$LOGS_INSECURE=true | http://c.test:4317
          """)
  void endpoint_followsTheRulesOfPrecedenceAndOfPaths(String variables, String url) {
    assertThat(read(variables).address).hasToString(url);
  }

  @Test
  void timeout_isInMilliseconds_orHasAUnit() {
    assertThat(read("$TIMEOUT=1;$LOGS_TIMEOUT=2500").timeout).hasMillis(2500);
    assertThat(read("$TIMEOUT=30s").timeout).hasSeconds(30);
    assertThat(read("$TIMEOUT=0").timeout).isGreaterThan(Duration.ofDays(3650));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          $PROTOCOL=http/json                       | $PROTOCOL must be one of http/protobuf, grpc
          $LOGS_ENDPOINT=c.test:4318                | $LOGS_ENDPOINT must be a URL
          $ENDPOINT=http://c.test:70000             | $ENDPOINT must be host:port
          $ENDPOINT=https://me:s3cret@c.test        | $ENDPOINT must be a URL
          $ENDPOINT=https://c.test/a b?key=s3cret   | $ENDPOINT must be a URL
          $PROTOCOL=grpc;$ENDPOINT=http://c.test/v1 | $ENDPOINT must have no path
          $COMPRESSION=zstd                         | $COMPRESSION must be one of gzip, none
          $TIMEOUT=-5                               | $TIMEOUT, unless it is a number
          $HEADERS=a=1,Bearer s3cret                | $HEADERS must be a list
          $HEADERS=Authorization: Basic s3cret=     | $HEADERS must have names
          $HEADERS=a=s3cret%                        | $HEADERS must be a list
          $HEADERS=a=s3cret%0D%0Ab: 1               | $HEADERS must have only printable ASCII
          $HEADERS=Content-Length=1                 | $HEADERS must not name a header
          $PROTOCOL=grpc;$HEADERS=a-bin=s3cret      | $HEADERS must name no binary header
          $CERTIFICATE=missing.pem                  | $CERTIFICATE must name a file that can be read
          $CERTIFICATE=pom.xml                      | $CERTIFICATE must have a certificate
          $CERTIFICATE=-----BEGIN s3cret            | $CERTIFICATE must name a file, and not
          $CLIENT_KEY=key.pem                       | $CLIENT_CERTIFICATE and $CLIENT_KEY must be set
          OTEL_RESOURCE_ATTRIBUTES=team             | OTEL_RESOURCE_ATTRIBUTES must be a list
          LOG_OTLP_PROFILE=gogle                    | LOG_OTLP_PROFILE must be one of standard, google
          LOG_SPOOL_DIR=spool                       | LOG_SPOOL_DIR must not be set
          """)
  void badValue_isRefusedByName_andShowsNoSecret(String variables, String message) {
    assertThatThrownBy(() -> read(variables))
        .hasMessageStartingWith(message.replace("$", "OTEL_EXPORTER_OTLP_"))
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void keyOfAnotherKind_isRefusedWithItsCure() {
    String key = CERTIFICATE.privateKey().replace("PRIVATE", "RSA PRIVATE");

    assertThatThrownBy(() -> Otlp.builder().clientCertificate(CERTIFICATE.certificate(), key))
        .hasMessageContaining("openssl pkcs8");
  }

  @Test
  void resource_takesEachAttributeFromItsStrongestSource() {
    String platform = "K_SERVICE=run;K_REVISION=r1";
    String attributes = ";OTEL_RESOURCE_ATTRIBUTES=service.name=listed, team = a%2Cb+%C3%A9 ,";

    assertThat(read("A=1").resource).containsEntry("service.name", "orders");
    assertThat(read(platform).resource).containsEntry("service.name", "run");
    assertThat(read(platform + attributes).resource)
        .containsEntry("service.name", "listed")
        .containsEntry("service.version", "r1")
        .containsEntry("team", "a,b+é");
    assertThat(read("OTEL_SERVICE_NAME=named" + attributes).resource)
        .containsEntry("service.name", "named");
  }

  @Test
  void code_winsOverTheVariables() {
    try (Receiver receiver = new Receiver(Receiver.Protocol.HTTP)) {
      deliver(
          from("$ENDPOINT=nonsense;$HEADERS=a=1,B=2;OTEL_SERVICE_NAME=named;OTEL_RESOURCE_ATTRIBUTES=team=x")
              .service("shop", "1.2")
              .destination(
                  Otlp.builder()
                      .endpoint(receiver.url() + "?key=k")
                      .header("b", "3")
                      .resourceAttribute("team", "y")
                      .build()));

      assertThat(receiver.headers)
          .containsAllEntriesOf(Map.of(":path", "/v1/logs?key=k", "a", "1", "b", "3"));
      assertThat(
              Plain.of(receiver.stored.get(0).getResourceLogs(0).getResource().getAttributesList()))
          .containsAllEntriesOf(
              Map.of("service.name", "shop", "service.version", "1.2", "team", "y"));
    }
  }

  @ParameterizedTest
  @EnumSource
  void variablesAlone_giveTlsHeadersAndGzip(Receiver.Protocol protocol, @TempDir Path folder)
      throws IOException {
    Path chain = Files.writeString(folder.resolve("chain.pem"), CERTIFICATE.certificate());
    Path key = Files.writeString(folder.resolve("key.pem"), CERTIFICATE.privateKey());
    boolean grpc = protocol == Receiver.Protocol.GRPC;
    try (Receiver receiver = new Receiver(protocol, CERTIFICATE, 1 << 20)) {
      String address =
          "$ENDPOINT=" + receiver.url() + ";$PROTOCOL=" + (grpc ? "grpc" : "http/protobuf");
      String trust = ";$CERTIFICATE=" + chain;
      String identity = ";$CLIENT_CERTIFICATE=" + chain + ";$LOGS_CLIENT_KEY=" + key;
      String rest =
          ";$TIMEOUT=0;$COMPRESSION=gzip;$HEADERS=x=1;$LOGS_HEADERS=Authorization=Basic%20a+b==";

      deliver(from(address + trust + identity + rest));

      assertThat(receiver.headers)
          .containsEntry("authorization", "Basic a+b==")
          .containsEntry(grpc ? "grpc-encoding" : "content-encoding", "gzip")
          .doesNotContainKey("x");
      for (String wrong :
          List.of(
              address + identity,
              address + trust,
              address.replace("127.0.0.1", "localhost") + trust + identity)) {
        assertThatThrownBy(() -> deliver(from(wrong))).isInstanceOf(DeliveryException.class);
      }
      assertThat(receiver.bodies()).containsExactly("m");
    }
  }
}
