package dev.sluice.internal.transport;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.StoredSize;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries batches to one destination. Only the writer thread calls it, and nothing here blocks. */
public interface Transport {
  /** Starts one attempt. The same batch may be passed again later. */
  Attempt send(List<Entry> batch);

  /** Whether an attempt can start now. If not, the transport wakes the writer when one can. */
  default boolean isReady() {
    return true;
  }

  /** Whether a batch must be settled before the next is sent. */
  default boolean isSequential() {
    return false;
  }

  /**
   * Returns the nanoseconds within which an attempt ends, not counting those when it is not ready.
   */
  default long timeout() {
    return Nanos.NEVER;
  }

  /**
   * Makes later attempts on a new connection, and lets those in flight go on.
   *
   * @return false if there is no connection to replace
   */
  default boolean reconnect() {
    return false;
  }

  /** Returns what the service adds to each entry, once that is known, and then the same object. */
  default @Nullable StoredSize storedSize() {
    return null;
  }

  /** Returns null unless the user has asked for a spool. */
  default @Nullable SpoolCodec spoolCodec() {
    return null;
  }

  /** Abandons attempts in flight and stops the transport's threads, waiting briefly for them. */
  void close();
}
