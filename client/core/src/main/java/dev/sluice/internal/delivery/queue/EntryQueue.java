package dev.sluice.internal.delivery.queue;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The lock-free queue from callers to the writer. An entry counts against the bounds until it is
 * settled, so batches in flight do too. Unless a method says otherwise, it is for the writer.
 */
public final class EntryQueue {
  /** The last eighth of the queue is kept for these entries. */
  static boolean mayUseReserve(Entry entry) {
    return entry.severity().isAtLeast(Severity.WARNING);
  }

  static class Node extends HandOver.Node {
    /** Redaction replaces it. Not volatile: an entry is immutable, and the writer looks again. */
    @Nullable Entry entry;

    Node(Entry entry) {
      this.entry = entry;
    }
  }

  private static final class AwaitedNode extends Node {
    /** Null once the table of subscribers has it. */
    @Nullable WaitingSubscriber subscriber;

    AwaitedNode(Entry entry, WaitingSubscriber subscriber) {
      super(entry);
      this.subscriber = subscriber;
    }
  }

  private static final int NO_COUNT = 1 << 30;

  final HandOver<Node> nodes = new HandOver<>();
  public final Capacity whole;
  private final Capacity ordinary;
  private final Severity flushSeverity;
  final Wakeup wakeup;
  final SubscriberTable subscribers;

  /** The bytes that requests have buffered, which count against the bound too. */
  private final AtomicLong bufferedBytes;

  // What is news to the writer. It sets these and then looks at the queue, and a caller queues and
  // then looks at these, so one of them notices.
  private volatile int wakeAtCount = 1;
  private volatile long wakeAtBytes = Long.MAX_VALUE;
  private volatile boolean wakeOnSevere = true;

  private long head;

  // The positions after the newest entry of the flush severity, and after the newest deliver's.
  public long severeEnd;
  public long awaitedEnd;

  /** Whether any entry so far was to be redacted. */
  boolean redactionCollected;

  EntryQueue(
      DeliverySettings settings,
      AtomicLong bufferedBytes,
      Wakeup wakeup,
      SubscriberTable subscribers) {
    this.subscribers = subscribers;
    this.whole = settings.queue();
    this.ordinary = whole.ordinary();
    this.flushSeverity = settings.flushSeverity();
    this.bufferedBytes = bufferedBytes;
    this.wakeup = wakeup;
  }

  /**
   * Queues the entry if there is room. Any thread may call this. If it throws, nothing has
   * happened.
   *
   * @param subscriber who waits for its acknowledgement
   * @param offered false for an entry that was counted when it began to wait
   */
  boolean offer(Entry entry, @Nullable WaitingSubscriber subscriber, boolean offered) {
    Node node = subscriber == null ? new Node(entry) : new AwaitedNode(entry, subscriber);
    Capacity limit = mayUseReserve(entry) ? whole : ordinary;
    boolean severe = entry.severity().isAtLeast(flushSeverity);
    if (!nodes.tryAdd(
        node, entry.weight(), limit.entries(), limit.bytes() - bufferedBytes.get(), offered)) {
      return false;
    }
    try {
      if (subscriber != null || (severe && wakeOnSevere) || isNews(node)) {
        wakeup.wake();
      }
    } catch (Throwable stackExhausted) {
      // The entry is queued, and the writer will wake by itself.
    }
    return true;
  }

  /** Any thread may call this and the next two. */
  public long pendingBytes() {
    return nodes.pendingBytes();
  }

  public boolean isHalfFull() {
    return nodes.pendingCount() >= ordinary.entries() / 2 || pendingBytes() >= ordinary.bytes() / 2;
  }

  boolean couldEverHold(Entry entry) {
    return entry.weight() <= (mayUseReserve(entry) ? whole : ordinary).bytes();
  }

  /** Takes in what callers have queued. The methods below know only of that. */
  public void collect() {
    long position = end();
    for (Node node = nodes.collect(); node != null; node = nodes.next(node)) {
      Entry entry = requireNonNull(node.entry);
      position++;
      awaitedEnd = node instanceof AwaitedNode ? position : awaitedEnd;
      severeEnd = entry.severity().isAtLeast(flushSeverity) ? position : severeEnd;
      redactionCollected |= entry.redaction() != null;
    }
  }

  /** Returns the position of the next entry to be taken. */
  public long head() {
    return head;
  }

  /** Returns the position after the last entry. */
  public long end() {
    return head + size();
  }

  public int size() {
    return nodes.collected().count - nodes.removed().count;
  }

  public long sizeInBytes() {
    return nodes.collected().bytes - nodes.removed().bytes;
  }

  /**
   * Takes at least one entry, which must be there, and more up to the limit.
   *
   * @param onlyRedacted whether to stop at an entry that is still to be redacted
   * @param taker gets the batch first; if it throws, the entries stay in the queue
   */
  @CanIgnoreReturnValue
  public Batch take(Capacity limit, boolean onlyRedacted, Consumer<Batch> taker) {
    int most = Math.min(limit.entries(), size());
    List<Entry> entries = new ArrayList<>(most);
    long bytes = 0;
    Node last = null;
    for (Node node = nodes.first();
        node != null && entries.size() < most;
        node = nodes.next(node)) {
      Entry entry = requireNonNull(node.entry);
      if (last != null
          && (bytes + entry.weight() > limit.bytes()
              || (onlyRedacted && entry.redaction() != null))) {
        break;
      }
      if (node instanceof AwaitedNode awaited && awaited.subscriber != null) {
        subscribers.addDeliver(awaited.subscriber, head + entries.size());
        awaited.subscriber = null;
      }
      entries.add(entry);
      bytes += entry.weight();
      last = node;
    }
    Batch batch = new Batch(head, entries, bytes);
    taker.accept(batch);
    // Redaction has changed the weights since the entries were admitted.
    nodes.release(0, requireNonNull(last).bytes - nodes.removed().bytes - bytes);
    nodes.removeThrough(last);
    last.entry = null;
    head += entries.size();
    return batch;
  }

  public void release(Batch batch) {
    nodes.release(batch.entries().size(), batch.bytes());
  }

  /** Asks callers to wake the writer once this much is waiting to be taken. */
  public void wakeWriterAt(int entries, long bytes) {
    wakeAtCount = nodes.removed().count + Math.min(entries, NO_COUNT);
    wakeAtBytes = nodes.removed().bytes + Math.min(bytes, Capacity.MOST_BYTES + 1);
    if (isNews(nodes.newest())) {
      wakeup.wake();
    }
  }

  /** To switch it on, call this before {@link #collect}. */
  public void wakeWriterOnSevere(boolean wake) {
    wakeOnSevere = wake;
  }

  /** Only redaction, by making entries longer, can bring that about. */
  boolean isOverfull() {
    return pendingBytes() > whole.bytes();
  }

  private boolean isNews(HandOver.Node node) {
    return node.count - wakeAtCount >= 0 || node.bytes >= wakeAtBytes;
  }
}
