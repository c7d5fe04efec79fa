package dev.sluice.internal.transport;

import java.io.IOException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Blocking work on another thread. The work leaves its results in fields that the writer reads once
 * the task is done, so that handing them over needs no memory.
 */
public class Task {
  /** What the other thread does. */
  public interface Work {
    void run() throws IOException;
  }

  private volatile boolean done;
  private volatile @Nullable Throwable failure;

  /** If this throws, the work will not run. */
  public final void start(Executor thread, Runnable wakeWriter, Work work) {
    thread.execute(
        () -> {
          try {
            work.run();
          } catch (Throwable fault) {
            failure = fault;
          }
          done = true;
          wakeWriter.run();
        });
  }

  public final boolean isDone() {
    return done;
  }

  public final @Nullable Throwable failure() {
    return failure;
  }
}
