package dev.sluice.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.google.api.MonitoredResource;
import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.WriteLogEntriesPartialErrors;
import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.logging.v2.WriteLogEntriesResponse;
import com.google.protobuf.Any;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LoggingEmulatorTest {
  private static final MethodDescriptor<WriteLogEntriesRequest, WriteLogEntriesResponse> WRITE =
      MethodDescriptor.newBuilder(
              ProtoUtils.marshaller(WriteLogEntriesRequest.getDefaultInstance()),
              ProtoUtils.marshaller(WriteLogEntriesResponse.getDefaultInstance()))
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("google.logging.v2.LoggingServiceV2/WriteLogEntries")
          .build();
  private static final long NOW = Instant.now().getEpochSecond();

  private final LoggingEmulator emulator = LoggingEmulator.builder().history(5, 1 << 20).start();
  private final ManagedChannel channel =
      Grpc.newChannelBuilder(emulator.endpoint(), InsecureChannelCredentials.create()).build();

  @AfterEach
  void stop() {
    channel.shutdownNow();
    emulator.close();
  }

  private static LogEntry.Builder text(String text) {
    return LogEntry.newBuilder()
        .setTextPayload(text)
        .setInsertId(text)
        .setTimestamp(Timestamp.newBuilder().setSeconds(NOW));
  }

  private static WriteLogEntriesRequest.Builder request(LogEntry.Builder... entries) {
    WriteLogEntriesRequest.Builder request =
        WriteLogEntriesRequest.newBuilder()
            .setLogName("projects/demo/logs/app")
            .setResource(MonitoredResource.newBuilder().setType("global"))
            .setPartialSuccess(true);
    Stream.of(entries).forEach(request::addEntries);
    return request;
  }

  private Future<WriteLogEntriesResponse> start(WriteLogEntriesRequest.Builder request) {
    return ClientCalls.futureUnaryCall(
        channel.newCall(WRITE, CallOptions.DEFAULT), request.build());
  }

  /** Returns the call's error, or null. */
  private Throwable write(WriteLogEntriesRequest.Builder request) {
    return catchThrowable(
        () -> ClientCalls.blockingUnaryCall(channel, WRITE, CallOptions.DEFAULT, request.build()));
  }

  private List<String> stored() {
    return emulator.entries().stream().map(LogEntry::getTextPayload).toList();
  }

  @Test
  void request_fillsTheGapsOfItsEntries() {
    write(
        request(text("a").putLabels("both", "entry").putLabels("long", "é".repeat(40_000)))
            .putLabels("both", "request")
            .putLabels("only", "request"));

    LogEntry entry = emulator.entries().get(0);
    assertThat(entry.getLogName()).isEqualTo("projects/demo/logs/app");
    assertThat(entry.getResource().getType()).isEqualTo("global");
    assertThat(entry.getLabelsMap())
        .isEqualTo(Map.of("both", "entry", "only", "request", "long", "é".repeat(32_768)));
  }

  static Stream<LogEntry.Builder> badEntries() {
    return Stream.of(
        text("bad").setTextPayload("x".repeat(256 * 1024)),
        text("bad").setLogName("projects/demo/logs/a/b"),
        text("bad").setLogName("teams/demo/logs/a"),
        text("bad").setLogName("billingAccounts/0A-1B/logs/a"),
        text("bad").setProtoPayload(Any.pack(Struct.getDefaultInstance())),
        text("bad").setTimestamp(Timestamp.newBuilder().setSeconds(NOW + 25 * 3600)),
        text("bad")
            .setResource(MonitoredResource.newBuilder().setType("global").putLabels("extra", "x")),
        text("bad")
            .putAllLabels(
                IntStream.range(0, 65)
                    .boxed()
                    .collect(Collectors.toMap(String::valueOf, String::valueOf))));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("badEntries")
  void badEntry_failsTheCall_whileTheOthersAreStored(LogEntry.Builder bad) throws IOException {
    com.google.rpc.Status status =
        StatusProto.fromThrowable(write(request(text("a"), bad, text("b"))));

    assertThat(status.getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT.value());
    assertThat(
            status.getDetails(0).unpack(WriteLogEntriesPartialErrors.class).getLogEntryErrorsMap())
        .containsOnlyKeys(1);
    assertThat(stored()).containsExactly("a", "b");
  }

  @Test
  void wholeCall_failsWithoutPartialSuccess_orWhenTooLargeOrTooDeep() {
    Struct deep = Struct.getDefaultInstance();
    for (int level = 0; level < 40; level++) {
      deep =
          Struct.newBuilder()
              .putFields("in", Value.newBuilder().setStructValue(deep).build())
              .build();
    }

    assertThat(
            Stream.of(
                    request(text("a"), text("b").setLogName("bad")).setPartialSuccess(false),
                    request(text("a"), text("b").setTextPayload("x".repeat(10 << 20))),
                    request(text("a"), text("b").setJsonPayload(deep)))
                .map(this::write)
                .map(StatusProto::fromThrowable))
        .allMatch(
            status ->
                status.getCode() == Status.Code.INVALID_ARGUMENT.value()
                    && status.getDetailsCount() == 0);
    assertThat(stored()).isEmpty();
  }

  @Test
  void dryRunsAndExpiredEntries_areAcceptedButNotStored() {
    assertThat(write(request(text("a")).setDryRun(true))).isNull();
    assertThat(
            write(
                request(
                    text("b").setTimestamp(Timestamp.newBuilder().setSeconds(NOW - 31 * 86_400)))))
        .isNull();
    assertThat(stored()).isEmpty();
  }

  @Test
  void lostAcknowledgement_stores_andTheRetryIsHidden() {
    emulator.replyNext(Reply.fail(Status.RESOURCE_EXHAUSTED), Reply.loseAcknowledgement());

    assertThat(write(request(text("a")))).hasMessageContaining("RESOURCE_EXHAUSTED");
    assertThat(stored()).isEmpty();
    assertThat(write(request(text("a")))).hasMessageContaining("UNAVAILABLE");
    assertThat(write(request(text("a")))).isNull();

    assertThat(stored()).containsExactly("a");
    assertThat(emulator.duplicates()).isEqualTo(1);
  }

  @Test
  void hangingCall_goesOnWhenTheReplyChanges() throws Exception {
    emulator.reply(Reply.hang());
    Future<WriteLogEntriesResponse> call = start(request(text("a")));
    await().until(() -> emulator.calls().size() == 1);
    assertThatThrownBy(() -> emulator.awaitEntries(1, Duration.ofMillis(50)))
        .hasMessageContaining("Expected 1 entries");

    emulator.reply(Reply.after(Duration.ofMillis(10)));

    call.get();
    assertThat(stored()).containsExactly("a");
  }

  @Test
  void restart_rightAfterAStop_getsItsPortBack() {
    for (int i = 0; i < 50; i++) {
      emulator.stop();
      emulator.restart();
    }
    write(request(text("a")));

    assertThat(stored()).containsExactly("a");
  }

  @Test
  void history_forgetsItsOldest() {
    write(
        request(
            Stream.of("a", "b", "c", "d", "e", "f")
                .map(LoggingEmulatorTest::text)
                .toArray(LogEntry.Builder[]::new)));

    assertThat(stored()).containsExactly("b", "c", "d", "e", "f");
  }

  @Test
  void transcript_nestsEntriesUnderTheirRequest_andEscapesTheirText() {
    write(
        request(
            text("a\u001b\nchild").setTrace("t1"),
            text("b stray").setTrace("t2"),
            text("c")
                .setTrace("t1")
                .setLogName("projects/demo/logs/app_requests")
                .setHttpRequest(
                    HttpRequest.newBuilder()
                        .setRequestMethod("GET")
                        .setRequestUrl("/a")
                        .setStatus(200))));

    assertThat(emulator.transcript().replaceAll("[\\d:.]{12} DEFAULT ", "").lines())
        .containsExactly("GET /a 200 0 ms trace=t1", "    a\\u001b\\nchild", "b stray trace=t2");
  }
}
