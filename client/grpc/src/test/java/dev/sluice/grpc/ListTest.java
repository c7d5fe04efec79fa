package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.PATIENCE;
import static dev.sluice.grpc.Logs.numbers;
import static java.time.temporal.ChronoUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.NoBlocking;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

@ExtendWith(NoBlocking.class)
class ListTest {
  @RegisterExtension final Logs logs = new Logs();
  private final LoggingEmulator emulator = logs.emulator;
  private final LogReader reader = logs.reader;

  private static List<String> messages(Flux<LogEntry> entries) {
    return entries
        .map(Backend::messageOf)
        .collectList()
        .subscribeOn(Schedulers.parallel())
        .block(PATIENCE);
  }

  /** Lets the pauses between attempts pass at once. */
  private static List<String> messagesWithoutPauses(Flux<LogEntry> entries) {
    VirtualTimeScheduler time = VirtualTimeScheduler.getOrSet();
    CompletableFuture<List<String>> result =
        entries.map(Backend::messageOf).collectList().toFuture();
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(PATIENCE)
        .until(
            () -> {
              time.advanceTimeBy(Duration.ofSeconds(30));
              return result.isDone();
            });
    return result.join();
  }

  @AfterEach
  void restoreTime() {
    VirtualTimeScheduler.reset();
  }

  @Test
  void list_goesThroughAllPages_withOneAndTheSameRequest() {
    logs.write(numbers(0, 2500));

    assertThat(messages(reader.list(""))).isEqualTo(numbers(0, 2500));
    assertThat(logs.lists().stream().map(list -> list.toBuilder().clearPageToken().build()))
        .hasSize(3)
        .containsOnly(logs.lists().get(0));
  }

  @Test
  void page_isFetchedOnlyOnDemand_andNoneAfterACancel() {
    logs.write(numbers(0, 9));
    Duration aWhile = Duration.ofMillis(300);

    StepVerifier.create(reader.list("", options -> options.pageSize(3)), 0)
        .expectSubscription()
        .expectNoEvent(aWhile)
        .then(() -> assertThat(logs.lists()).isEmpty())
        .thenRequest(3)
        .expectNextCount(3)
        .expectNoEvent(aWhile)
        .then(() -> assertThat(logs.lists()).hasSize(1))
        .thenRequest(1)
        .expectNextCount(1)
        .thenCancel()
        .verify(PATIENCE);

    await().during(aWhile).until(() -> logs.lists().size() == 2);
  }

  @Test
  void emptyPages_doNotEndTheSearch() {
    logs.write(numbers(0, 2));
    emulator.emptyNextPages(20);

    assertThat(messages(reader.list(""))).containsExactly("0", "1");
    assertThat(logs.lists()).hasSize(21);
  }

  @Test
  void quotaErrors_areWaitedOutOnTheSameToken_howeverMany() {
    logs.write(numbers(0, 4));
    Reply[] replies =
        Collections.nCopies(13, Reply.fail(Status.RESOURCE_EXHAUSTED)).toArray(Reply[]::new);
    replies[0] = Reply.normally();
    emulator.replyToNextReads(replies);

    assertThat(messagesWithoutPauses(reader.list("", options -> options.pageSize(2))))
        .isEqualTo(numbers(0, 4));
    List<ListLogEntriesRequest> lists = logs.lists();
    assertThat(lists.get(1).getPageToken()).isNotEmpty();
    assertThat(lists.subList(1, 14)).containsOnly(lists.get(1));
  }

  @Test
  void quotaError_isNotRetriedAtOnce() {
    emulator.replyToNextReads(Reply.fail(Status.RESOURCE_EXHAUSTED));
    VirtualTimeScheduler time = VirtualTimeScheduler.getOrSet();
    CompletableFuture<List<LogEntry>> result = reader.list("").collectList().toFuture();
    await().atMost(PATIENCE).until(() -> logs.lists().size() == 1);

    time.advanceTimeBy(Duration.ofMillis(1400));

    await().during(Duration.ofMillis(300)).until(() -> !result.isDone());
  }

  @Test
  void passingFaults_getFiveAttemptsForEachPage() {
    logs.write(numbers(0, 2));
    Reply down = Reply.fail(Status.UNAVAILABLE);
    Reply broken = Reply.fail(Status.INTERNAL);
    emulator.replyToNextReads(down, down, broken, down, Reply.normally(), down, down, down, down);

    assertThat(messagesWithoutPauses(reader.list("", options -> options.pageSize(1))))
        .containsExactly("0", "1");

    emulator.clear();
    emulator.replyToReads(down);
    assertThatThrownBy(() -> messagesWithoutPauses(reader.list("")))
        .hasMessageContaining("from " + emulator.endpoint() + " ended with UNAVAILABLE");
    assertThat(logs.lists()).hasSize(5);
  }

  @Test
  void callThatHangs_isGivenUpAndRepeated() {
    logs.write(numbers(0, 1));
    assertThat(messages(reader.list(""))).hasSize(1);
    emulator.replyToNextReads(Reply.hang());

    try (LogReader impatient =
        LogReader.builder()
            .environment(emulator.environment())
            .callTimeout(Duration.ofSeconds(1))
            .build()) {
      assertThat(messages(impatient.list(""))).containsExactly("0");
    }
  }

  @Test
  void refusal_keepsItsStatus_andNamesTheCure() {
    emulator.replyToReads(
        Reply.fail(Status.PERMISSION_DENIED.withDescription("for all log views")));

    assertThatThrownBy(() -> messages(reader.list("")))
        .hasMessageContainingAll("projects/demo", "for all log views", "roles/logging.viewer")
        .isInstanceOfSatisfying(
            StatusRuntimeException.class,
            failure ->
                assertThat(failure.getStatus().getCode()).isEqualTo(Status.Code.PERMISSION_DENIED));
    assertThat(logs.lists()).hasSize(1);
  }

  @Test
  void timeRange_isTheLastDay_unlessOneIsGiven() {
    Instant now = Instant.now();
    logs.write("timestamp>50", now.minus(50, HOURS));
    logs.write("timestamp>25", now.minus(25, HOURS));
    logs.write("timestamp>23", now.minus(23, HOURS));

    assertThat(messages(reader.list(""))).containsExactly("timestamp>23");
    assertThat(messages(reader.list("\"timestamp>\" OR x -- timestamp>")))
        .containsExactly("timestamp>23");
    assertThat(messages(reader.list("timestamp>\"2001-01-01\""))).hasSize(3);
    assertThat(messages(reader.list("", o -> o.since(now.minus(25, HOURS)).newestFirst())))
        .containsExactly("timestamp>23", "timestamp>25");
    assertThat(messages(reader.list("", o -> o.until(now.minus(23, HOURS)))))
        .containsExactly("timestamp>25");
  }

  @Test
  void unfinishedFilter_isRefused_andNotCompletedByTheTimeBound() {
    for (String filter : List.of("jsonPayload.a=", "NOT", "a OR", "a=\"b", "-", "(a")) {
      assertThatThrownBy(() -> messages(reader.list(filter)), filter)
          .hasMessageContaining("INVALID_ARGUMENT");
    }
  }

  @Test
  void parents_replaceTheProject() {
    logs.write("here", Instant.now());
    logs.client.logger("t").atInfo().logName("folders/42/logs/a").deliver("there").block(PATIENCE);

    assertThat(messages(reader.list(""))).containsExactly("here");
    assertThat(messages(reader.list("", o -> o.parents("folders/42", "projects/other"))))
        .containsExactly("there");
  }

  @Test
  void page_mayBeLargerThanGrpcsDefaultLimit() {
    logs.write(Collections.nCopies(30, "x".repeat(200_000)));

    assertThat(messages(reader.list(""))).hasSize(30);
  }

  @Test
  void cancelledGrpcContextOfTheSubscriber_doesNotEndTheSearch() {
    logs.write(numbers(0, 2));
    Context.CancellableContext cancelled = Context.ROOT.withCancellation();
    cancelled.cancel(null);

    // The second request starts a call on the thread that makes it.
    cancelled.run(
        () ->
            StepVerifier.create(reader.list("", options -> options.pageSize(1)), 1)
                .expectNextCount(1)
                .expectNoEvent(Duration.ofMillis(100))
                .thenRequest(1)
                .expectNextCount(1)
                .expectComplete()
                .verify(PATIENCE));
    assertThat(logs.lists()).hasSize(2);
  }

  @Test
  void badOptions_areRefusedBeforeAnyCall() {
    Instant now = Instant.now();

    assertThatThrownBy(() -> reader.list("", o -> o.pageSize(1001)))
        .hasMessageContaining("pageSize");
    assertThatThrownBy(() -> reader.list("", o -> o.parents("demo")))
        .hasMessageContaining("projects/ID");
    assertThatThrownBy(() -> reader.list("", o -> o.parents())).hasMessageContaining("1 to 100");
    assertThatThrownBy(() -> reader.list("", o -> o.until(Instant.MAX)))
        .hasMessageContaining("until");
    assertThatThrownBy(() -> reader.list("", o -> o.since(now).until(now.minusSeconds(1))))
        .hasMessageContaining("since must not be after until");
    assertThatThrownBy(() -> reader.tail("", o -> o.bufferWindow(Duration.ofSeconds(61))))
        .hasMessageContaining("bufferWindow");
  }
}
