package dev.sluice.internal.transport;

import org.jspecify.annotations.Nullable;

/**
 * One try at sending a batch. Its transport wakes the writer when it ends, and the writer asks. A
 * callback could be lost for want of memory; a question can be asked again.
 */
public interface Attempt {
  /** Returns how it ended, or null if it has not. Throws what the transport met unexpectedly. */
  @Nullable Outcome poll() throws Throwable;

  /** Gives up on an attempt that is overdue. */
  default void cancel() {}
}
