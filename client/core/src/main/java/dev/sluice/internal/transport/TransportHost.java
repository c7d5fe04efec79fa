package dev.sluice.internal.transport;

import dev.sluice.internal.config.Environment;
import java.util.concurrent.Executor;

/** What a client lends to its transport. */
public interface TransportHost {
  /** Returns the id of the log for entries that name none. */
  String logId();

  Environment environment();

  /** Returns the writer thread as an executor. It discards tasks once the client has stopped. */
  Executor writer();

  /**
   * Tells the operator something, outside the pipeline. Any thread may call it; it never blocks.
   */
  void report(String message);
}
