package dev.sluice.internal.transport;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How one attempt to send a batch ended. */
public sealed interface Outcome {
  Outcome STORED = new Stored(Map.of());

  /** A cause, in words for the operator, with the exception behind it. */
  record Problem(String description, @Nullable Throwable cause) {}

  /** The batch was stored, except for the entries at these positions, which never will be. */
  record Stored(Map<Integer, Problem> except) implements Outcome {}

  /** Nothing was stored, and trying again would not help. */
  record Rejected(Problem problem) implements Outcome {}

  /**
   * Another attempt may succeed.
   *
   * @param throttled whether the cause is a quota, which quick retries would only use up
   * @param leastWait the nanoseconds for which the destination asks to be left alone
   */
  record Unavailable(Problem problem, boolean throttled, long leastWait) implements Outcome {
    public Unavailable(Problem problem, boolean throttled) {
      this(problem, throttled, 0);
    }
  }

  /** Nothing was stored, but each half of the batch may be. */
  record TooLarge(Problem problem) implements Outcome {}

  /**
   * Nothing was stored, and nothing will be until an operator acts, as by granting a role. Only a
   * transport with a spool tells this from {@link Rejected}.
   */
  record Denied(Problem problem) implements Outcome {}
}
