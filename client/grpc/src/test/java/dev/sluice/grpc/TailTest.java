package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.PATIENCE;
import static dev.sluice.grpc.Logs.numbers;
import static java.time.temporal.ChronoUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo;
import dev.sluice.LogClient;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.CapturedOutput;
import dev.sluice.testing.NoBlocking;
import io.grpc.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

@ExtendWith(NoBlocking.class)
class TailTest {
  @RegisterExtension final Logs logs = new Logs();
  private final LoggingEmulator emulator = logs.emulator;
  private final Follower follower = new Follower();

  private static final class Follower extends BaseSubscriber<LogEntry> {
    final List<String> messages = new CopyOnWriteArrayList<>();
    final CompletableFuture<Throwable> failure = new CompletableFuture<>();
    long firstDemand = Long.MAX_VALUE;

    @Override
    protected void hookOnSubscribe(Subscription subscription) {
      request(firstDemand);
    }

    @Override
    protected void hookOnNext(LogEntry entry) {
      messages.add(Backend.messageOf(entry));
    }

    @Override
    protected void hookOnError(Throwable error) {
      failure.complete(error);
    }
  }

  private static void until(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(10)).atMost(PATIENCE).until(condition);
  }

  private static Flux<LogEntry> tail(
      LogReader reader, String filter, Consumer<LogReader.TailOptions> options) {
    return reader.tail(filter, options.andThen(all -> all.bufferWindow(Duration.ZERO)));
  }

  /** Returns once the opening gap has its end, so that what follows comes by the stream alone. */
  private void follow(LogReader reader, String filter, Consumer<LogReader.TailOptions> options) {
    tail(reader, filter, options).subscribeOn(Schedulers.parallel()).subscribe(follower);
    until(() -> emulator.openTails() == 1);
    logs.write(numbers(0, 400));
    until(() -> follower.messages.size() == 400);
    messagesUpToALastOne();
    follower.messages.clear();
  }

  private void follow() {
    follow(logs.reader, "", options -> {});
  }

  /** A last entry shows that no duplicate is still on its way. */
  private List<String> messagesUpToALastOne() {
    logs.write("last", Instant.now());
    until(() -> follower.messages.contains("last"));
    return follower.messages.subList(0, follower.messages.size() - 1);
  }

  @AfterEach
  void cancel() {
    follower.dispose();
  }

  @Test
  void tail_emitsWhatMatchesFromTheSubscriptionOn_evenBeforeItsStreamIsOpen() {
    logs.write("earlier", Instant.now());
    emulator.replyToNextReads(Reply.fail(Status.UNAVAILABLE), Reply.fail(Status.UNAVAILABLE));

    tail(logs.reader, "NOT unwanted -- a comment", options -> {}).subscribe(follower);
    logs.write(List.of("at once", "unwanted"));

    until(() -> !follower.messages.isEmpty());
    assertThat(messagesUpToALastOne()).containsExactly("at once");
  }

  @ParameterizedTest
  @EnumSource(names = {"OUT_OF_RANGE", "DEADLINE_EXCEEDED", "INTERNAL", "OK"})
  void endedStream_isReplaced_withNoGapAndNoDuplicate(Status.Code ending) {
    follow();
    logs.write(numbers(0, 3));
    until(() -> follower.messages.size() == 3);

    emulator.replyToReads(Reply.hang());
    emulator.endTails(ending.toStatus());
    logs.write("stamped long ago", Instant.now().minus(5, HOURS));
    logs.write(numbers(3, 6));
    emulator.replyToReads(Reply.normally());
    until(() -> emulator.openTails() == 1);
    logs.write(numbers(6, 9));

    until(() -> follower.messages.size() >= 10);
    assertThat(messagesUpToALastOne())
        .containsExactly("0", "1", "2", "stamped long ago", "3", "4", "5", "6", "7", "8");
  }

  @Test
  void gapOfSeveralPages_isFilled_thoughItsSearchMeetsFaults() {
    follow();
    emulator.replyToReads(Reply.hang());
    emulator.restart();
    logs.write(numbers(0, 2500));

    Reply works = Reply.normally();
    emulator.replyToNextReads(works, works, Reply.fail(Status.UNAVAILABLE));
    emulator.replyToReads(works);

    until(() -> follower.messages.size() >= 2500);
    assertThat(messagesUpToALastOne()).isEqualTo(numbers(0, 2500));
  }

  @Test
  void streamThatGoesLiveAfterTheSearch_losesNothing() {
    emulator.replyToNextReads(Reply.hang());
    tail(logs.reader, "", options -> {}).subscribe(follower);
    logs.write("found by the search", Instant.now());
    until(() -> follower.messages.size() == 1);

    logs.write("in between", Instant.now());
    emulator.replyToReads(Reply.normally());
    until(() -> emulator.openTails() == 1);
    logs.write("live", Instant.now());

    until(() -> follower.messages.size() >= 3);
    assertThat(messagesUpToALastOne())
        .containsExactlyInAnyOrder("found by the search", "in between", "live");
  }

  @Test
  void usedUpListQuota_doesNotHoldUpTheStart() {
    emulator.replyToNextReads(Reply.normally());
    emulator.replyToReads(Reply.fail(Status.RESOURCE_EXHAUSTED));

    tail(logs.reader, "", options -> {}).subscribe(follower);
    until(() -> emulator.openTails() == 1);

    assertThat(messagesUpToALastOne()).isEmpty();
  }

  @Test
  void searchThatHangs_doesNotHoldUpLiveEntries() {
    follow();
    emulator.replyToNextReads(Reply.normally());
    emulator.replyToReads(Reply.hang());

    emulator.endTails(Status.OUT_OF_RANGE);
    until(() -> emulator.openTails() == 1);

    assertThat(messagesUpToALastOne()).isEmpty();
  }

  @Test
  void refusedSearchAtTheStart_isReported_andTheTailGoesOn() {
    emulator.replyToNextReads(Reply.normally(), Reply.fail(Status.PERMISSION_DENIED));
    try (CapturedOutput output = CapturedOutput.ofStandardError();
        LogReader reader = LogReader.builder().environment(emulator.environment()).build()) {
      tail(reader, "", options -> {}).subscribe(follower);

      until(() -> output.lines().toString().contains("A tail may lack entries"));
      assertThat(messagesUpToALastOne()).isEmpty();
    }
  }

  @Test
  void secondParent_isRefusedAtOnce_unlessAllAreViews() {
    String view = "projects/demo/locations/global/buckets/_Default/views/";
    for (String second : List.of("projects/other", view + "_AllLogs")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> tail(logs.reader, "", all -> all.parents("projects/demo", second)))
          .withMessageContainingAll("only one project", second);
    }

    follow(logs.reader, "", options -> options.parents(view + "_AllLogs", view + "_Default"));

    assertThat(messagesUpToALastOne()).isEmpty();
  }

  @Test
  void refusedView_namesTheRoleForViews() {
    emulator.replyToReads(Reply.fail(Status.PERMISSION_DENIED));

    tail(logs.reader, "", all -> all.parents("projects/p/locations/eu/buckets/b/views/v"))
        .subscribe(follower);

    assertThat(follower.failure.join())
        .hasMessageContaining("roles/logging.viewAccessor")
        .hasMessageNotContaining("roles/logging.viewer");
  }

  @Test
  void usedUpQuota_isSaidToBeTheCallers() {
    emulator.replyToNextReads(Reply.fail(Status.RESOURCE_EXHAUSTED));
    try (CapturedOutput output = CapturedOutput.ofStandardError();
        LogReader reader = LogReader.builder().environment(emulator.environment()).build()) {
      tail(reader, "", options -> {}).subscribe(follower);

      until(() -> !output.lines().isEmpty());
      assertThat(output.lines().get(0))
          .contains("Waiting for quota", "the caller's own project", "GOOGLE_CLOUD_QUOTA_PROJECT");
    }
  }

  @Test
  void tailThatWasOpen_outlastsMoreThanFiveFailedAttempts() {
    follow();
    emulator.replyToNextReads(
        Collections.nCopies(4, Reply.fail(Status.UNAVAILABLE)).toArray(Reply[]::new));

    emulator.endTails(Status.UNAVAILABLE);

    assertThat(messagesUpToALastOne()).isEmpty();
  }

  @Test
  void endpointThatWasNeverReached_isAnError() {
    emulator.stop();

    tail(logs.reader, "", options -> {}).subscribe(follower);

    assertThat(follower.failure.join()).hasMessageContainingAll(emulator.endpoint(), "UNAVAILABLE");
  }

  @Test
  void refusedFilter_isAnError() {
    tail(logs.reader, "severity>=", options -> {}).subscribe(follower);

    assertThat(follower.failure.join()).hasMessageContaining("INVALID_ARGUMENT");
  }

  @Test
  void gapThatCannotBeSearched_isAnError_andNotASilentLoss() {
    follow();
    emulator.replyToNextReads(Reply.normally(), Reply.fail(Status.PERMISSION_DENIED));

    emulator.endTails(Status.OUT_OF_RANGE);

    assertThat(follower.failure.join()).hasMessageContaining("roles/logging.viewer");
    until(() -> emulator.openTails() == 0);
  }

  @Test
  void slowSubscriber_holdsTheServiceBack_andHearsWhatThatCost() {
    List<SuppressionInfo> suppressed = new CopyOnWriteArrayList<>();
    try (LoggingEmulator small = LoggingEmulator.builder().history(1000, 2 << 20).start();
        LogReader reader = LogReader.builder().environment(small.environment()).build();
        Backend writer = new Backend()) {
      LogClient client = writer.client(b -> b.environment(small.environment()));
      follower.firstDemand = 401;
      tail(reader, "", options -> options.onSuppressed(suppressed::add)).subscribe(follower);
      until(() -> small.openTails() == 1);
      // With these the opening gap ends, so no search finds what the stream leaves out.
      numbers(0, 400).forEach(number -> client.logger("t").atInfo().log(number));
      until(() -> follower.messages.size() == 400);
      client.logger("t").atInfo().deliver("last").block(PATIENCE);
      until(() -> follower.messages.size() == 401);

      // Three times the largest window that gRPC gives a stream.
      for (int i = 0; i < 125; i++) {
        client.logger("t").atInfo().deliver("x".repeat(200_000)).block(PATIENCE);
      }
      assertThat(follower.messages).hasSize(401);
      follower.requestUnbounded();

      until(
          () ->
              follower.messages.size()
                      + suppressed.stream().mapToInt(SuppressionInfo::getSuppressedCount).sum()
                  == 401 + 125);
      assertThat(suppressed)
          .extracting(SuppressionInfo::getReason)
          .containsOnly(SuppressionInfo.Reason.NOT_CONSUMED);
    }
  }

  @Test
  void suppression_isReportedOnStandardError_byDefault() {
    try (CapturedOutput output = CapturedOutput.ofStandardError();
        LogReader reader = LogReader.builder().environment(emulator.environment()).build()) {
      follow(reader, "", options -> {});
      emulator.suppressNext(2, SuppressionInfo.Reason.RATE_LIMIT);

      logs.write(numbers(0, 3));

      until(() -> output.lines().toString().contains("sluice[reader]: The service left at least"));
      assertThat(messagesUpToALastOne()).containsExactly("2");
    }
  }

  @Test
  void cancel_endsTheStream() {
    follow();

    follower.dispose();

    until(() -> emulator.openTails() == 0);
  }

  @Test
  void close_endsOpenAndLaterSubscriptions_withoutBlocking() {
    follow();

    Schedulers.parallel().schedule(logs.reader::close);

    assertThat(follower.failure.join()).hasMessage("The reader is closed");
    assertThat(logs.reader.list("").collectList().toFuture())
        .failsWithin(PATIENCE)
        .withThrowableThat()
        .withMessageContaining("The reader is closed");
    until(() -> emulator.openTails() == 0);
  }
}
