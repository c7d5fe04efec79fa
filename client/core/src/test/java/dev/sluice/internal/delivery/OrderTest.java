package dev.sluice.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Severity;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.transport.Outcome;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class OrderTest {
  private final VirtualDelivery virtual =
      new VirtualDelivery(new Capacity(16, 10_000), new Capacity(1, 1 << 18), 2, Nanos.NEVER);

  private static Outcome refusal(String words) {
    return new Outcome.Rejected(new Outcome.Problem(words, null));
  }

  @Test
  void failuresOutOfOrder_eachReachTheFlushThatCoversThem() {
    virtual.offer(Severity.INFO, 1);
    CompletableFuture<Void> first = virtual.flush();
    virtual.offer(Severity.INFO, 1);

    virtual.answer(1, refusal("two"));
    virtual.answer(0, refusal("one"));

    assertThatThrownBy(first::join).hasMessageEndingWith("one");
    assertThatThrownBy(virtual.flush()::join).hasMessageEndingWith("two");
    assertThat(virtual.flush().join()).isNull();
  }

  @Test
  void smallSevereWrite_doesNotOvertakeALargeOneThatWaits() {
    List<String> messages = List.of("a".repeat(3000), "b".repeat(3000), "c");

    messages.forEach(
        message ->
            virtual.delivery.intake.write(virtual.entry(Severity.ERROR, message)).subscribe());
    virtual.recover();

    assertThat(virtual.sent()).isEqualTo(messages);
  }
}
