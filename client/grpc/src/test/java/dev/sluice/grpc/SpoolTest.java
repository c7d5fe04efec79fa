package dev.sluice.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.emulator.Reply;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a spool's entries are when they arrive, and which answers keep them. */
class SpoolTest {
  @RegisterExtension final Backend backend = new Backend();
  @RegisterExtension final Cloud cloud = new Cloud();
  @TempDir Path directory;

  private LogClient client(UnaryOperator<CloudLogging.Builder> api) {
    return backend.client(
        b ->
            b.maxRetryTime(Duration.ZERO)
                .destination(api.apply(CloudLogging.builder().spool(directory)).build()));
  }

  private static void logVariety(LogClient client) {
    ReactiveLogger log = client.logger("t");
    log.atWarning()
        .trace(TraceContext.of(Cloud.TRACE, "2".repeat(16), true))
        .label("tier", "gold")
        .field("items", List.of(1, "é"))
        .log("traced");
    log.atInfo().logName("audit/x").log("elsewhere");
    log.atError().logName("folders/7/logs/all").log("absolute");
  }

  private static List<LogEntry> withoutIdentity(List<LogEntry> entries) {
    return entries.stream()
        .map(
            entry ->
                entry.toBuilder().clearInsertId().clearTimestamp().clearReceiveTimestamp().build())
        .toList();
  }

  @Test
  void entriesWrittenWithoutCredentialsOrProject_arriveAsIfTheyHadBeenKnown() {
    LogClient blind =
        cloud.client(
            "NO_GCE_CHECK=true",
            api -> api.spool(directory).credentialsFile(directory.resolve("missing.json")));
    logVariety(blind);
    await().atMost(Backend.PATIENCE).until(() -> blind.stats().retries() > 0);
    blind.close();
    assertThat(blind.stats().spooled()).isEqualTo(3);

    LogClient next =
        cloud.client(
            "GOOGLE_CLOUD_PROJECT=demo K_SERVICE=s K_REVISION=r K_CONFIGURATION=c",
            api -> api.spool(directory).credentials(Cloud.TOKEN));
    next.flush().block(Backend.PATIENCE);
    List<LogEntry> replayed = cloud.emulator.entries();
    cloud.emulator.clear();
    logVariety(next);
    next.flush().block(Backend.PATIENCE);

    assertThat(withoutIdentity(replayed))
        .hasSize(3)
        .isEqualTo(withoutIdentity(cloud.emulator.entries()));
  }

  @Test
  void entries_keepTheProjectAndResourceOfTheirOwnRun() {
    LogClient first =
        client(api -> api.projectId("first").resource("global", Map.of("project_id", "first")));
    first.logger("t").atInfo().deliver("connected").block(Backend.PATIENCE);
    backend.emulator.reply(Reply.hang());
    first.logger("t").atInfo().log("left");
    first.close();
    backend.emulator.reply(Reply.normally());

    client(api -> api.projectId("second")).flush().block(Backend.PATIENCE);

    LogEntry left = backend.emulator.entries().get(1);
    assertThat(left.getLogName()).isEqualTo("projects/first/logs/orders");
    assertThat(left.getResource().getLabelsMap()).containsEntry("project_id", "first");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UNAUTHENTICATED", "PERMISSION_DENIED", "NOT_FOUND", "UNKNOWN", "each entry"})
  void refusalThatAnOperatorCanCure_keepsTheEntries(String code) {
    AtomicBoolean refusing = new AtomicBoolean(true);
    if (code.equals("each entry")) {
      backend.emulator.refuse(entry -> refusing.get(), Status.PERMISSION_DENIED);
    } else {
      backend.emulator.reply(Reply.fail(Status.Code.valueOf(code).toStatus()));
    }
    LogClient client = client(api -> api);
    CompletableFuture<Void> delivered = client.logger("t").atInfo().deliver("kept").toFuture();
    await().atMost(Backend.PATIENCE).until(() -> client.stats().retries() > 1);

    refusing.set(false);
    backend.emulator.reply(Reply.normally());

    assertThat(delivered).succeedsWithin(Backend.PATIENCE);
    assertThat(backend.messages()).containsExactly("kept");
  }

  @Test
  void deniedLogUnderAnotherParent_failsAtOnce_fromDiskOrMemory_andHoldsUpNoOther() {
    backend.emulator.reply(Reply.hang());
    LogClient first = client(api -> api);
    first.logger("t").atInfo().logName("folders/7/logs/all").log("left");
    first.close();
    backend.emulator.refuse(
        entry -> entry.getLogName().startsWith("folders/"), Status.PERMISSION_DENIED);
    backend.emulator.reply(Reply.normally());
    LogClient client = client(api -> api);
    ReactiveLogger log = client.logger("t");

    assertThat(log.atInfo().logName("folders/7/logs/all").deliver("denied").toFuture())
        .failsWithin(Backend.PATIENCE)
        .withThrowableThat()
        .withMessageContaining("PERMISSION_DENIED");
    log.atInfo().deliver("own").block(Backend.PATIENCE);

    await().atMost(Backend.PATIENCE).until(() -> client.stats().failed() == 2);
  }

  @Test
  void backlogThatIsDeniedEntryByEntry_isKept() {
    backend.emulator.reply(Reply.hang());
    LogClient first = client(api -> api);
    logVariety(first);
    first.close();
    AtomicBoolean refusing = new AtomicBoolean(true);
    backend.emulator.refuse(entry -> refusing.get(), Status.PERMISSION_DENIED);
    backend.emulator.reply(Reply.normally());
    LogClient client = client(api -> api);
    await().atMost(Backend.PATIENCE).until(() -> client.stats().retries() > 4);

    refusing.set(false);
    client.flush().block(Backend.PATIENCE);

    assertThat(client.stats().delivered()).isEqualTo(3);
  }

  @Test
  void invalidRecord_failsOnce_andTheNextFlows() {
    backend.emulator.replyNext(Reply.fail(Status.INVALID_ARGUMENT));
    LogClient client = client(api -> api);

    assertThatThrownBy(() -> client.logger("t").atInfo().deliver("poison").block())
        .hasMessageContaining("INVALID_ARGUMENT");
    client.logger("t").atInfo().deliver("next").block(Backend.PATIENCE);

    assertThat(client.shutdown(Backend.PATIENCE).block().pending()).isZero();
    assertThat(client(api -> api).shutdown(Backend.PATIENCE).block().recovered()).isZero();
  }

  @Test
  void entryRefusedInAReplay_failsAlone_underItsSeverity() {
    backend.emulator.reply(Reply.hang());
    LogClient first = client(api -> api);
    logVariety(first);
    first.close();
    backend.emulator.refuse(
        entry -> Backend.messageOf(entry).equals("traced"), Status.PERMISSION_DENIED);
    backend.emulator.reply(Reply.normally());

    LogStats stats = client(api -> api).shutdown(Backend.PATIENCE).block();

    assertThat(List.of(stats.delivered(), stats.failed(), stats.lost(Severity.WARNING)))
        .containsExactly(2L, 1L, 1L);
  }

  /** The files were written by the release that brought version 1. Never write them again. */
  @Test
  void spoolOfVersion1_isReplayedWhole() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/spool-v1"))) {
      for (Path file : files.toList()) {
        Files.copy(file, directory.resolve(file.getFileName()));
      }
    }
    List<LogEntry> sent = new CopyOnWriteArrayList<>();
    // Their timestamps will one day be too old for the emulator to store, so they are caught first.
    backend.emulator.refuse(entry -> !sent.add(entry), Status.INTERNAL);

    LogStats stats = client(api -> api).shutdown(Backend.PATIENCE).block();

    assertThat(stats)
        .hasToString("offered=5 delivered=5 dropped=0 failed=0 pending=0 spooled=0 recovered=5");
    assertThat(
            sent.stream()
                .map(
                    entry ->
                        String.join(
                            " ",
                            entry.getInsertId(),
                            Long.toString(entry.getTimestamp().getSeconds()),
                            entry.getSeverity().name(),
                            entry.getLogName(),
                            entry.getResource().getType(),
                            entry.getTrace(),
                            Backend.messageOf(entry))))
        .containsExactlyInAnyOrder(
            "cssf7jr6l16sv0000000000001 1798011600 WARNING projects/first/logs/orders generic_task projects/first/traces/"
                + Cloud.TRACE
                + " filed",
            "cssf7jr6l16sv0000000000002 1798011600 ERROR projects/first/logs/orders generic_task  filed too",
            "cssf7jr6l16sv0000000000003 1798011600 NOTICE projects/first/logs/orders generic_task  last",
            "66mqp7bhr8djk0000000000000 1798011600 INFO projects/demo/logs/orders global projects/demo/traces/"
                + Cloud.TRACE
                + " unfiled",
            "66mqp7bhr8djk0000000000001 1798011600 INFO projects/demo/logs/audit global  unfiled audit");
  }

  @Test
  void unusableSettings_failAtStart_withTheReason() throws IOException {
    Path file = Files.createFile(directory.resolve("file"));

    assertThatThrownBy(() -> client(api -> api.spool(file)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessage("The spool %s cannot be used: the file %s is in the way.", file, file);
    assertThatThrownBy(() -> client(api -> api.spool(file.resolve("below"))))
        .hasMessageContaining("cannot be used");
    assertThatThrownBy(() -> CloudLogging.builder().maxSpoolBytes(100))
        .hasMessageStartingWith("maxSpoolBytes must be from 65536");
    assertThatThrownBy(() -> cloud.client("LOG_SPOOL_BYTES=lots", api -> api))
        .hasMessageStartingWith("LOG_SPOOL_BYTES must be a size");
    assertThatThrownBy(() -> CloudLogging.builder().replayBytesPerSecond(0))
        .hasMessageStartingWith("replayBytesPerSecond must be from 1024");
    assertThatThrownBy(() -> cloud.client("LOG_REPLAY_BYTES_PER_SECOND=fast", api -> api))
        .hasMessageStartingWith("LOG_REPLAY_BYTES_PER_SECOND must be a size");
  }
}
