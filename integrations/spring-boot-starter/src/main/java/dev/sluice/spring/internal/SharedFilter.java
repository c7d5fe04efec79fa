package dev.sluice.spring.internal;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Gives Sluice and an appender the same answer of a filter, which may count or remember what it
 * sees. A collision only asks it again.
 */
final class SharedFilter extends Filter<ILoggingEvent> {
  /** Well above the queue of an asynchronous appender, which asks later. */
  private static final int SLOTS = 4096;

  private record Answer(WeakReference<ILoggingEvent> event, FilterReply reply) {}

  private final AtomicReferenceArray<@Nullable Answer> answers = new AtomicReferenceArray<>(SLOTS);
  private final Filter<ILoggingEvent> filter;

  SharedFilter(Filter<ILoggingEvent> filter) {
    this.filter = filter;
    setName(filter.getName());
  }

  @Override
  public FilterReply decide(ILoggingEvent event) {
    int slot = System.identityHashCode(event) & (SLOTS - 1);
    Answer known = answers.get(slot);
    if (known == null || !known.event.refersTo(event)) {
      known = new Answer(new WeakReference<>(event), filter.decide(event));
      answers.set(slot, known);
    }
    return known.reply;
  }
}
