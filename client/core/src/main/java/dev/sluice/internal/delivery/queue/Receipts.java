package dev.sluice.internal.delivery.queue;

import dev.sluice.DeliveryException;
import dev.sluice.internal.entry.Entry;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.MonoSink;

/** The subscribers of {@code deliver}, by the sequence number of the entry that each waits for. */
public final class Receipts {
  /** A skip list, since a {@code ConcurrentHashMap} takes locks. */
  private final Map<Long, MonoSink<Void>> waiting = new ConcurrentSkipListMap<>();

  public void expect(long sequence, MonoSink<Void> sink) {
    waiting.put(sequence, sink);
  }

  public void forget(long sequence) {
    waiting.remove(sequence);
  }

  public boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Tells the entry's subscriber, if it has one, of its delivery (null) or loss. */
  public void settle(Entry entry, @Nullable DeliveryException failure) {
    MonoSink<Void> sink = waiting.isEmpty() ? null : waiting.remove(entry.sequence());
    if (sink != null && failure == null) {
      Resume.success(sink);
    } else if (sink != null && failure != null) {
      Resume.error(sink, copyOf(failure));
    }
  }

  /** Reactor adds suppressed exceptions to what it signals, so subscribers must not share one. */
  public static DeliveryException copyOf(DeliveryException failure) {
    return new DeliveryException(
        failure.lossCause(), String.valueOf(failure.getMessage()), failure.getCause());
  }
}
