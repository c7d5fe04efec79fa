package dev.sluice.internal.pipeline;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Times and spans in nanoseconds, counted from the pipeline's start. */
public final class Nanos {
  /** About 73 years: later than any real time, yet safe to add to one. */
  public static final long NEVER = Long.MAX_VALUE / 4;

  private Nanos() {}

  /** Null, like anything too long to count, means without end. */
  public static long of(@Nullable Duration span) {
    return span == null || span.compareTo(Duration.ofNanos(NEVER)) > 0 ? NEVER : span.toNanos();
  }
}
