package dev.sluice;

/**
 * A client's counts at one moment: {@code offered = delivered + dropped + failed + pending}. Calls
 * below the level are not in them.
 */
public interface LogStats {
  /** Returns how many entries were logged, or {@linkplain #recovered recovered} from a spool. */
  long offered();

  /** Returns how many entries the destination has acknowledged. */
  long delivered();

  /** Returns how many entries never got into the queue, or had to leave a full spool. */
  long dropped();

  /** Returns how many entries got into the queue and were given up. */
  long failed();

  /**
   * Returns how many entries are waiting for room, queued, in flight, due for a retry or in a
   * spool.
   */
  long pending();

  /** Returns how many of the pending entries are on disk, and so would outlive the process. */
  default long spooled() {
    return 0;
  }

  /** Returns how many entries were found in a spool that an earlier run left. */
  default long recovered() {
    return 0;
  }

  /** Returns the estimated heap that the pending entries hold. */
  long pendingBytes();

  /** Returns how many entries were dropped or failed for this cause. */
  long lost(LossCause cause);

  /** Returns how many entries of this severity were dropped or failed. */
  long lost(Severity severity);

  /** Returns how many times a batch was sent again. */
  long retries();

  /** Returns how many calls the client's sampling left out. They do not count as offered. */
  long sampledOut();
}
