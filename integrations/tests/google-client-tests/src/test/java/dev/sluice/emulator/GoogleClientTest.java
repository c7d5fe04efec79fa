package dev.sluice.emulator;

import static com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo.Reason.RATE_LIMIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.api.gax.rpc.OutOfRangeException;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.cloud.MonitoredResource;
import com.google.cloud.logging.LogEntry;
import com.google.cloud.logging.Logging;
import com.google.cloud.logging.Logging.EntryListOption;
import com.google.cloud.logging.Logging.ListOption;
import com.google.cloud.logging.Logging.SortingField;
import com.google.cloud.logging.Logging.SortingOrder;
import com.google.cloud.logging.Logging.TailOption;
import com.google.cloud.logging.Logging.WriteOption;
import com.google.cloud.logging.LoggingOptions;
import com.google.cloud.logging.Payload.StringPayload;
import com.google.cloud.logging.Severity;
import com.google.cloud.logging.Synchronicity;
import dev.sluice.testing.TestCertificate;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Over TLS, since the client's plaintext path shuts its own channel down. */
class GoogleClientTest {
  private static final TestCertificate TLS = TestCertificate.create();

  @AutoClose
  private final LoggingEmulator emulator =
      LoggingEmulator.builder().tls(TLS.certificate(), TLS.privateKey()).start();

  @AutoClose
  private final Logging google =
      LoggingOptions.newBuilder()
          .setProjectId("demo")
          .setHost(emulator.endpoint())
          .setCredentials(GoogleCredentials.create(new AccessToken("made-up", null)))
          .setAutoPopulateMetadata(false)
          .build()
          .getService();

  @BeforeAll
  static void trustTheEmulator(@TempDir Path folder) throws IOException, GeneralSecurityException {
    Path store = folder.resolve("trust.p12");
    TLS.writeTrustStore(store, "password");
    System.setProperty("javax.net.ssl.trustStore", store.toString());
    System.setProperty("javax.net.ssl.trustStorePassword", "password");
  }

  private void write(String log, String text, Severity severity, int hoursAgo) {
    google.setWriteSynchronicity(Synchronicity.SYNC);
    google.write(
        List.of(
            LogEntry.newBuilder(StringPayload.of(text))
                .setLogName(log)
                .setSeverity(severity)
                .setTimestamp(Instant.now().minus(Duration.ofHours(hoursAgo)))
                .build()),
        WriteOption.resource(MonitoredResource.newBuilder("global").build()));
  }

  private static String textOf(LogEntry entry) {
    return entry.<StringPayload>getPayload().getData();
  }

  @Test
  void listsItsDefaultDay_throughPagesEmptyAndFull() {
    write("app", "yesterday", Severity.ERROR, 25);
    write("app", "first", Severity.ERROR, 3);
    write("app", "harmless", Severity.INFO, 2);
    write("app", "second", Severity.ALERT, 1);
    emulator.emptyNextPages(1);

    Iterable<LogEntry> entries =
        google
            .listLogEntries(
                EntryListOption.filter("severity>=ERROR log_id(app)"),
                EntryListOption.sortOrder(SortingField.TIMESTAMP, SortingOrder.DESCENDING),
                EntryListOption.pageSize(1))
            .iterateAll();

    assertThat(entries).map(GoogleClientTest::textOf).containsExactly("second", "first");
  }

  @Test
  void listsLogs() {
    write("web", "a", Severity.INFO, 0);
    write("app", "b", Severity.INFO, 0);

    assertThat(google.listLogs(ListOption.pageSize(1)).iterateAll())
        .containsSubsequence("projects/demo/logs/app", "projects/demo/logs/web");
  }

  @Test
  void learnsWhereAFilterIsWrong() {
    assertThatThrownBy(() -> google.listLogEntries(EntryListOption.filter("timestamp>now")))
        .hasMessageContaining("INVALID_ARGUMENT: Invalid filter at character 11");
  }

  @Test
  void tails_pastSuppressedEntries_untilTheTailEnds() {
    Iterator<LogEntry> tail =
        google
            .tailLogEntries(TailOption.filter("severity>=ERROR"), TailOption.bufferWindow("0.01s"))
            .iterator();
    await().until(() -> emulator.openTails() == 1);
    emulator.suppressNext(1, RATE_LIMIT);

    write("app", "suppressed", Severity.ERROR, 0);
    write("app", "harmless", Severity.INFO, 0);
    write("app", "live", Severity.ERROR, 0);

    assertThat(textOf(tail.next())).isEqualTo("live");
    emulator.endTails(Status.OUT_OF_RANGE);
    assertThatExceptionOfType(OutOfRangeException.class).isThrownBy(tail::next);
  }
}
