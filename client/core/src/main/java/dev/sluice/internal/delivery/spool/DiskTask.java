package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.delivery.queue.Wakeup;
import java.io.IOException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Blocking work for another thread. It leaves its results in its own fields, which the writer reads
 * once it is done, so that handing them over needs no memory.
 */
abstract class DiskTask {
  private volatile boolean done;
  private @Nullable Throwable failure;

  abstract void work() throws IOException;

  /** If this throws, the task will not run. */
  final void start(Executor thread, Wakeup writer) {
    thread.execute(
        () -> {
          try {
            work();
          } catch (Throwable fault) {
            failure = fault;
          }
          done = true;
          writer.wake();
        });
  }

  final boolean isDone() {
    return done;
  }

  final @Nullable Throwable failure() {
    return failure;
  }
}
