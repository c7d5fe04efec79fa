package dev.sluice.internal.capture;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.Severity;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.OptionalParts;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.redact.Redactor;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Holds each statement to the sampler's limit, and logs how many calls that has left out. */
public final class RepeatLimiter {
  private static final long REPORT_INTERVAL = SECONDS.toNanos(2);
  private static final int SLOTS = 1024;
  private static final int PROBES = 8;

  /** One call's statement. It keeps none of the call's values. */
  final class Statement {
    private final String topic;
    private final Severity severity;
    private final @Nullable String quote;
    private final @Nullable String exception;
    private final @Nullable Redactor redactor;
    private final long key;

    /** The call's own log, if it names one, may have other readers than the notice's. */
    Statement(
        String topic,
        Severity severity,
        String template,
        @Nullable Throwable cause,
        boolean hasOwnLog,
        @Nullable Redactor redactor) {
      this.topic = topic;
      this.severity = severity;
      this.quote = mayQuote && !hasOwnLog ? Text.clip(template, Limits.NAME_BYTES) : null;
      this.exception = cause == null ? null : cause.getClass().getName();
      this.redactor = redactor;
      this.key = Sampler.keyOf(severity, topic, template, exception);
    }

    /** Counts the call, and returns whether it is within the limit. */
    boolean admit() {
      boolean admitted = sampler.admits(key);
      if (!admitted) {
        leaveOut();
      }
      return admitted;
    }

    /**
     * Returns what admits a buffered entry when it comes to be sent. Many are sent at once, so one
     * that was within the limit among the buffered ones of its own second always passes.
     */
    BooleanSupplier admitLater() {
      return sampler.admits(~key) ? this::admitAnyway : this::admit;
    }

    private boolean admitAnyway() {
      sampler.admits(key);
      return true;
    }

    /** Whether a call would be left out now. */
    boolean isAtLimit() {
      return sampler.isAtLimit(key);
    }

    /** Lock-free. */
    void leaveOut() {
      deliveries.countSampledOut();
      int first = (int) key & (SLOTS - 1);
      for (int slot = first; slot < first + PROBES; ) {
        Storm storm = storms.get(slot);
        if (storm != null && storm.statement.key != key) {
          slot++;
        } else if (storm == null
            ? storms.compareAndSet(slot, null, new Storm(this, new AtomicLong(1)))
            : storm.leftOut.incrementAndGet() > 0) {
          return;
        }
      }
      ofOthers.incrementAndGet();
    }
  }

  /** The count turns negative when it is reported, which is after the storm has left its slot. */
  private record Storm(Statement statement, AtomicLong leftOut) {}

  private final Sampler sampler;
  private final DeliveryGroup deliveries;
  private final boolean mayQuote;
  private final AtomicReferenceArray<@Nullable Storm> storms =
      new AtomicReferenceArray<>(SLOTS + PROBES);

  /** What was left out of the statements that found no slot. */
  private final AtomicLong ofOthers = new AtomicLong();

  private long reportedAt = System.nanoTime();

  /** A notice must not quote what an enhancer or a destination's filter might have kept back. */
  public RepeatLimiter(Sampler sampler, DeliveryGroup deliveries, boolean mayQuote) {
    this.sampler = sampler;
    this.deliveries = deliveries;
    this.mayQuote = mayQuote;
  }

  /** Logs what has been left out since the last time, unless that was just now. */
  synchronized void report(boolean ending) {
    if (!ending && System.nanoTime() - reportedAt < REPORT_INTERVAL) {
      return;
    }
    reportedAt = System.nanoTime();
    for (int slot = 0; slot < storms.length(); slot++) {
      Storm storm = storms.get(slot);
      if (storm != null) {
        storms.set(slot, null);
        logNotice(storm.statement, storm.leftOut.getAndSet(Long.MIN_VALUE));
      }
    }
    long others = ofOthers.getAndSet(0);
    if (others > 0) {
      logNotice(others, "other statements", Pairs.empty(), null);
    }
  }

  private void logNotice(Statement of, long leftOut) {
    Pairs<Object> fields = Pairs.empty().with("logger", of.topic);
    fields = of.quote == null ? fields : fields.with("statement", of.quote);
    fields = of.exception == null ? fields : fields.with("exception", of.exception);
    logNotice(leftOut, "a statement of " + of.topic + " at " + of.severity, fields, of.redactor);
  }

  /** It runs none of the application's code, since this is the writer's thread. */
  private void logNotice(
      long leftOut, String of, Pairs<Object> fields, @Nullable Redactor redactor) {
    Instant now = Instant.now();
    deliveries.offer(
        new Entry(
            deliveries.nextSequence(),
            Severity.WARNING,
            now.getEpochSecond(),
            now.getNano(),
            "sluice",
            "Left out " + leftOut + " repeats of " + of,
            fields.with("leftOut", leftOut).freeze(),
            Pairs.empty(),
            null,
            OptionalParts.NONE,
            redactor,
            null));
  }
}
