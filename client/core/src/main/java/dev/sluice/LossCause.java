package dev.sluice;

/**
 * Why an entry did not arrive. A <em>dropped</em> entry never got into the queue; a <em>failed</em>
 * one did, and was not acknowledged.
 */
public enum LossCause {
  /**
   * Dropped: there was no room, and the call could not or was not allowed to wait. Or it was among
   * the oldest in a full spool.
   */
  QUEUE_FULL,
  /** Dropped: it waited for room for as long as {@link Overflow#waitAtMost} allows. */
  WAIT_TIMED_OUT,
  /** Dropped: its subscriber cancelled while it waited for room. */
  CANCELLED,
  /** Dropped: the client was shut down before it got into the queue. */
  CLOSED,
  /** Failed: the destination refused it for good. */
  REJECTED,
  /** Failed: the destination stayed unavailable for longer than retries are allowed. */
  RETRIES_EXHAUSTED,
  /** Failed: the shutdown deadline passed first. If it was in flight, it may have been stored. */
  SHUTDOWN_TIMED_OUT,
  /**
   * Failed: Sluice itself could not process it, as when the heap is exhausted or a spool is
   * damaged.
   */
  INTERNAL_ERROR;

  /** Whether such entries count as {@link LogStats#dropped}, not {@link LogStats#failed}. */
  public boolean isDrop() {
    return this == QUEUE_FULL || this == WAIT_TIMED_OUT || this == CANCELLED || this == CLOSED;
  }
}
