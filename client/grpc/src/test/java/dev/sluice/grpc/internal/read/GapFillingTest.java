package dev.sluice.grpc.internal.read;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.test.scheduler.VirtualTimeScheduler;

/** A tail's gaps, in virtual time. */
class GapFillingTest {
  private final VirtualTimeScheduler time = VirtualTimeScheduler.getOrSet();
  private final SimulatedService service = new SimulatedService(time);
  private final List<String> written = new ArrayList<>();
  private final List<String> emitted = new ArrayList<>();
  private final List<String> reports = new ArrayList<>();
  private final Disposable.Swap subscription = Disposables.swap();

  @AfterEach
  void stop() {
    subscription.dispose();
    VirtualTimeScheduler.reset();
  }

  private Flux<String> tail(Duration clockAhead) {
    time.advanceTimeBy(Duration.ofDays(2));
    Instant start = Instant.ofEpochMilli(service.now()).plus(clockAhead);
    return new Tail(service, new Query(""), start, reports::add)
        .entries()
        .map(LogEntry::getInsertId);
  }

  private void follow(Flux<String> entries) {
    subscription.update(entries.subscribe(emitted::add, error -> reports.add("Failed: " + error)));
  }

  private void follow() {
    follow(tail(Duration.ZERO));
  }

  private void write(int seconds, int perSecond, Supplier<String> one) {
    for (int tenth = 0; tenth < seconds * 10; tenth++) {
      for (int i = tenth * perSecond / 10; i < (tenth + 1) * perSecond / 10; i++) {
        written.add(one.get());
      }
      time.advanceTimeBy(ofMillis(100));
    }
  }

  private void write(int seconds, int perSecond, Duration listLag) {
    write(seconds, perSecond, () -> service.write(0, 0, listLag.toMillis()));
  }

  private void assertEachCameOnce() {
    time.advanceTimeBy(ofMinutes(10));
    Set<String> seen = new HashSet<>();
    assertThat(emitted.stream().filter(id -> !seen.add(id)).limit(50)).as("repeated").isEmpty();
    assertThat(written.stream().filter(id -> !seen.contains(id)).limit(50)).as("missed").isEmpty();
  }

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachEntryComesOnce_whateverTheBreaksAndLags(int seed) {
    Random random = new Random(seed * 7919L);
    int perSecond = List.of(1, 5, 40).get(random.nextInt(3));
    int streamLag = List.of(1, 1000, 5000).get(random.nextInt(3));
    int listLag = List.of(1, 10_000, 50_000).get(random.nextInt(3));
    service.listLatency = ofMillis(random.nextInt(4000));
    service.streamDelay = ofMillis(random.nextInt(6000));
    Flux<String> entries = tail(Duration.ZERO);
    follow(random.nextBoolean() ? entries : entries.concatMap(id -> slowly(id, perSecond)));

    Supplier<String> one =
        () ->
            service.write(
                random.nextInt(300_000), random.nextInt(streamLag), random.nextInt(listLag));
    for (int breaks = 0; breaks < 5; breaks++) {
      write(1 + random.nextInt(70), perSecond, one);
      service.breakStream(ofMillis(random.nextInt(20_000)));
    }
    write(random.nextInt(40), perSecond, one);

    assertEachCameOnce();
    assertThat(reports).isEmpty();
  }

  private static Flux<String> slowly(String id, int perSecond) {
    return Flux.just(id).delayElements(ofMillis(900 / perSecond));
  }

  @Test
  void busyTail_goesOnWithinSeconds_andListsLittleMoreThanTheGap() {
    follow();
    write(100, 700, Duration.ZERO);
    service.listLatency = ofSeconds(20);
    service.listCalls.clear();

    service.breakStream(ofMillis(200));
    write(5, 700, Duration.ZERO);
    String live = written.get(written.size() - 1);
    write(4, 700, Duration.ZERO);

    assertThat(emitted).contains(live);
    assertEachCameOnce();
    assertThat(service.listCalls).hasSizeLessThanOrEqualTo(14);
    assertThat(reports).isEmpty();
  }

  @Test
  void quickSearch_keepsTheOrder() {
    follow();
    write(10, 10, Duration.ZERO);

    service.breakStream(ofSeconds(5));
    write(20, 10, Duration.ZERO);

    assertEachCameOnce();
    assertThat(emitted).isSorted();
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 100, 240})
  void listsThatLag_areAskedUntilTheyHaveCaughtUp(int seconds) {
    follow();
    write(40, 10, ofSeconds(seconds));

    service.breakStream(ofSeconds(3));
    write(20, 10, ofSeconds(seconds));

    assertEachCameOnce();
    assertThat(reports).isEmpty();
  }

  @Test
  void listsThatNeverCatchUp_areReported_andNotAskedForEver() {
    follow();
    write(100, 10, Duration.ZERO);

    service.breakStream(ofSeconds(3));
    write(20, 10, Duration.ofDays(1));
    time.advanceTimeBy(ofMinutes(10));
    service.listCalls.clear();
    time.advanceTimeBy(ofMinutes(10));

    assertThat(reports)
        .singleElement()
        .asString()
        .matches("A tail may lack entries that were received from 1970-01-03T.* 5 minutes.");
    assertThat(service.listCalls).isEmpty();
  }

  @Test
  void silentTail_stopsSearching_untilItsStreamProvesLive() {
    service.streamDelay = ofMinutes(30);
    follow();
    time.advanceTimeBy(ofMinutes(29));
    assertThat(service.listCalls).hasSizeLessThanOrEqualTo(9);

    write(70, 1, Duration.ZERO);

    assertEachCameOnce();
    assertThat(reports).isEmpty();
  }

  @Test
  void gapTooLargeToRemember_repeatsNothing_andSaysThatItIsNotSure() {
    Random random = new Random(1);
    follow();
    write(10, 100, Duration.ZERO);

    service.breakStream(ofSeconds(15));
    write(20, 7000, () -> service.write(random.nextInt(60_000), 0, 0));

    assertEachCameOnce();
    assertThat(reports).singleElement().asString().contains("may lack or repeat", "100000");
  }

  @Test
  void streamThatBreaksMoreOftenThanItCanSearch_isReported() {
    service.listLatency = ofMinutes(30);
    follow();

    for (int breaks = 0; breaks < 16; breaks++) {
      write(10, 100, Duration.ZERO);
      service.breakStream(Duration.ZERO);
    }
    time.advanceTimeBy(ofSeconds(10));

    assertThat(reports).singleElement().asString().contains("may lack", "broke more often");
  }

  @Test
  void serviceClock_winsOverOneThatIsAhead() {
    follow(tail(ofMinutes(3)));
    write(10, 10, Duration.ZERO);

    service.breakStream(ofSeconds(3));
    write(20, 10, Duration.ZERO);

    assertEachCameOnce();
    assertThat(reports).isEmpty();
  }
}
