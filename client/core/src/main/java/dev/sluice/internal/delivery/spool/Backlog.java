package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.DeliveryException;
import dev.sluice.internal.segment.Frame;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The entries that are only on disk, oldest first. */
final class Backlog {
  final Receipts receipts;
  private final NavigableSet<Span> spans = new TreeSet<>(Span.OLDEST_FIRST);
  private final Segments segments;
  private final SpoolHost host;

  Backlog(Segments segments, SpoolHost host) {
    this.segments = segments;
    this.host = host;
    this.receipts = new Receipts(host);
  }

  boolean isEmpty() {
    return spans.isEmpty();
  }

  long oldestPosition() {
    return spans.isEmpty() ? Long.MAX_VALUE : spans.first().firstPosition;
  }

  void add(Span span) {
    spans.add(span);
  }

  /** Takes over a batch that is on disk, so that its memory can be freed. */
  void add(HeldBatch held) {
    Segment segment = requireNonNull(held.record.segment);
    Frame frame = requireNonNull(held.record.frame);
    receipts.takeFrom(held.batch);
    Span last = spans.isEmpty() ? null : spans.last();
    if (last == null
        || !last.segment.equals(segment)
        || last.end != frame.offset()
        || last.endPosition != held.batch.firstPosition()) {
      last = new Span(segment, frame.offset(), held.batch.firstPosition());
      spans.add(last);
    }
    last.add(frame);
  }

  /** Returns the oldest span that may be read now, or null. */
  @Nullable Span next(long now) {
    for (Span span : spans) {
      if (span.readableAt <= now) {
        return span;
      }
    }
    return null;
  }

  boolean contains(Span span) {
    return spans.contains(span);
  }

  /** Gives up what the oldest segment has here. */
  void drop(Segment oldest, DeliveryException reason) {
    while (!spans.isEmpty() && spans.first().segment.equals(oldest)) {
      remove(spans.first(), reason);
    }
  }

  /** Removes the span, and counts the entries that it still has as lost. */
  void remove(Span span, DeliveryException reason) {
    if (span.size() > 0) {
      lose(span, span.endPosition, reason);
      span.countAsLost(reason.lossCause(), host.counters());
      host.explainLoss(reason);
      segments.addEntries(span.segment, -span.size());
    }
    spans.remove(span);
  }

  /** Tells those who wait for the span's entries before the position that they are lost. */
  void lose(Span span, long position, DeliveryException reason) {
    if (span.firstPosition < position) {
      receipts.fail(span.firstPosition, position, reason);
      host.failFlushes(span.firstPosition, reason);
    }
  }

  /** Leaves everything to a later run. */
  void abandon(DeliveryException reason) {
    receipts.fail(0, Long.MAX_VALUE, reason);
    if (!spans.isEmpty()) {
      host.failFlushes(oldestPosition(), reason);
    }
    spans.clear();
  }
}
