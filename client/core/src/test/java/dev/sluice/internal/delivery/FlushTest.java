package dev.sluice.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Severity;
import dev.sluice.internal.transport.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(ResumeAtOnce.class)
class FlushTest {
  private static final int MOST = 65_536;

  private final VirtualDelivery virtual = new VirtualDelivery(16, 0);

  private List<CompletableFuture<Void>> fill() {
    virtual.offer(Severity.INFO, 1);
    return Stream.generate(virtual::flush).limit(MOST).toList();
  }

  @Test
  void flushBeyondTheBound_errors_andTheOthersAreAnswered() {
    List<CompletableFuture<Void>> waiting = fill();

    assertThat(virtual.flush())
        .failsWithin(Duration.ZERO)
        .withThrowableThat()
        .withMessageContaining("Too many flushes");
    assertThat(waiting).noneMatch(CompletableFuture::isDone);
    virtual.recover();

    assertThat(waiting).allMatch(flush -> flush.isDone() && !flush.isCompletedExceptionally());
    assertThat(virtual.flush()).isCompleted();
  }

  @Test
  void cancelledFlushes_freeTheirPlaces() {
    List<CompletableFuture<Void>> waiting = fill();

    waiting.subList(1, MOST).forEach(flush -> flush.cancel(false));
    virtual.advance(0);
    CompletableFuture<Void> later = virtual.flush();
    virtual.recover();

    assertThat(List.of(waiting.get(0), later)).allSatisfy(flush -> assertThat(flush).isCompleted());
  }

  @Test
  void flushesThatAreCancelledBeforeTheWriterSeesThem_freeTheirPlaces() {
    virtual.offer(Severity.INFO, 1);
    for (int i = 0; i < MOST; i++) {
      virtual.delivery.intake.flush(true).subscribe().dispose();
    }
    virtual.advance(0);

    CompletableFuture<Void> later = virtual.flush();
    virtual.recover();

    assertThat(later).isCompleted();
  }

  @Test
  void failure_reachesOnlyTheFlushesThatCoverIt() {
    virtual.offer(Severity.INFO, 1);
    CompletableFuture<Void> before = virtual.flush();
    virtual.offer(Severity.INFO, 1);
    List<CompletableFuture<Void>> covering = List.of(virtual.flush(), virtual.flush());

    virtual.answer(1, new Outcome.Rejected(VirtualDelivery.PROBLEM));
    virtual.recover();

    assertThat(before).isCompleted();
    assertThat(covering).allMatch(CompletableFuture::isCompletedExceptionally);
    assertThat(virtual.flush()).isCompleted();
  }
}
