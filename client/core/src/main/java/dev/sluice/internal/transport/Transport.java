package dev.sluice.internal.transport;

import dev.sluice.internal.entry.Entry;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Carries batches to one destination. Only the writer thread calls it. */
public interface Transport {
  /**
   * Makes one attempt, without blocking. The future must complete within a deadline of the
   * transport's own, on any thread. The same batch may be passed again later.
   */
  CompletableFuture<Outcome> send(List<Entry> batch);

  /** Whether a batch must be settled before the next is sent. Such a one needs no deadline. */
  default boolean isSequential() {
    return false;
  }

  /**
   * Makes later attempts on a new connection, and lets those in flight go on.
   *
   * @return false if there is no connection to replace
   */
  default boolean reconnect() {
    return false;
  }

  /** Abandons calls in flight and stops the transport's threads, waiting briefly for them. */
  void close();
}
