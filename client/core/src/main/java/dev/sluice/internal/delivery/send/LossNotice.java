package dev.sluice.internal.delivery.send;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.Severity;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Mailbox;
import dev.sluice.internal.delivery.stats.Losses;
import dev.sluice.internal.entry.Details;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.Text;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Once the destination works again, sends it one entry that explains the gap in its log. That entry
 * bypasses the queue and the counts, so it can neither be dropped nor feed on its own loss. Writer
 * thread only.
 */
public final class LossNotice {
  private static final String TOPIC = "sluice";

  /** How long a backlog gets to clear after the last failure. */
  private static final long GRACE = SECONDS.toNanos(2);

  private final Transport transport;
  private final Mailbox mailbox;
  private final LongSupplier sequence;

  private @Nullable Losses unannounced;
  private boolean destinationWorks;
  private boolean inFlight;

  /** When to stop waiting for the backlog to clear; under a steady load it never does. */
  private long patienceEndsAt = Nanos.NEVER;

  private long nextNoticeAt;

  public LossNotice(Transport transport, Mailbox mailbox, LongSupplier sequence) {
    this.transport = transport;
    this.mailbox = mailbox;
    this.sequence = sequence;
  }

  public void add(Losses losses) {
    unannounced = losses.after(unannounced);
  }

  public void noteDestinationWorks(boolean works) {
    destinationWorks = works;
  }

  public boolean isIdle() {
    return !inFlight;
  }

  /** Sends the notice if it is due, and returns when to look again. */
  public long advance(long now, boolean backlogCleared, boolean lastChance) {
    if (unannounced == null || inFlight) {
      patienceEndsAt = Nanos.NEVER;
      return Nanos.NEVER;
    }
    if (!destinationWorks) {
      // Extended, not reset: else a call that fails now and then would put the notice off for ever.
      patienceEndsAt = Math.max(patienceEndsAt, now + GRACE);
      return Nanos.NEVER;
    }
    patienceEndsAt = Math.min(patienceEndsAt, now + LossReporter.INTERVAL);
    long dueAt = Math.max(backlogCleared ? now : patienceEndsAt, lastChance ? now : nextNoticeAt);
    if (dueAt > now) {
      return dueAt;
    }
    nextNoticeAt = now + LossReporter.INTERVAL;
    send(unannounced);
    return Nanos.NEVER;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Both results go to the mailbox.
  private void send(Losses losses) {
    unannounced = null;
    CompletableFuture<Outcome> attempt = transport.send(List.of(entryFor(losses)));
    inFlight = true;
    attempt.whenComplete(
        (outcome, fault) ->
            mailbox.post(
                () -> {
                  inFlight = false;
                  if (outcome instanceof Outcome.Unavailable) {
                    destinationWorks = false;
                    unannounced = unannounced == null ? losses : unannounced.after(losses);
                  }
                }));
  }

  private Entry entryFor(Losses losses) {
    Pairs<Object> fields =
        Pairs.empty()
            .with("lost", Snapshots.of(losses.count()))
            .with("byCause", Snapshots.of(losses.byCause()))
            .with("bySeverity", Snapshots.of(losses.bySeverity()))
            .with("earliest", losses.earliest().toString())
            .with("latest", losses.latest().toString())
            .with("reason", Text.clip(losses.reason(), Limits.URL_BYTES));
    Payload payload = new Payload.Json(losses.summary(), fields.freeze());
    return Entry.of(
        sequence.getAsLong(),
        Severity.WARNING,
        Instant.now(),
        TOPIC,
        payload,
        Pairs.empty(),
        null,
        Details.NONE,
        null);
  }
}
