package dev.sluice.internal.capture;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Entries about time and memory. */
public final class Measurements {
  private Measurements() {}

  /** Returns the milliseconds since a reading of {@code System.nanoTime}, to the microsecond. */
  public static double millisSince(long startNanos) {
    return NANOSECONDS.toMicros(System.nanoTime() - startNanos) / 1000.0;
  }

  public static <T extends @Nullable Object> T time(
      LoggerState source, String message, Supplier<T> block) {
    long start = System.nanoTime();
    T result;
    try {
      result = block.get();
    } catch (Throwable error) {
      Draft.start(source, Severity.WARNING)
          .field("durationMs", millisSince(start))
          .field("outcome", "error")
          .field("error", error)
          .log(message);
      throw error;
    }
    Draft.start(source, Severity.INFO)
        .field("durationMs", millisSince(start))
        .field("outcome", "completed")
        .log(message);
    return result;
  }

  public static void memory(EntryBuilder entry) {
    Runtime runtime = Runtime.getRuntime();
    long committed = runtime.totalMemory();
    entry
        .field("heapUsedBytes", committed - runtime.freeMemory())
        .field("heapCommittedBytes", committed)
        .field("heapMaxBytes", runtime.maxMemory())
        .log("memory");
  }
}
