package dev.sluice.internal.level;

import dev.sluice.Severity;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.volume.Templates;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Thins out repeated statements, for {@code sampling} and for {@code limitRepeats}. Both count a
 * statement's calls for one second from the first. A fixed table bounds the memory, and a statement
 * that finds no room in it passes. Lock-free.
 */
public final class Sampler {
  private static final int SLOTS = 16_384;
  public static final int NO_LIMIT = Integer.MAX_VALUE;

  private static final int PROBES = 4;
  private static final int TICKS_A_SECOND = 16;
  private static final long TICK_NANOS = 1_000_000_000 / TICKS_A_SECOND;

  // From the top, a slot has a part of the hash, the tick at which its second began, and a count.
  private static final int COUNT_BITS = 24;
  private static final int TICK_BITS = 22;
  private static final int TAG_AT = COUNT_BITS + TICK_BITS;
  private static final long COUNT = (1L << COUNT_BITS) - 1;

  /** How many of each message pass. */
  public record Rate(int firstEachSecond, int thenOneIn) {
    public static final Rate ALL = new Rate(0, 1);

    public Rate {
      Checks.within("sampling's firstEachSecond", firstEachSecond, 0, Integer.MAX_VALUE);
      Checks.within("sampling's thenOneIn", thenOneIn, 1, Integer.MAX_VALUE);
    }
  }

  private final Rate rate;
  private final int limit;
  private final LongSupplier nanoClock;
  private final AtomicLongArray slots = new AtomicLongArray(SLOTS + PROBES);

  public Sampler(Rate rate, int limit, LongSupplier nanoClock) {
    this.rate = rate;
    this.limit = limit;
    this.nanoClock = nanoClock;
  }

  /** Counts a call for {@code sampling}, which goes by the exact template. */
  public boolean admits(Severity severity, String topic, String template) {
    if (rate.thenOneIn() == 1 || severity.isAtLeast(Severity.WARNING)) {
      return true;
    }
    long key = mixed(severity, topic, template.hashCode(), 1);
    int beyond = count(key, 1) - rate.firstEachSecond();
    return beyond <= 0 || beyond % rate.thenOneIn() == 0;
  }

  public static int requireLimit(String setting, long limit) {
    Checks.within(setting, limit, 1, 1_000_000);
    return (int) limit;
  }

  public boolean hasLimit() {
    return limit != NO_LIMIT;
  }

  /** Returns what stands for a statement under the limit. */
  public static long keyOf(
      Severity severity, String topic, String template, @Nullable String exception) {
    int type = exception == null ? 0 : exception.hashCode();
    return mixed(severity, topic, Templates.hashOf(template), type);
  }

  /** Counts a call, and returns whether it is within the limit. */
  public boolean admits(long key) {
    return count(key, 1) <= limit;
  }

  /** Whether the next call would be beyond the limit. */
  public boolean isAtLimit(long key) {
    return count(key, 0) >= limit;
  }

  private int count(long key, int calls) {
    long now = nanoClock.getAsLong() / TICK_NANOS;
    int first = (int) key & (SLOTS - 1);
    while (true) {
      int slot = slotOf(key, first, now);
      long seen = slot < 0 ? 0 : slots.get(slot);
      boolean running = isRunning(seen, now);
      if (running && seen >>> TAG_AT != key >>> TAG_AT) {
        continue; // Another statement has just taken it.
      }
      long ticks = now & ((1L << TICK_BITS) - 1);
      long before = running ? seen : key >>> TAG_AT << TAG_AT | ticks << COUNT_BITS;
      long next = (before & COUNT) == COUNT ? before : before + calls;
      if (slot < 0 || calls == 0 || slots.compareAndSet(slot, seen, next)) {
        return (int) (next & COUNT);
      }
    }
  }

  /** Returns the statement's own slot, or else a free one, or else -1. */
  private int slotOf(long key, int first, long now) {
    int free = -1;
    for (int slot = first; slot < first + PROBES; slot++) {
      long seen = slots.get(slot);
      if (!isRunning(seen, now)) {
        free = free < 0 ? slot : free;
      } else if (seen >>> TAG_AT == key >>> TAG_AT) {
        return slot;
      }
    }
    return free;
  }

  /**
   * Another thread may have read the clock later than this one. The ticks wrap after three days.
   */
  private static boolean isRunning(long slot, long now) {
    long age = (now - (slot >>> COUNT_BITS)) << (Long.SIZE - TICK_BITS) >> (Long.SIZE - TICK_BITS);
    return (slot & COUNT) != 0 && age < TICKS_A_SECOND && age > -60 * TICKS_A_SECOND;
  }

  private static long mixed(Severity severity, String topic, int template, int kind) {
    long hash = (long) (31 * (31 * topic.hashCode() + kind) + severity.ordinal()) << 32;
    return Hashes.mix(hash | Integer.toUnsignedLong(template));
  }
}
