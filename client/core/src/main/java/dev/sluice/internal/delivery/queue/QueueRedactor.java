package dev.sluice.internal.delivery.queue;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Task;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Redacts the entries at the head of the queue, in place and on a thread of its own, so that the
 * writer keeps its times however costly they are. Only the writer calls it.
 */
public final class QueueRedactor {
  /** How long the writer waits for a whole batch before it takes the part that is done. */
  public static final long PATIENCE = MILLISECONDS.toNanos(100);

  private final EntryQueue queue;
  private final Executor thread;

  // The latest task, and the position at which it began.
  private @Nullable Task task;
  private long position = -1;

  private long patienceEndsAt;

  public QueueRedactor(EntryQueue queue, Executor thread) {
    this.queue = queue;
    this.thread = thread;
  }

  /**
   * Returns whether a batch may be taken from the queue, which must not be empty. If not, ask again
   * when woken, or after {@link #PATIENCE}.
   *
   * @param batchesPending whether room will be freed without a further batch
   */
  public boolean prepare(Capacity limit, boolean batchesPending, long now) {
    if (!queue.redactionCollected) {
      return true;
    }
    boolean done = task == null || task.isDone();
    EntryQueue.Node first = requireNonNull(queue.nodes.first());
    boolean ready = requireNonNull(first.entry).redaction() == null;
    boolean patient = now < patienceEndsAt;
    boolean tried = position == queue.head();
    if (ready && (done ? tried : !patient)) {
      patienceEndsAt = now + PATIENCE;
      return true;
    }
    // A task that ended without a result was short of memory, so the next waits a little.
    if (done && !(tried && patient) && !(batchesPending && queue.isOverfull())) {
      Task next = new Task();
      int count = Math.min(limit.entries(), queue.size());
      next.start(thread, queue.wakeup::wake, () -> redact(first, count, limit.bytes()));
      task = next;
      position = queue.head();
      patienceEndsAt = now + PATIENCE;
    }
    return false;
  }

  /** The writer may take the nodes meanwhile, which empties or unlinks some of them. */
  private void redact(EntryQueue.Node first, int count, long maxBytes) {
    Thread self = Thread.currentThread();
    EntryQueue.Node node = first;
    long bytes = 0;
    for (int i = 0; i < count && node != null && bytes < maxBytes && !self.isInterrupted(); i++) {
      EntryQueue.Node next = i + 1 < count ? queue.nodes.next(node) : null;
      Entry entry = node.entry;
      if (entry != null && entry.redaction() != null) {
        entry = entry.redaction().apply(entry);
        node.entry = entry;
      }
      bytes += entry == null ? 0 : entry.weight();
      node = next;
    }
  }
}
