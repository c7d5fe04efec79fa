package dev.sluice.internal.delivery.send;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.stats.LossCounts;
import dev.sluice.internal.delivery.stats.LossReporter;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.OptionalParts;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.ValueReader;
import java.time.Instant;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Once the destination works again, sends it one entry that explains the gap in its log. That entry
 * bypasses the queue and the counters, so it can neither be dropped nor feed on its own loss.
 * Writer thread only.
 */
public final class LossNotice {
  private static final String TOPIC = "sluice";

  /** How long a backlog gets to clear after the last failure. */
  private static final long GRACE = SECONDS.toNanos(2);

  private final Sender<Batch> sender;
  private final LongSupplier sequence;
  private final LossReporter reporter;

  /** What the notice in flight tells of. */
  private @Nullable LossCounts inFlight;

  /** When to stop waiting for the backlog to clear; under a steady load it never does. */
  private long patienceEndsAt = Nanos.NEVER;

  private long nextNoticeAt;

  /**
   * An ending process may send one notice early. More would feed on the calls made after its close.
   */
  private boolean sentEarly;

  public LossNotice(Sender<Batch> sender, LossReporter reporter, LongSupplier sequence) {
    this.sender = sender;
    this.reporter = reporter;
    this.sequence = sequence;
  }

  public boolean isIdle() {
    return inFlight == null;
  }

  /**
   * A notice that the destination did not get is sent again when it works; one it refused is not.
   */
  public void onSettled(PendingBatch<Batch> notice) {
    if (inFlight != null
        && notice.failure != null
        && notice.failure.lossCause() != LossCause.REJECTED) {
      reporter.noteSettled(notice.failure);
      sentEarly = false;
      reporter.unannounced.add(inFlight);
    }
    inFlight = null;
  }

  /** Sends the notice if it is due, and returns when to look again. */
  public long advance(long now, boolean backlogCleared, boolean lastChance) {
    if (inFlight != null || reporter.unannounced.count() == 0) {
      patienceEndsAt = Nanos.NEVER;
      return Nanos.NEVER;
    }
    if (!reporter.destinationWorks()) {
      // Extended, not reset: else a call that fails now and then would put the notice off for ever.
      patienceEndsAt = Math.max(patienceEndsAt, now + GRACE);
      return Nanos.NEVER;
    }
    patienceEndsAt = Math.min(patienceEndsAt, now + LossReporter.INTERVAL);
    long dueAt =
        Math.max(
            backlogCleared ? now : patienceEndsAt, lastChance && !sentEarly ? now : nextNoticeAt);
    if (dueAt > now || !sender.hasRoom()) {
      return dueAt > now ? dueAt : Nanos.NEVER;
    }
    LossCounts losses = reporter.unannounced;
    LossCounts later = new LossCounts("");
    Entry entry = entryFor(losses, sequence.getAsLong());
    sender.add(new Batch(PendingBatch.NOTICE, List.of(entry), entry.weight()), now);
    inFlight = losses;
    reporter.unannounced = later;
    sentEarly = now < nextNoticeAt;
    nextNoticeAt = now + LossReporter.INTERVAL;
    return Nanos.NEVER;
  }

  private static Entry entryFor(LossCounts losses, long sequence) {
    Pairs<Object> fields =
        Pairs.empty()
            .with("lost", ValueReader.PLAIN.snapshotOf(losses.count()))
            .with("byCause", ValueReader.PLAIN.snapshotOf(losses.byCause()))
            .with("bySeverity", ValueReader.PLAIN.snapshotOf(losses.bySeverity()))
            .with("earliest", losses.earliest().toString())
            .with("latest", losses.latest().toString())
            .with("reason", Text.clip(losses.reason(), Limits.URL_BYTES));
    Instant now = Instant.now();
    return new Entry(
        sequence,
        Severity.WARNING,
        now.getEpochSecond(),
        now.getNano(),
        TOPIC,
        losses.summary(),
        fields.freeze(),
        Pairs.empty(),
        null,
        OptionalParts.NONE,
        null,
        null);
  }
}
