package dev.sluice.grpc.internal.read;

import static com.google.common.collect.Comparators.max;
import static com.google.common.collect.Comparators.min;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says how far a gap reaches into the streams on both sides, since streamed entries can overtake
 * each other. That is as far as they were seen to, and further while it costs few entries to list.
 */
final class Overlap {
  /** Beyond the window in which the service sorts entries. */
  static final Duration MOST_DISORDER = Duration.ofSeconds(30);

  private static final Duration MARGIN = Duration.ofSeconds(1);

  /** Twice this leaves room in a page. */
  private static final int FEW_ENTRIES = 400;

  private @Nullable Instant newestStreamed;
  private Duration disorderSeen = Duration.ZERO;

  @Nullable Instant newestStreamed() {
    return newestStreamed;
  }

  /** Takes the receive times of one response. */
  void noteStreamed(List<Instant> received) {
    Instant newest = Collections.max(received);
    if (newestStreamed != null) {
      Duration disorder = Duration.between(Collections.min(received), newestStreamed);
      disorderSeen = min(max(disorderSeen, disorder), MOST_DISORDER);
      newest = max(newest, newestStreamed);
    }
    newestStreamed = newest;
  }

  /** Returns where to search from once a stream has ended, given what was emitted lately. */
  Instant startOfGap(List<Receipt> newestFirst) {
    return newestStreamed == null || newestFirst.size() <= FEW_ENTRIES
        ? Instant.MIN
        : min(
            newestStreamed.minus(disorderSeen).minus(MARGIN),
            newestFirst.get(FEW_ENTRIES).received());
  }

  /** Returns whether a new stream has got so far that it misses nothing from there on. */
  boolean isEnough(long streamed, Duration span) {
    return span.compareTo(streamed < FEW_ENTRIES ? MOST_DISORDER : disorderSeen) >= 0;
  }
}
