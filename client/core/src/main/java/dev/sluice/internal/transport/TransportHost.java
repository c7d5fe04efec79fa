package dev.sluice.internal.transport;

import java.util.concurrent.Executor;

/** What a delivery lends to its transport. */
public interface TransportHost {
  ClientIdentity client();

  /** Returns the writer thread as an executor. It discards tasks once the client has stopped. */
  Executor writer();

  /**
   * Whether putting off a batch would soon cost entries: the queue is half full, or half of a
   * shutdown's time has gone. Any thread may call it.
   */
  boolean isInHurry();

  /**
   * Tells the operator something, outside the delivery. Any thread may call it; it never blocks.
   */
  void report(String message);
}
