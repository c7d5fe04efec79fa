package dev.sluice.internal.delivery;

import static dev.sluice.internal.delivery.VirtualDelivery.PROBLEM;
import static dev.sluice.internal.delivery.VirtualDelivery.UNAVAILABLE;
import static dev.sluice.internal.delivery.VirtualSpool.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.LossCause;
import dev.sluice.LossReport;
import dev.sluice.Severity;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Outcome;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Outages, shutdowns and bad disks, in virtual time. */
@ExtendWith(ResumeAtOnce.class)
class SpoolTest {
  private static final long HOUR = 3_600_000;
  private static final int CAP = 64 << 10;
  private static final Outcome DENIED = new Outcome.Denied(PROBLEM);

  @TempDir Path directory;
  private VirtualSpool spool;
  private VirtualDelivery virtual;

  @BeforeEach
  void start() {
    spool = new VirtualSpool(directory, CAP);
    virtual = spool.start(0);
  }

  @AfterEach
  void close() {
    spool.hung = false;
    spool.runTasks();
    spool.close();
  }

  private void restart() {
    spool.close();
    start();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void outageOrDenialFarBeyondTheRetryTime_losesNothing_andMakesFewCalls(boolean denied)
      throws Exception {
    virtual.answer = denied ? DENIED : UNAVAILABLE;
    spool.log(0, 500);
    virtual.advance(2 * HOUR);

    assertThat(virtual.stats())
        .hasToString(
            "offered=500 delivered=0 dropped=0 failed=0 pending=500 spooled=500 recovered=0");
    assertThat(virtual.stats().pendingBytes())
        .isLessThan(3L * virtual.entry(Severity.ERROR, "0").weight());
    assertThat(virtual.attempts).hasSizeLessThan(5 * 7200);
    virtual.recover();
    virtual.advance(6000);

    assertThat(virtual.stored()).containsExactlyInAnyOrderElementsOf(numbers(0, 500));
    assertThat(virtual.stats())
        .hasToString("offered=500 delivered=500 dropped=0 failed=0 pending=0");
    assertThat(virtual.fallback).isEmpty();
    assertThat(spool.segments()).hasSizeLessThan(2);
  }

  @Test
  void callsThatHang_leaveTheQueueRoom() {
    for (int round = 0; round < 100; round++) {
      virtual.offer(Severity.INFO, 24);
    }

    assertThat(virtual.stats().dropped()).isZero();
    assertThat(virtual.stats().spooled()).isEqualTo(2400);
  }

  @Test
  void entries_reachTheDiskWithTheirInterval_andAnErrorAtOnce() {
    virtual.offer(Severity.INFO, 1);
    virtual.advance(VirtualDelivery.INTERVAL - 1);
    assertThat(virtual.stats().spooled()).isZero();
    virtual.advance(1);
    assertThat(virtual.stats().spooled()).isEqualTo(1);

    virtual.offer(Severity.ERROR, 1);
    assertThat(virtual.stats().spooled()).isEqualTo(2);
  }

  /** Has one batch acknowledged, and lets later calls hang. */
  private void answerOnce() {
    virtual.advance(1);
    virtual.answer = Outcome.STORED;
    virtual.offer(Severity.ERROR, 1);
    virtual.advance(25);
    virtual.offer(Severity.INFO, 8);
    virtual.answer = null;
  }

  @Test
  void fullBatch_thatIsAcknowledgedWithinItsGrace_isNeverWritten() throws Exception {
    answerOnce();
    long bytes = spool.bytes();
    virtual.offer(Severity.INFO, 8);
    virtual.advance(49);
    virtual.recover();
    virtual.advance(100);

    assertThat(virtual.stats().delivered()).isEqualTo(17);
    assertThat(spool.bytes()).isEqualTo(bytes);
  }

  @Test
  void fullBatch_isWrittenAfterItsGrace_thoughOtherCallsAreAnswered() {
    answerOnce();
    virtual.offer(Severity.INFO, 8);
    virtual.advance(40);
    virtual.answer = Outcome.STORED;
    virtual.offer(Severity.INFO, 8);
    virtual.advance(9);
    assertThat(virtual.stats().spooled()).isZero();

    virtual.advance(1);
    assertThat(virtual.stats().spooled()).isEqualTo(8);
  }

  @Test
  void error_takesTheBatchesBeforeItToTheDisk() {
    answerOnce();
    virtual.offer(Severity.INFO, 24);
    assertThat(virtual.stats().spooled()).isZero();

    virtual.offer(Severity.ERROR, 1);
    assertThat(virtual.stats().spooled()).isEqualTo(25);
  }

  @Test
  void grace_endsWithTheIntervalOfTheBatchsOldestEntry() {
    answerOnce();
    virtual.advance(100);
    virtual.offer(Severity.INFO, 8);
    virtual.offer(Severity.INFO, 1);
    virtual.advance(VirtualDelivery.INTERVAL - 10);
    virtual.recover();
    virtual.answer = null;
    virtual.offer(Severity.INFO, 7);
    virtual.advance(9);
    assertThat(virtual.stats().spooled()).isZero();

    virtual.advance(1);
    assertThat(virtual.stats().spooled()).isEqualTo(8);
  }

  @Test
  void pendingRecords_areSyncedOnceASecond() {
    spool.log(0, 400);

    assertThat(spool.syncs).isBetween(10, 11);
  }

  @Test
  void deliverAndFlush_waitForTheDestination_notForTheDisk() {
    virtual.answer = UNAVAILABLE;
    spool.log(0, 5);
    CompletableFuture<Void> delivered = virtual.deliver("awaited");
    CompletableFuture<Void> flushed = virtual.flush();
    virtual.advance(HOUR);
    assertThat(List.of(delivered, flushed)).noneMatch(CompletableFuture::isDone);

    virtual.recover();
    virtual.advance(6000);

    assertThat(List.of(delivered, flushed)).allSatisfy(result -> assertThat(result).isCompleted());
  }

  @Test
  void close_leavesAllOnDisk_andTheNextStartSendsItUnasked() throws Exception {
    spool.log(0, 20);
    CompletableFuture<Void> delivered = virtual.deliver("20");
    CompletableFuture<Void> flushed = virtual.flush();
    virtual.delivery.intake.offer(virtual.entry(Severity.INFO, "21"));

    spool.close();

    assertThat(virtual.stats())
        .hasToString("offered=22 delivered=0 dropped=0 failed=0 pending=22 spooled=22 recovered=0");
    assertThat(virtual.stats().pendingBytes()).isZero();
    assertThat(virtual.reports).isEmpty();
    assertThat(virtual.fallback).isEmpty();
    assertThatThrownBy(delivered::join).hasMessageContaining("stays in the spool");
    assertThatThrownBy(flushed::join).hasMessageContaining("stays in the spool");

    start();
    CompletableFuture<Void> covering = virtual.flush();
    assertThat(covering).isNotDone();
    virtual.recover();

    assertThat(covering).isCompleted();
    assertThat(virtual.stored()).isEqualTo(numbers(0, 22));
    assertThat(virtual.stats())
        .hasToString("offered=22 delivered=22 dropped=0 failed=0 pending=0 spooled=0 recovered=22");
    assertThat(spool.segments()).isEmpty();
  }

  @Test
  void whatWasDelivered_isNotSentAgainByTheNextRun() {
    spool.log(0, 2);
    virtual.answer(0, Outcome.STORED);

    restart();
    virtual.recover();

    assertThat(virtual.stored()).containsExactly("1");
  }

  @Test
  void freshEntries_goBesideTheBacklog_whichWaitsOutAQuota() {
    spool.log(0, 200);
    restart();
    virtual.answer = Outcome.STORED;
    virtual.odd = entry -> !entry.message().equals("fresh");
    virtual.oddAnswer = new Outcome.Unavailable(PROBLEM, true);
    virtual.attempts.forEach(attempt -> attempt.outcome().complete(virtual.oddAnswer));
    virtual.advance(300_000);

    assertThat(virtual.deliver("fresh")).isCompleted();
    assertThat(virtual.attempts).hasSizeLessThan(2 * 17);
    virtual.odd = entry -> false;
    virtual.advance(61_000);
    assertThat(virtual.stats().delivered()).isEqualTo(201);
  }

  @Test
  void fullSpool_inAnOutageBeyondTheRetryTime_dropsItsOldest_countedAndReported() throws Exception {
    virtual.answer = UNAVAILABLE;
    spool.log(0, 30);
    CompletableFuture<Void> delivered = virtual.deliver("30");
    virtual.advance(300_000);
    for (int i = 31; i < 3000; i++) {
      spool.log(i, i + 1);
      assertThat(i % 20 == 0 ? spool.bytes() : 0).isLessThanOrEqualTo(CAP);
    }
    assertThat(spool.bytes()).isGreaterThan(CAP * 7 / 8);
    assertThatThrownBy(() -> delivered.getNow(null)).hasMessageContaining("dropped its oldest");
    virtual.recover();
    virtual.advance(20_000);

    int dropped = (int) virtual.stats().lost(LossCause.QUEUE_FULL);
    // The two batches in the sender lose only their copies.
    assertThat(virtual.stored()).hasSize(3000 - dropped).containsAll(numbers(dropped + 2, 3000));
    assertThat(virtual.fallback).isEmpty();
    assertThat(virtual.stats().pending()).isZero();
    assertThat(virtual.stats().lost(Severity.INFO)).isEqualTo(1);
    assertThat(spool.reports()).anyMatch(line -> line.contains("reached its bound of 65536 bytes"));
    assertThat(virtual.reports.stream().mapToLong(LossReport::count).sum()).isEqualTo(dropped);
  }

  @Test
  void fullSpool_inAShortOutage_keepsWhatTheQueueAloneWouldHaveKept() throws Exception {
    virtual.answer = UNAVAILABLE;
    spool.log(0, 3000);
    assertThat(spool.bytes()).isBetween(CAP * 7L / 8, (long) CAP);

    virtual.recover();
    virtual.advance(20_000);

    assertThat(virtual.stored()).containsAll(numbers(0, 1000));
    assertThat(virtual.stats().delivered() + virtual.stats().dropped()).isEqualTo(3000);
  }

  @Test
  void entryLargerThanTheSpool_waitsInMemory_andCostsNoOther() {
    virtual.answer = UNAVAILABLE;
    spool.log(0, 10);
    spool.log("x".repeat(CAP));
    spool.log(10, 20);
    assertThat(virtual.stats().spooled()).isEqualTo(20);

    virtual.recover();
    virtual.advance(6000);

    assertThat(virtual.stats()).hasToString("offered=21 delivered=21 dropped=0 failed=0 pending=0");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void hungOrFailingDisk_stopsNoDelivery_isReportedOnce_andIsUsedAgain(boolean hung)
      throws Exception {
    spool.hung = hung;
    spool.failing = !hung;
    virtual.answer = Outcome.STORED;
    spool.log(0, 1000);
    assertThat(virtual.stats().delivered()).isEqualTo(1000);
    virtual.answer = UNAVAILABLE;
    spool.log(1000, 1030);
    assertThat(virtual.stats().spooled()).isZero();

    spool.hung = false;
    spool.failing = false;
    virtual.advance(2000);

    assertThat(virtual.stats().spooled()).isEqualTo(30);
    assertThat(spool.reports().stream().filter(line -> line.contains("spool")))
        .satisfiesExactly(
            first ->
                assertThat(first)
                    .contains(
                        hung ? "has not returned for 10 s" : "No space left", "wait in memory"),
            second -> assertThat(second).endsWith("works again."));
    restart();
    virtual.recover();
    assertThat(virtual.stored()).isEqualTo(numbers(1000, 1030));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatABadDiskDidNotTake_isLostAtTheClose(boolean hung) {
    spool.log(0, 5);
    spool.hung = hung;
    spool.failing = !hung;
    spool.log(5, 12);

    spool.close();

    assertThat(virtual.stats())
        .hasToString("offered=12 delivered=0 dropped=0 failed=7 pending=5 spooled=5 recovered=0");
    assertThat(virtual.fallback).hasSize(7);
  }

  @Test
  void withoutTheDisk_theRetryTimeHolds() {
    spool.failing = true;
    virtual.answer = UNAVAILABLE;
    spool.log(0, 2);
    virtual.advance(HOUR);

    assertThat(virtual.stats().lost(LossCause.RETRIES_EXHAUSTED)).isEqualTo(2);
  }

  @Test
  void rejectedRecord_failsAlone_thoughItWasSentWithOthers() {
    spool.log(0, 3);
    spool.log("poison");
    spool.log(VirtualSpool.UNDECODABLE);
    spool.log(3, 20);
    restart();
    virtual.odd = entry -> entry.message().equals("poison");
    virtual.oddAnswer = new Outcome.Rejected(PROBLEM);
    virtual.attempts.forEach(attempt -> attempt.outcome().complete(UNAVAILABLE));
    virtual.recover();
    virtual.advance(6000);

    assertThat(virtual.stored()).containsExactlyInAnyOrderElementsOf(numbers(0, 20));
    assertThat(virtual.stats().lost(LossCause.REJECTED)).isEqualTo(1);
    assertThat(virtual.stats().lost(LossCause.INTERNAL_ERROR)).isEqualTo(1);
    restart();
    assertThat(virtual.stats().recovered()).isZero();
  }

  @Test
  void backlogThatIsDeniedWhileOthersAreTaken_isGivenUpAfterTenMinutes() {
    spool.log(0, 100);
    restart();
    virtual.odd = entry -> entry.message().matches("\\d+");
    virtual.oddAnswer = DENIED;
    virtual.attempts.forEach(attempt -> attempt.outcome().complete(DENIED));
    virtual.recover();

    for (int seconds = 0; seconds < 720; seconds += 5) {
      assertThat(seconds < 595 ? virtual.stats().failed() : 0).isZero();
      assertThat(virtual.deliver("fresh")).isCompleted();
      virtual.advance(5000);
    }

    assertThat(virtual.stats().lost(LossCause.REJECTED)).isEqualTo(100);
  }

  @Test
  void deniedBatch_hasTenMinutesOfItsOwn() {
    virtual.answer = Outcome.STORED;
    virtual.odd = entry -> entry.message().matches("\\d+");
    virtual.oddAnswer = DENIED;
    for (int round = 0; round < 72; round++) {
      spool.log(round, round + 1);
      assertThat(virtual.deliver("fresh")).isCompleted();
      virtual.advance(10_000);
    }

    virtual.odd = entry -> false;
    virtual.advance(6000);

    assertThat(virtual.stored())
        .containsAll(numbers(13, 72))
        .doesNotContainAnyElementsOf(numbers(0, 10));
    assertThat(virtual.stats().pending()).isZero();
  }

  static List<Outcome> lastingFailures() {
    return List.of(UNAVAILABLE, DENIED);
  }

  @ParameterizedTest
  @MethodSource("lastingFailures")
  void batchesThatKeepFailing_holdUpNoOthers_andAreGivenUpInTheEnd(Outcome failure) {
    virtual.answer = Outcome.STORED;
    virtual.odd = entry -> entry.message().equals("poison");
    virtual.oddAnswer = failure;
    numbers(0, 10).forEach(number -> spool.log("poison"));
    spool.log(0, 20);
    virtual.advance(20_000);
    assertThat(virtual.stored()).containsExactlyInAnyOrderElementsOf(numbers(0, 20));

    CompletableFuture<Void> flushed = virtual.flush();
    for (int minute = 0; minute < 12; minute++) {
      assertThat(virtual.deliver("fresh")).isCompleted();
      virtual.advance(60_000);
    }

    assertThat(flushed).isCompletedExceptionally();
    assertThat(virtual.stats().failed()).isEqualTo(10);
    restart();
    assertThat(virtual.stats().recovered()).isZero();
  }

  @ParameterizedTest
  @MethodSource("lastingFailures")
  void backlogThatKeepsFailing_holdsUpNoneOfTheRest_evenInItsOwnBatch(Outcome failure) {
    numbers(0, 40).forEach(number -> spool.log("poison"));
    List.of("0", "1", "poison", "2", "3", "4")
        .forEach(message -> virtual.delivery.intake.offer(virtual.entry(Severity.INFO, message)));
    spool.log(5, 20);
    restart();
    virtual.odd = entry -> entry.message().equals("poison");
    virtual.oddAnswer = failure;
    virtual.attempts.forEach(attempt -> attempt.outcome().complete(failure));

    virtual.recover();
    virtual.advance(HOUR);

    assertThat(virtual.stored()).containsExactlyInAnyOrderElementsOf(numbers(0, 20));
    assertThat(virtual.stats().pending() + virtual.stats().failed()).isEqualTo(41);
  }

  @Test
  void backlog_keepsToItsPace_whileLiveEntriesDoNot() {
    numbers(0, 40).forEach(number -> spool.log("x".repeat(1000)));
    spool.close();
    spool = new VirtualSpool(directory, CAP);
    spool.replayBytesPerSecond = 2000;
    virtual = spool.start(0);
    virtual.recover();

    virtual.advance(10_000);
    assertThat(virtual.stats().delivered()).isBetween(19L, 22L);
    assertThat(virtual.deliver("x".repeat(20_000))).isCompleted();
    virtual.advance(10_000);

    assertThat(virtual.stats().delivered()).isEqualTo(41);
  }

  @Test
  void entriesThatTheQueueCouldHaveHeld_areNotPaced() {
    spool.close();
    spool = new VirtualSpool(directory, CAP);
    spool.replayBytesPerSecond = 1000;
    virtual = spool.start(0);
    numbers(0, 50).forEach(number -> spool.log("x".repeat(1000)));
    assertThat(virtual.stats().pendingBytes()).isLessThan(40L * 2000);

    virtual.recover();

    assertThat(virtual.stats().delivered()).isEqualTo(50);
  }

  @Test
  void burstThatOutrunsAWorkingDestination_isNotPaced() {
    spool.close();
    spool = new VirtualSpool(directory, CAP);
    spool.replayBytesPerSecond = 1000;
    virtual = spool.start(0);
    for (int round = 0; round < 50; round++) {
      virtual.offer(Severity.INFO, 24);
    }
    assertThat(virtual.stats().spooled()).isEqualTo(1200);

    virtual.recover();

    assertThat(virtual.stats().delivered()).isEqualTo(1200);
  }

  @Test
  void outage_leavesNoSmallPortionsBehind() {
    virtual.answer = UNAVAILABLE;
    virtual.offer(Severity.INFO, 8);
    virtual.advance(HOUR);
    virtual.answer = Outcome.STORED;
    int before = virtual.attempts.size();

    assertThat(virtual.deliver("fresh")).isCompleted();
    virtual.advance(6000);

    assertThat(virtual.attempts.subList(before, virtual.attempts.size()))
        .extracting(attempt -> attempt.entries().size())
        .containsExactly(1, 8);
  }

  @Test
  void jobThatWaitsForRoom_isPacedByAWorkingDestination_andNotStoppedByAnOutage() {
    spool.close();
    spool = new VirtualSpool(directory, CAP);
    virtual = spool.start(Nanos.NEVER);
    List<CompletableFuture<Void>> writes = numbers(0, 200).stream().map(virtual::write).toList();
    assertThat(writes.get(199)).isNotDone();

    virtual.answer(0, UNAVAILABLE);

    assertThat(writes).allMatch(CompletableFuture::isDone);
    assertThat(virtual.stats().dropped()).isZero();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, HOUR})
  void jobThatWaitsForRoom_losesNothingToASmallSpool_whileTheDestinationWorks(long idleBefore) {
    spool.close();
    spool = new VirtualSpool(directory, CAP);
    virtual = spool.start(Nanos.NEVER);
    virtual.advance(idleBefore);

    numbers(0, 200).forEach(number -> virtual.write(number + " ".repeat(4000)).isDone());
    CompletableFuture<Void> flushed = virtual.flush();
    for (int attempt = 0; attempt < virtual.attempts.size(); attempt++) {
      virtual.advance(500);
      virtual.answer(attempt, Outcome.STORED);
    }

    assertThat(virtual.stats())
        .hasToString("offered=200 delivered=200 dropped=0 failed=0 pending=0");
    assertThat(flushed).isCompleted();
  }

  @Test
  void secondClient_delivers_saysSoOnce_andSendsTheFirstsBacklogWhenThatHasGone() throws Exception {
    spool.log(0, 3);
    VirtualSpool successor = new VirtualSpool(directory.resolve("."), CAP);
    VirtualDelivery next = successor.start(0);
    next.answer = Outcome.STORED;
    successor.log(3, 4);
    next.advance(HOUR);
    assertThat(next.stored()).containsExactly("3");

    spool.close();
    spool = successor;
    next.advance(2000);

    assertThat(next.stored()).containsExactly("3", "0", "1", "2");
    assertThat(successor.reports())
        .satisfiesExactly(
            first -> assertThat(first).contains("another client in this process holds it"),
            second -> assertThat(second).endsWith("works again."));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void anyMixOfBadDays_keepsTheCountsExact(int seed) throws Exception {
    Random random = new Random(seed);
    List<Outcome> answers = Arrays.asList(Outcome.STORED, UNAVAILABLE, UNAVAILABLE, DENIED, null);
    List<CompletableFuture<Void>> waiting = new ArrayList<>();
    List<String> stored = new ArrayList<>();
    long lost = 0;
    List<String> repeated = new ArrayList<>();
    int logged = 0;
    for (int round = 0; round < 150; round++) {
      virtual.answer = answers.get(random.nextInt(answers.size()));
      virtual.attempts.forEach(attempt -> attempt.outcome().complete(UNAVAILABLE));
      spool.hung = random.nextInt(10) == 0;
      spool.failing = random.nextInt(10) == 0;
      for (int left = random.nextInt(40); left > 0; left--) {
        Entry entry =
            virtual.entry(
                Severity.values()[random.nextInt(6)], logged++ + " ".repeat(random.nextInt(1200)));
        virtual.delivery.intake.offer(entry);
        virtual.advance(random.nextInt(20));
      }
      waiting.addAll(List.of(virtual.deliver("d" + logged++), virtual.flush()));
      virtual.advance(random.nextInt(3000));
      assertThat(spool.bytes()).isLessThanOrEqualTo(CAP);
      if (random.nextInt(25) == 0) {
        spool.hung = false;
        spool.close();
        assertThat(virtual.stats().pending()).isEqualTo(virtual.stats().spooled());
        long left = virtual.stats().pending();
        stored.addAll(virtual.stored());
        lost += virtual.stats().dropped() + virtual.stats().failed();
        // The format marks only whole records, so one that was delivered in part is sent again.
        Set<String> delivered = new HashSet<>(virtual.stored());
        List<List<String>> records = spool.unsettledRecords();
        assertThat(records).noneMatch(delivered::containsAll);
        List<String> again =
            records.stream().flatMap(List::stream).filter(delivered::contains).toList();
        repeated.addAll(again);
        start();
        assertThat(virtual.stats().recovered()).isEqualTo(left + again.size());
      }
    }
    spool.hung = false;
    virtual.recover();
    virtual.advance(120_000);

    stored.addAll(virtual.stored());
    assertThat(stored.size() + lost + virtual.stats().dropped() + virtual.stats().failed())
        .isEqualTo(logged + repeated.size());
    repeated.forEach(stored::remove);
    assertThat(stored).doesNotHaveDuplicates();
    assertThat(waiting).allMatch(CompletableFuture::isDone);
    assertThat(List.of(virtual.stats().pending(), virtual.stats().pendingBytes())).containsOnly(0L);
  }
}
