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
  QUEUE_FULL(true),
  /** Dropped: it waited for room for as long as {@link Overflow#waitAtMost} allows. */
  WAIT_TIMED_OUT(true),
  /** Dropped: its subscriber cancelled while it waited for room. */
  CANCELLED(true),
  /** Dropped: the client was shut down before it got into the queue. */
  CLOSED(true),
  /** Failed: the destination refused it for good. */
  REJECTED(false),
  /** Failed: the destination stayed unavailable for longer than retries are allowed. */
  RETRIES_EXHAUSTED(false),
  /** Failed: the shutdown deadline passed first. If it was in flight, it may have been stored. */
  SHUTDOWN_TIMED_OUT(false),
  /**
   * Failed: Sluice itself could not process it, as when the heap is exhausted or a spool is
   * damaged.
   */
  INTERNAL_ERROR(false);

  private final boolean drop;

  LossCause(boolean drop) {
    this.drop = drop;
  }

  /** Whether such entries count as {@link LogStats#dropped}, not {@link LogStats#failed}. */
  public boolean isDrop() {
    return drop;
  }
}
