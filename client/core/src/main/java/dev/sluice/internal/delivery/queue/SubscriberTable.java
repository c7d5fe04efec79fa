package dev.sluice.internal.delivery.queue;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.MonoSink;
import reactor.core.scheduler.Schedulers;

/**
 * Owns all who wait for entries to be settled, which are the subscribers of {@code deliver} and of
 * {@code flush}, and answers them. It knows entries only by position, so it does not matter whether
 * they are in memory or on disk. Writer thread only, unless a method says otherwise.
 */
@SuppressWarnings(
    "StaticAssignmentOfThrowable") // They have no stack trace, and subscribers get copies.
public final class SubscriberTable {
  /** Of either kind. */
  private static final int MOST = 65_536;

  private static final DeliveryException TOO_MANY_FLUSHES =
      new DeliveryException(
          LossCause.QUEUE_FULL, "Too many flushes wait already. The entries stay pending", null);
  private static final DeliveryException TOO_MANY_DELIVERS =
      new DeliveryException(
          LossCause.QUEUE_FULL,
          "Too many calls wait for an acknowledgement. The entry stays in the spool",
          null);

  /** Its position is known once the writes that it covers are queued. */
  static final class Flush extends WaitingSubscriber {
    /** If false it only waits, and leaves any failure for a flush that the user sees. */
    final boolean reports;

    /** It covers the writes that wait for room with a ticket up to this one. */
    final long ticket;

    /** The latest one before it that has no failure. */
    @Nullable Flush earlierUnfailed;

    Flush(MonoSink<Void> sink, boolean reports, long ticket) {
      super(sink);
      this.reports = reports;
      this.ticket = ticket;
    }
  }

  /** The subscribers of {@code deliver}, by position. Those that are done go now and then. */
  private final List<WaitingSubscriber> delivers = new ArrayList<>();

  private int unansweredDelivers;
  private int additionsSinceSweep;

  final HandOver<Flush> arrivals = new HandOver<>();

  /** In order of arrival. A later one never ends before an earlier one. */
  private final List<Flush> flushes = new ArrayList<>();

  /** Of flushes, since their last sweep. */
  private final AtomicInteger cancellations = new AtomicInteger();

  // How many of the flushes are answered, and how many have their end.
  private int answered;
  private int fixed;
  private @Nullable Flush lastUnfailed;

  /** Of the failures that no flush has signalled, the newest entry's. */
  private volatile @Nullable DeliveryException unreported;

  private long unreportedPosition;

  // The answers that are still to be sent, in order.
  private @Nullable WaitingSubscriber firstAnswer;
  private @Nullable WaitingSubscriber lastAnswer;

  /** Any thread may call this, and must then wake the writer. */
  void addFlush(MonoSink<Void> sink, boolean reports, long ticket) {
    Flush flush = new Flush(sink, reports, ticket);
    sink.onCancel(
        () -> {
          flush.cancel();
          cancellations.incrementAndGet();
        });
    boolean full = arrivals.pendingCount() >= MOST;
    if (full || !arrivals.tryAdd(flush, 0, Integer.MAX_VALUE, Long.MAX_VALUE, false)) {
      flush.failure = !reports ? null : full ? TOO_MANY_FLUSHES : unreported;
      flush.run();
    }
  }

  /** The positions must rise. */
  void addDeliver(WaitingSubscriber subscriber, long position) {
    if (++additionsSinceSweep > delivers.size() / 2) {
      delivers.removeIf(WaitingSubscriber::isDone);
      unansweredDelivers = delivers.size();
      additionsSinceSweep = 0;
    }
    subscriber.position = position;
    delivers.add(subscriber);
    unansweredDelivers++;
  }

  /** Must come before the waiting room and the queue collect, so that they have what it covers. */
  public void collectFlushes() {
    arrivals.collect();
    for (Flush flush; (flush = arrivals.first()) != null; arrivals.removeThrough(flush)) {
      flush.failure = unreported;
      flushes.add(flush);
      link(flush);
    }
    // Only now, since the count has the cancellations of those that have just come too.
    if (2 * (answered + cancellations.get()) > flushes.size()) {
      sweepFlushes();
    }
  }

  /** Gives the flushes that wait for no write any more this end; true if there was one. */
  public boolean fixEnds(long oldestTicket, long end) {
    int before = fixed;
    for (; fixed < flushes.size() && flushes.get(fixed).ticket < oldestTicket; fixed++) {
      flushes.get(fixed).position = end;
    }
    return fixed > before;
  }

  /**
   * Notes how the entries in the range of positions have ended: with a failure, or with null for
   * success. A subscriber keeps its first answer. It needs no memory.
   */
  public void settle(long from, long to, @Nullable DeliveryException failure) {
    answerDelivers(from, to, failure);
    if (failure == null || from >= to) {
      return;
    }
    if (unreported == null || from > unreportedPosition) {
      unreported = failure;
      unreportedPosition = from;
    }
    while (lastUnfailed != null && !lastUnfailed.answered && from < lastUnfailed.position) {
      lastUnfailed.failure = failure;
      lastUnfailed = lastUnfailed.earlierUnfailed;
    }
  }

  /** Notes that the batch has left memory, so that the queue no longer bounds its subscribers. */
  public void noteSpilled(Batch batch) {
    if (unansweredDelivers > MOST) {
      answerDelivers(batch.firstPosition(), batch.endPosition(), TOO_MANY_DELIVERS);
    }
  }

  /** Answers the flushes whose entries all lie before the position. */
  public void completeFlushes(long settledBefore) {
    for (; answered < fixed && flushes.get(answered).position <= settledBefore; answered++) {
      Flush flush = flushes.get(answered);
      DeliveryException failure = flush.reports && !flush.isCancelled() ? flush.failure : null;
      if (failure != null && unreportedPosition < flush.position) {
        unreported = null;
      }
      answer(flush, failure);
      arrivals.release(1, 0);
    }
  }

  /** Sends the answers so far. If it throws, the rest stay for the next call. */
  public void sendAnswers() {
    for (WaitingSubscriber first; (first = firstAnswer) != null; first.next = null) {
      if (!first.isCancelled()) {
        runElsewhere(first);
      }
      firstAnswer = first.next;
    }
    lastAnswer = null;
  }

  /** A subscriber's code must never run on the writer. Any thread may call this. */
  public static void runElsewhere(Runnable task) {
    try {
      Schedulers.parallel().schedule(task);
    } catch (RuntimeException schedulerDisposed) {
      ForkJoinPool.commonPool().execute(task);
    }
  }

  /** It needs no memory. */
  void answer(WaitingSubscriber subscriber, @Nullable DeliveryException failure) {
    subscriber.answered = true;
    subscriber.failure = failure;
    if (firstAnswer == null || lastAnswer == null) {
      firstAnswer = subscriber;
    } else {
      lastAnswer.next = subscriber;
    }
    lastAnswer = subscriber;
  }

  private void answerDelivers(long from, long to, @Nullable DeliveryException failure) {
    for (int i = countBefore(from); i < delivers.size() && delivers.get(i).position < to; i++) {
      if (!delivers.get(i).answered) {
        answer(delivers.get(i), failure);
        unansweredDelivers--;
      }
    }
  }

  private int countBefore(long position) {
    int low = 0;
    for (int high = delivers.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (delivers.get(middle).position < position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private void link(Flush flush) {
    flush.earlierUnfailed = lastUnfailed;
    lastUnfailed = flush.failure == null ? flush : lastUnfailed;
  }

  private void sweepFlushes() {
    int unanswered = flushes.size() - answered;
    cancellations.set(0);
    flushes.removeIf(Flush::isDone);
    arrivals.release(unanswered - flushes.size(), 0);
    answered = 0;
    fixed = 0;
    lastUnfailed = null;
    for (int i = 0; i < flushes.size(); i++) {
      fixed += flushes.get(i).position == Long.MAX_VALUE ? 0 : 1;
      link(flushes.get(i));
    }
  }
}
