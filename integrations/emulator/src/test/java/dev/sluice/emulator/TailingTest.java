package dev.sluice.emulator;

import static com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo.Reason.NOT_CONSUMED;
import static com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo.Reason.RATE_LIMIT;
import static dev.sluice.emulator.Wire.entry;
import static dev.sluice.emulator.Wire.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesRequest;
import com.google.logging.v2.TailLogEntriesResponse;
import com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo;
import com.google.protobuf.Duration;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TailingTest {
  private static final int HISTORY = 20;
  private static final String VIEW = "/locations/global/buckets/_Default/views/_AllLogs";

  @AutoClose
  private final Wire wire = new Wire(LoggingEmulator.builder().history(HISTORY, 64 << 20));

  private final LoggingEmulator emulator = wire.emulator;

  /** A client that asks for a response only when the test does. */
  private static final class Reader extends ClientCall.Listener<TailLogEntriesResponse> {
    final ClientCall<TailLogEntriesRequest, TailLogEntriesResponse> call;
    final CompletableFuture<Status> end = new CompletableFuture<>();
    final List<SuppressionInfo> suppressed = new ArrayList<>();
    private final BlockingQueue<TailLogEntriesResponse> responses = new LinkedBlockingQueue<>();

    Reader(Wire wire, TailLogEntriesRequest.Builder... requests) {
      call = wire.newTail();
      call.start(this, new Metadata());
      List.of(requests).forEach(request -> call.sendMessage(request.build()));
    }

    @Override
    public void onMessage(TailLogEntriesResponse response) {
      responses.add(response);
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      end.complete(status);
    }

    List<String> next() throws InterruptedException {
      call.request(1);
      TailLogEntriesResponse response = responses.take();
      assertThat(response.getEntriesList()).isNotEmpty();
      suppressed.addAll(response.getSuppressionInfoList());
      return ids(response.getEntriesList());
    }

    List<String> through(String id) throws InterruptedException {
      List<String> ids = new ArrayList<>();
      while (!ids.contains(id)) {
        ids.addAll(next());
      }
      return ids;
    }

    int count(SuppressionInfo.Reason reason) {
      return suppressed.stream()
          .filter(info -> info.getReason() == reason)
          .mapToInt(SuppressionInfo::getSuppressedCount)
          .sum();
    }
  }

  private static TailLogEntriesRequest.Builder request() {
    return TailLogEntriesRequest.newBuilder()
        .addResourceNames("projects/demo")
        .setBufferWindow(Duration.getDefaultInstance());
  }

  private static Reader open(Wire wire, TailLogEntriesRequest.Builder request) {
    int before = wire.emulator.openTails();
    Reader reader = new Reader(wire, request);
    awaitOpenTails(wire, before + 1);
    return reader;
  }

  private static void awaitOpenTails(Wire wire, int count) {
    await()
        .pollInterval(java.time.Duration.ofMillis(5))
        .until(() -> wire.emulator.openTails() == count);
  }

  @Test
  void tail_sendsNewMatchingEntriesOfItsProjectsOnce() throws Exception {
    wire.write(entry("old", 0));
    Reader reader = open(wire, request().setFilter("-unwanted"));
    reader.call.halfClose();

    wire.write(entry("a", 1), entry("unwanted", 2), entry("x", 3).setLogName("projects/p/logs/a"));
    wire.write(entry("a", 1), entry("b", 4));

    assertThat(reader.through("b")).containsExactly("a", "b");
    assertThat(reader.suppressed).isEmpty();
  }

  @Test
  void bufferWindow_holdsEntriesBackToSortThem_untilTheBacklogIsFull() throws Exception {
    Reader reader = open(wire, request().setBufferWindow(Duration.newBuilder().setSeconds(60)));

    for (int second = HISTORY; second >= 0; second--) {
      wire.write(entry("e" + second, second));
    }

    assertThat(reader.next())
        .isEqualTo(IntStream.rangeClosed(0, HISTORY).mapToObj(i -> "e" + i).toList());
  }

  @Test
  void bufferWindow_isTwoSecondsByDefault() throws Exception {
    Reader reader = open(wire, request().clearBufferWindow());
    long start = System.nanoTime();

    wire.write(entry("a", 0));

    assertThat(reader.next()).containsExactly("a");
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(2_000_000_000L);
  }

  @ParameterizedTest
  @CsvSource({"-1, 0", "0, -1", "60, 1", "61, 0", "9223372036854775807, 2000000000"})
  void bufferWindow_outOfRange_isInvalid(long seconds, int nanos) {
    Duration.Builder window = Duration.newBuilder().setSeconds(seconds).setNanos(nanos);

    Status status = new Reader(wire, request().setBufferWindow(window)).end.join();

    assertThat(status.asException()).hasMessageStartingWith("INVALID_ARGUMENT: buffer_window");
  }

  @ParameterizedTest
  @CsvSource({"projects/other", "projects/demo" + VIEW})
  void secondName_besideAParent_isInvalid(String name) {
    Status status = new Reader(wire, request().addResourceNames(name)).end.join();

    assertThat(status.asException()).hasMessageStartingWith("INVALID_ARGUMENT: resource_names");
  }

  @Test
  void wrongFilter_secondRequest_andNoRequest_areInvalid() {
    Reader silent = new Reader(wire);
    silent.call.halfClose();

    assertThat(
            List.of(
                silent,
                new Reader(wire, request().setFilter("(")),
                new Reader(wire, request(), request())))
        .map(reader -> reader.end.join().getCode())
        .containsOnly(Status.Code.INVALID_ARGUMENT);
    assertThat(emulator.openTails()).isZero();
  }

  @Test
  void slowReader_getsTheNewestEntries_andACountOfTheRest() throws Exception {
    Reader reader = open(wire, request());
    String text = "x".repeat(200_000);

    for (int i = 0; i < 100; i++) {
      wire.write(entry("e" + i, i).setTextPayload(text));
    }

    List<String> received = reader.through("e99");
    assertThat(received)
        .hasSizeLessThan(2 * HISTORY)
        .containsSequence(IntStream.range(100 - HISTORY, 100).mapToObj(i -> "e" + i).toList());
    assertThat(reader.count(NOT_CONSUMED)).isEqualTo(100 - received.size());
  }

  @Test
  void scriptedSuppression_skipsEntriesAndReportsThemOnce() throws Exception {
    Reader reader = open(wire, request());
    emulator.suppressNext(2, RATE_LIMIT);

    wire.write(entry("a", 0), entry("b", 1), entry("c", 2));
    assertThat(reader.next()).containsExactly("c");
    wire.write(entry("d", 3));
    assertThat(reader.next()).containsExactly("d");

    assertThat(reader.count(RATE_LIMIT)).isEqualTo(2);
    assertThat(emulator.entries()).hasSize(4);
  }

  @Test
  void quota_suppressesFurtherEntriesOfThatProject() throws Exception {
    try (Wire limited =
        new Wire(LoggingEmulator.builder().readQuotas(1, 2, java.time.Duration.ofHours(1)))) {
      Reader reader =
          open(
              limited,
              request()
                  .setResourceNames(0, "projects/demo" + VIEW)
                  .addResourceNames("projects/p" + VIEW));
      LogEntry.Builder elsewhere = entry("d", 3).setLogName("projects/p/logs/a");

      limited.write(entry("a", 0), entry("b", 1), entry("c", 2), elsewhere);

      assertThat(reader.through("d")).containsExactly("a", "b", "d");
      assertThat(reader.count(RATE_LIMIT)).isOne();
    }
  }

  @Test
  void eleventhTailOfAProject_isRefusedUntilOneIsCancelled() {
    List<Reader> readers = IntStream.range(0, 10).mapToObj(i -> open(wire, request())).toList();

    assertThat(new Reader(wire, request()).end.join().getCode())
        .isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
    open(wire, request().setResourceNames(0, "projects/other"));
    readers.get(0).call.cancel("done", null);
    awaitOpenTails(wire, 10);
    assertThat(open(wire, request()).end).isNotDone();
  }

  @Test
  void endTails_endsOnlyThoseThatAreOpen() throws Exception {
    Reader first = open(wire, request());

    emulator.endTails(Status.OUT_OF_RANGE);

    assertThat(emulator.openTails()).isZero();
    assertThat(first.end.join().getCode()).isEqualTo(Status.Code.OUT_OF_RANGE);
    Reader second = open(wire, request());
    wire.write(entry("a", 0));
    assertThat(second.next()).containsExactly("a");
  }

  @Test
  void stop_endsTailsAsUnavailable() {
    Reader reader = open(wire, request());

    emulator.stop();

    assertThat(reader.end.join().getCode()).isEqualTo(Status.Code.UNAVAILABLE);
  }

  @Test
  void script_failsAndHangsNewTails() throws Exception {
    emulator.replyToNextReads(Reply.fail(Status.PERMISSION_DENIED), Reply.hang());
    assertThat(new Reader(wire, request()).end.join().getCode())
        .isEqualTo(Status.Code.PERMISSION_DENIED);
    Reader reader = new Reader(wire, request());
    await().until(() -> emulator.reads().size() == 2);
    wire.write(entry("missed", 0));

    emulator.replyToReads(Reply.normally());

    wire.write(entry("a", 1));
    assertThat(reader.next()).containsExactly("a");
  }
}
