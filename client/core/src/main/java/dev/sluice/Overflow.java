package dev.sluice;

import dev.sluice.internal.config.Checks;
import java.time.Duration;
import java.time.temporal.ChronoUnit;

/**
 * What {@link EntryBuilder#write} and {@link EntryBuilder#deliver} do when the queue is full. To
 * wait means that the {@code Mono} completes later; no thread is held. {@link EntryBuilder#log}
 * cannot wait, and always drops.
 */
public final class Overflow {
  private static final Overflow DROP = new Overflow(Duration.ZERO);
  private static final Overflow WAIT_FOR_ROOM = new Overflow(ChronoUnit.FOREVER.getDuration());

  private final Duration maxWait;

  private Overflow(Duration maxWait) {
    this.maxWait = maxWait;
  }

  /** Drops the entry at once. */
  public static Overflow drop() {
    return DROP;
  }

  /**
   * Waits for room, then drops. Once a wait has timed out, later calls do not wait until the
   * destination answers again, so that an outage does not slow every request.
   */
  public static Overflow waitAtMost(Duration maxWait) {
    return new Overflow(Checks.positive("waitAtMost", maxWait));
  }

  /**
   * Waits for as long as it takes, which slows a job to the destination's pace and loses nothing.
   * Waiting entries are bounded too, so limit the job's concurrency, as {@code concatMap} and
   * {@code flatMap} do.
   */
  public static Overflow waitForRoom() {
    return WAIT_FOR_ROOM;
  }

  Duration maxWait() {
    return maxWait;
  }

  @Override
  public String toString() {
    if (this == WAIT_FOR_ROOM) {
      return "waitForRoom()";
    }
    return maxWait.isZero() ? "drop()" : "waitAtMost(" + maxWait + ")";
  }
}
