package dev.sluice.internal.level;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.Severity;
import dev.sluice.internal.config.Checks;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;

/**
 * Thins out repeated messages. They are told apart by a hash into a fixed table, which bounds the
 * memory; the few that share a slot share an allowance. Lock-free.
 */
public final class Sampler {
  private static final int SLOTS = 16_384;

  /** How many of each message pass. */
  public record Rate(int firstEachSecond, int thenOneIn) {
    public Rate {
      Checks.within("sampling's firstEachSecond", firstEachSecond, 0, Integer.MAX_VALUE);
      Checks.within("sampling's thenOneIn", thenOneIn, 1, Integer.MAX_VALUE);
    }
  }

  private final Rate rate;
  private final LongSupplier nanoClock;

  /** Each holds a second's number in its upper half, and that second's count in its lower. */
  private final AtomicLongArray slots = new AtomicLongArray(SLOTS);

  public Sampler(Rate rate, LongSupplier nanoClock) {
    this.rate = rate;
    this.nanoClock = nanoClock;
  }

  public boolean admits(Severity severity, String topic, String template) {
    if (severity.isAtLeast(Severity.WARNING)) {
      return true;
    }
    int hash = 31 * (31 * template.hashCode() + topic.hashCode()) + severity.ordinal();
    int slot = (hash ^ (hash >>> 16)) & (SLOTS - 1);
    int second = (int) NANOSECONDS.toSeconds(nanoClock.getAsLong());
    long seen;
    long next;
    do {
      seen = slots.get(slot);
      next = (int) (seen >> 32) >= second ? seen + 1 : ((long) second << 32) + 1;
    } while (!slots.compareAndSet(slot, seen, next));
    int beyond = (int) next - rate.firstEachSecond();
    return beyond <= 0 || beyond % rate.thenOneIn() == 0;
  }
}
