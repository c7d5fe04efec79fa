package dev.sluice.internal.capture;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.Severity;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Holds each statement to the sampler's limit, and counts the calls that that has left out. */
public final class RepeatLimiter {
  private static final long REPORT_INTERVAL = SECONDS.toNanos(2);
  private static final int SLOTS = 1024;
  private static final int PROBES = 8;

  /** One call's statement. It keeps none of the call's values. */
  final class Statement implements BooleanSupplier {
    final String topic;
    final Severity severity;
    final String template;
    final @Nullable String exception;
    final Bindings bindings;
    private final long key;

    Statement(
        String topic,
        Severity severity,
        String template,
        @Nullable Throwable cause,
        Bindings bindings) {
      this.topic = topic;
      this.severity = severity;
      this.template = Text.clip(template, Limits.NAME_BYTES);
      this.exception = cause == null ? null : cause.getClass().getName();
      this.bindings = bindings;
      this.key = Sampler.keyOf(severity, topic, template, exception);
    }

    /** Counts the call, and returns whether it is within the limit. */
    @Override
    public boolean getAsBoolean() {
      boolean admitted = sampler.admits(key);
      if (!admitted) {
        leaveOut();
      }
      return admitted;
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
  private final AtomicReferenceArray<@Nullable Storm> storms =
      new AtomicReferenceArray<>(SLOTS + PROBES);

  /** What was left out of the statements that found no slot. */
  private final AtomicLong ofOthers = new AtomicLong();

  private long reportedAt = System.nanoTime();

  public RepeatLimiter(Sampler sampler, DeliveryGroup deliveries) {
    this.sampler = sampler;
    this.deliveries = deliveries;
  }

  /**
   * Tells what has been left out since the last time, unless that was just now. The statement is
   * null for the sum of those that found no slot.
   */
  synchronized void report(boolean ending, ObjLongConsumer<@Nullable Statement> log) {
    if (!ending && System.nanoTime() - reportedAt < REPORT_INTERVAL) {
      return;
    }
    reportedAt = System.nanoTime();
    for (int slot = 0; slot < storms.length(); slot++) {
      Storm storm = storms.get(slot);
      if (storm != null) {
        storms.set(slot, null);
        log.accept(storm.statement, storm.leftOut.getAndSet(Long.MIN_VALUE));
      }
    }
    long others = ofOthers.getAndSet(0);
    if (others > 0) {
      log.accept(null, others);
    }
  }
}
