package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.transport.Worker;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;

/** Appends have a thread to themselves, since their delay is what a kill can cost. */
public record SpoolThreads(Executor writing, Executor reading, Executor syncing) {
  public static SpoolThreads named(String name) {
    return new SpoolThreads(
        new Worker("sluice-spool-write-" + name, 1),
        new Worker("sluice-spool-read-" + name, 1),
        new Worker("sluice-spool-sync-" + name, 1));
  }

  /** One that hangs keeps its tasks, so that it still frees the lock if the disk comes back. */
  void close(boolean hung) {
    for (Executor thread : List.of(writing, reading, syncing)) {
      if (thread instanceof Worker worker && hung) {
        worker.shutdown();
      } else if (thread instanceof Worker worker) {
        worker.finish(Duration.ofMillis(100));
      }
    }
  }
}
