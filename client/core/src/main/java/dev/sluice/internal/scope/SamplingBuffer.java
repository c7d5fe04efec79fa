package dev.sluice.internal.scope;

import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.level.TraceShare;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One unit of work's ordinary entries, kept until it is known whether the work is in the sample. It
 * never forgets an entry to make room: work that is too large or takes too long is sent.
 */
public final class SamplingBuffer extends EntryBuffer {
  private static final int MOST_ENTRIES = 1000;
  private static final long UNLISTED = -1;

  /** The buffers of one client that have entries and no decision. Lock-free. */
  public static final class Undecided {
    private final ConcurrentMap<Long, SamplingBuffer> buffers = new ConcurrentSkipListMap<>();

    /** Sends those whose work has taken too long or, if the client is ending, all of them. */
    public void sendOverdue(boolean ending) {
      long now = System.nanoTime();
      for (SamplingBuffer buffer : buffers.values()) {
        if (ending || now - buffer.startNanos >= buffer.mostNanos) {
          buffer.decide(true);
        }
      }
    }
  }

  private final TraceShare share;
  private final Undecided undecided;
  private final long startNanos = System.nanoTime();
  private final long mostNanos;

  /** Its key among the undecided, which is the sequence of its first entry. */
  private final AtomicLong key = new AtomicLong(UNLISTED);

  public SamplingBuffer(
      DeliveryGroup deliveries,
      long queueBytes,
      TraceShare share,
      long mostNanos,
      Undecided undecided) {
    super(deliveries, queueBytes, Severity.TRACE, MOST_ENTRIES);
    this.share = share;
    this.mostNanos = mostNanos;
    this.undecided = undecided;
  }

  /** It takes late entries too, to count them, since work is left out whole. */
  @Override
  boolean takes(Severity severity, DeliveryGroup ofCaller) {
    return !severity.isAtLeast(Severity.WARNING)
        && ofCaller == deliveries
        && decision.get() != Decision.SEND;
  }

  /** Sends everything from now on if the trace alone puts the work in the sample. */
  void consider(@Nullable TraceContext trace) {
    if (decision.get() == Decision.OPEN && (trace == null || isChosen(trace))) {
      decide(true);
    }
  }

  /**
   * Decides, at the work's end, and returns the share of such work that is kept; or zero if this is
   * left out.
   */
  double finish(@Nullable TraceContext trace, boolean wentWrong) {
    boolean surely =
        wentWrong
            || trace == null
            || trace.sampled()
            || System.nanoTime() - startNanos >= mostNanos;
    boolean byChance = !surely && trace != null && share.includes(trace);
    decide(surely || byChance);
    return byChance ? share.share() : decision.get() == Decision.SEND ? 1 : 0;
  }

  @Override
  void add(Entry entry, @Nullable BooleanSupplier limit) {
    if (key.compareAndSet(UNLISTED, entry.sequence())) {
      undecided.buffers.put(entry.sequence(), this);
    }
    super.add(entry, limit);
    unlistIfDecided();
  }

  /** Work that goes wrong after its end is written from then on. */
  @Override
  void decide(boolean send) {
    if (send) {
      decision.set(Decision.SEND);
    }
    super.decide(send);
    unlistIfDecided();
  }

  @Override
  boolean makeRoom() {
    decide(true);
    return true;
  }

  @Override
  void onForgotten() {
    deliveries.countSampledOut();
  }

  private boolean isChosen(TraceContext trace) {
    return trace.sampled() || share.includes(trace);
  }

  private void unlistIfDecided() {
    if (decision.get() != Decision.OPEN && key.get() != UNLISTED) {
      undecided.buffers.remove(key.get());
    }
  }
}
