package dev.sluice.internal.delivery;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LogVolume;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.Intake;
import dev.sluice.internal.delivery.queue.SubscriberTable;
import dev.sluice.internal.delivery.queue.WaitingRoom;
import dev.sluice.internal.delivery.queue.Wakeup;
import dev.sluice.internal.delivery.send.Batcher;
import dev.sluice.internal.delivery.send.LossNotice;
import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.delivery.spool.Spool;
import dev.sluice.internal.delivery.spool.SpoolParts;
import dev.sluice.internal.delivery.spool.SpoolThreads;
import dev.sluice.internal.delivery.stats.Diagnostics;
import dev.sluice.internal.delivery.stats.LossReporter;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.StoredSize;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.LineFormat;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.volume.VolumeMeter;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Moves one destination's entries from the queue to the sender or the spool, and settles them. It
 * has no timer: {@link #step} does what is due and says when to come back, so tests can drive it in
 * virtual time. The thread that steps is the <em>writer</em>. Any thread may call the methods
 * before that one, and none of them blocks.
 *
 * <p>Every part of a step allocates before it changes anything. So a step that runs out of memory
 * leaves a sound state, and the next one goes on from there.
 */
final class Delivery implements TransportHost, Sender.Listener<Batch> {
  /** Returned by {@link #step} when the shutdown is over. */
  private static final long STOPPED = -1;

  /** How long the writer rests after a step has failed, most likely for want of memory. */
  private static final long REST = MILLISECONDS.toNanos(100);

  private static final long UPKEEP_INTERVAL = MILLISECONDS.toNanos(250);

  final DeliverySettings settings;
  final Intake intake;
  final Thread thread;
  private final ClientResources resources;
  private final Consumer<Entry> fallback;
  private final Runnable onStopped;
  private final LongSupplier clock;
  private final EntryQueue queue;
  private final WaitingRoom waitingRoom;
  private final SubscriberTable subscribers;
  private final LossReporter reporter;
  private final Worker redaction;
  private final Transport transport;
  private final Sender<Batch> sender;
  private final LossNotice notice;
  private final @Nullable Spool spool;
  private final Batcher batcher;

  /** How much time the process had when it began to end, after which no batch waits to fill. */
  private volatile long hurryTime = Long.MAX_VALUE;

  /** A shutdown's deadline, which is set after the intake is closed. */
  private volatile long closeBy = Long.MAX_VALUE;

  /** What to run once the losses are reported and their notice is sent. */
  private volatile @Nullable Runnable afterReport;

  /** When the time of a shutdown, or of the JVM's exit, is up. Of several, the earliest holds. */
  private volatile long endsAt = Long.MAX_VALUE;

  /** Set when the transport is closed, just before the writer thread ends. */
  private volatile boolean stopped;

  // Set for one delivery of each client, before its first entry.
  volatile @Nullable VolumeMeter meter;
  volatile Runnable upkeep = () -> {};

  // Writer thread only.
  private long nextUpkeepAt;
  private @Nullable Throwable unreportedFault;
  private long nextFaultReportAt;

  /**
   * Leaves the thread unstarted, so that a test can call {@link #step} in its place.
   *
   * @param fallback takes each entry that failed for good; it neither blocks nor throws
   * @param onStopped runs when the delivery has stopped, and again if it throws
   */
  Delivery(
      DeliverySettings settings,
      ClientResources resources,
      Consumer<Entry> fallback,
      Runnable onStopped,
      LongSupplier clock,
      Function<String, SpoolThreads> spoolThreads) {
    String name = resources.client().name() + "/" + settings.name();
    this.settings = settings;
    this.resources = resources;
    this.fallback = fallback;
    this.onStopped = onStopped;
    this.clock = clock;
    this.intake = new Intake(settings, resources.bufferedBytes());
    this.queue = intake.queue;
    this.waitingRoom = intake.waitingRoom;
    this.subscribers = intake.subscribers;
    Diagnostics diagnostics = new Diagnostics(name, resources.standardError(), resources.masker());
    this.reporter =
        new LossReporter(settings.name(), intake.counters, diagnostics, resources.onLoss());
    this.redaction = new Worker("sluice-redactor-" + name, 1);
    this.transport = settings.transport().apply(this);
    this.sender =
        new Sender<>(
            transport, settings.maxCallsInFlight(), settings.maxRetryTime(), reporter, this);
    this.notice = new LossNotice(sender, reporter, resources.sequence()::getAndIncrement);
    SpoolCodec codec = transport.spoolCodec();
    try {
      SpoolThreads threads = spoolThreads.apply(name);
      this.spool =
          codec == null
              ? null
              : new Spool(
                  new SpoolParts(codec, threads, intake, sender, settings.batch(), reporter));
    } catch (RuntimeException unusableSpool) {
      transport.close();
      throw unusableSpool;
    }
    this.batcher =
        new Batcher(queue, redaction, spool == null ? sender : spool.live, settings, this::meter);
    this.thread = Worker.daemon("sluice-writer-" + name, this::run);
  }

  @Override
  public LineFormat.Factory format() {
    return resources.format();
  }

  @Override
  public ClientIdentity client() {
    return resources.client();
  }

  @Override
  public void wakeWriter() {
    intake.wakeup.wake();
  }

  @Override
  public boolean isInHurry() {
    return queue.isHalfFull() || (endsAt != Long.MAX_VALUE && timeLeft() <= hurryTime / 2);
  }

  @Override
  public Mono<Void> settle() {
    return intake.flush(false);
  }

  @Override
  public void report(String message) {
    reporter.diagnostics.report(message);
  }

  /** From now on, sends each entry as soon as a call is free, since the end is this near. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  synchronized void hurry(long timeLeft) {
    hurryTime = Math.min(hurryTime, timeLeft);
    endsAt = Math.min(endsAt, clock.getAsLong() + timeLeft);
    intake.wakeup.wake();
  }

  /** Reports the losses so far without waiting for their turn, and then counts down. */
  void reportLosses(CountDownLatch done) {
    afterReport = done::countDown;
    intake.wakeup.wake();
  }

  /** Of several deadlines, the earliest holds. It needs no memory. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  synchronized void beginShutdown(long timeout) {
    intake.close();
    closeBy = Math.min(closeBy, clock.getAsLong() + timeout);
    hurry(timeout);
  }

  boolean hasPending() {
    // In this order, since entries go from the one to the other.
    return !intake.isEmpty() || (spool != null && spool.isBusy());
  }

  long timeLeft() {
    return endsAt - clock.getAsLong();
  }

  LogVolume volume() {
    return requireNonNull(meter).snapshot(clock.getAsLong());
  }

  boolean isStopped() {
    return stopped;
  }

  /** Does what is due, and returns when to step again, or {@link #STOPPED}. It never throws. */
  long step() {
    long now = clock.getAsLong();
    try {
      long next = stopped ? STOPPED : step(now);
      if (unreportedFault != null && now >= nextFaultReportAt) {
        report("The writer met " + Text.of(unreportedFault) + ", and goes on.");
        unreportedFault = null;
        nextFaultReportAt = now + 6 * LossReporter.INTERVAL;
      }
      if (next == STOPPED) {
        release();
      }
      return next;
    } catch (Throwable fault) {
      unreportedFault = fault;
      return now + REST;
    }
  }

  private long step(long now) {
    long deadline = closeBy;
    boolean eager = hurryTime != Long.MAX_VALUE;
    VolumeMeter own = meter;
    if (own != null) {
      own.advance(now, requireNonNullElse(transport.storedSize(), StoredSize.USUAL), this::report);
    }
    if (now >= nextUpkeepAt) {
      nextUpkeepAt = now + UPKEEP_INTERVAL;
      upkeep.run();
    }
    subscribers.collectFlushes();
    sender.poll(now, hurryTime);
    if (spool != null) {
      spool.poll(now, hurryTime);
    }
    boolean sending = now < deadline;
    boolean abandoning = !sending && !isSpooling(deadline, now);
    if (abandoning) {
      abandon(now);
    }
    long next = Math.min(now + Wakeup.LONGEST_SLEEP, waitingRoom.advance(now));
    batcher.collect(now);
    if (subscribers.fixEnds(waitingRoom.oldestTicket(), queue.end())) {
      batcher.flush();
    }
    subscribers.completeFlushes(
        Math.min(Math.min(sender.oldestPosition(), spooledPosition()), queue.head()));
    try {
      subscribers.sendAnswers();
    } catch (OutOfMemoryError noThread) {
      // Sending must go on. The answers get another try below.
    }
    reporter.collect();
    if (!abandoning) {
      next = Math.min(next, send(deadline, eager, now));
    }
    next = Math.min(next, reporter.advance(now));
    Runnable requested = afterReport;
    if (requested != null && notice.isIdle()) {
      reporter.reportNow();
      reporter.diagnostics.then(requested);
      afterReport = null;
    }
    subscribers.sendAnswers();

    if (deadline != Long.MAX_VALUE
        && notice.isIdle()
        && spooledPosition() == Long.MAX_VALUE
        && intake.trySeal()) {
      reporter.reportNow();
      return STOPPED;
    }
    return Math.min(next, sending || abandoning ? deadline : deadline + Spool.CLOSING_TIME);
  }

  @Override
  public void onSettled(PendingBatch<Batch> settled) {
    if (settled.isNotice()) {
      notice.onSettled(settled);
      return;
    }
    Batch batch = settled.batch;
    int delivered = 0;
    for (int i = 0; i < batch.size(); i++) {
      DeliveryException failure = settled.failureOf(i);
      long position = batch.firstPosition() + i;
      if (failure == null) {
        delivered++;
      } else if (spool == null || !spool.live.keeps(settled, position)) {
        fallback.accept(batch.entries().get(i));
        intake.counters.countLost(failure.lossCause(), batch.entries().get(i));
        reporter.explain(failure);
        subscribers.settle(position, position + 1, failure);
      }
    }
    if (delivered > 0) {
      subscribers.settle(batch.firstPosition(), batch.endPosition(), null);
    }
    if (spool != null) {
      spool.live.onSettled(settled);
    }
    // Only now, so that the exit hook finds a failed entry here or in the fallback.
    queue.release(batch);
    intake.counters.delivered.addAndGet(delivered);
    waitingRoom.noteProgress(settled.failure);
    reporter.noteSettled(settled.failure);
  }

  @Override
  public boolean mayRetry(PendingBatch<Batch> batch, boolean worthRetrying, long now) {
    return spool == null ? worthRetrying : spool.mayRetry(batch, worthRetrying, now);
  }

  /** Moves entries on, and returns when to look again. After the deadline, they only go to disk. */
  private long send(long deadline, boolean eager, long now) {
    boolean sending = now < deadline;
    boolean cleared = intake.isEmpty() && spooledPosition() == Long.MAX_VALUE;
    long next = sending ? notice.advance(now, cleared, eager) : Nanos.NEVER;
    next = Math.min(next, batcher.advance(now, eager || !waitingRoom.isEmpty()));
    if (spool != null) {
      next = Math.min(next, spool.advance(batcher.dueBefore(), deadline, now));
    }
    if (sending) {
      next = Math.min(next, sender.start(now));
      next = Math.min(next, spool == null ? Nanos.NEVER : spool.replay(now));
    }
    return next;
  }

  /** Whether a shutdown that is past its deadline still puts entries on disk. */
  private boolean isSpooling(long deadline, long now) {
    queue.collect();
    return spool != null
        && now - deadline < Spool.CLOSING_TIME
        && spool.isWriting(!waitingRoom.isEmpty(), deadline, now);
  }

  /** Fails all that was taken, and then all that is in the queue. */
  private void abandon(long now) {
    waitingRoom.dropAll(now);
    queue.collect();
    DeliveryException failure = sender.shutdownFailure();
    if (spool != null) {
      spool.abandon(failure, now);
    }
    for (sender.abandon(failure); queue.size() > 0; sender.abandon(failure)) {
      queue.take(settings.batch(), false, batch -> sender.add(batch, now));
    }
  }

  private void meter(Batch batch) {
    VolumeMeter own = meter;
    if (own != null) {
      own.add(batch.entries());
    }
  }

  private long spooledPosition() {
    return spool == null ? Long.MAX_VALUE : spool.oldestPosition();
  }

  private void run() {
    for (long next; (next = step()) != STOPPED; ) {
      intake.wakeup.await(next - clock.getAsLong());
    }
  }

  private void release() {
    if (!stopped) {
      if (spool != null) {
        spool.close(clock.getAsLong());
      }
      try {
        transport.close();
      } catch (RuntimeException | LinkageError fault) {
        report("Closing the destination threw " + Text.of(fault));
      }
      redaction.finish(Duration.ZERO);
      reporter.diagnostics.close();
      stopped = true;
    }
    onStopped.run();
  }
}
