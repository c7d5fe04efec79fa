package dev.sluice.grpc.internal.read;

import static com.google.common.collect.Comparators.min;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Says when a gap is searched, and when that is over. A stored entry can be listed only after a
 * while, so one search is never enough. Times are readings of a monotonic clock.
 */
final class GapSchedule {
  enum Verdict {
    PENDING,
    FILLED,
    UNSURE
  }

  /** An entry is taken to be listed this long after it was stored, or after a later one is. */
  static final Duration USUAL_LAG = Duration.ofMinutes(1);

  static final Duration LONGEST_LAG = Duration.ofMinutes(5);

  private static final Duration FIRST_PAUSE = Duration.ofSeconds(15);
  private static final Duration LATER_PAUSE = USUAL_LAG.minus(FIRST_PAUSE);

  /** The list quota is shared, so a search of many pages is not repeated soon. */
  private static final Duration REST_PER_FULL_PAGE = Duration.ofSeconds(10);

  /** How long live entries wait for the first search, so that a quick one keeps the order. */
  private static final Duration LONGEST_HOLD = Duration.ofSeconds(2);

  private record Finished(Duration began, Duration ended, Duration rest, boolean foundNew) {}

  /** When the first search is due. Null while no stream is open. */
  private @Nullable Duration first;

  /** When the stream sent its first entries. Nothing else proves that it is live. */
  private @Nullable Duration live;

  private @Nullable Finished last;

  // Of the search under way.
  private @Nullable Duration began;
  private long listed;
  private boolean foundNew;

  void streamOpened(Duration firstSearch) {
    first = firstSearch;
  }

  void streamIsLive(Duration now) {
    live = now;
  }

  void streamEnded() {
    first = null;
    live = null;
  }

  boolean holdsLiveEntries(Duration now) {
    return first != null
        && !hasPassed(first.plus(LONGEST_HOLD), now)
        && (last == null || !hasPassed(first, last.began()));
  }

  boolean isDue(Duration now) {
    if (first == null || !hasPassed(first, now)) {
      return false;
    }
    if (last == null || began != null) {
      return true;
    }
    Duration age = last.began().minus(first);
    Duration idle = now.minus(last.ended());
    if (!hasPassed(last.rest(), idle)) {
      return false;
    }
    if (age.isNegative() || (live != null && !hasPassed(live, last.ended()))) {
      return true; // The stream may have gone live only after that search.
    }
    boolean waitsForStream = live == null && !last.foundNew() && hasPassed(LONGEST_LAG, age);
    return !waitsForStream
        && hasPassed(hasPassed(FIRST_PAUSE, age) ? LATER_PAUSE : FIRST_PAUSE, idle);
  }

  /** Does nothing if an unfinished search goes on. */
  void begin(Duration now) {
    if (began == null) {
      began = now;
      listed = 0;
      foundNew = false;
    }
  }

  void count(boolean isNew) {
    listed++;
    foundNew |= isNew;
  }

  Duration searchTime(Duration now) {
    return now.minus(requireNonNull(began));
  }

  Verdict end(Duration now, boolean listsHaveCaughtUp) {
    Duration start = requireNonNull(began);
    Duration rest = min(REST_PER_FULL_PAGE.multipliedBy(listed / Query.LARGEST_PAGE), USUAL_LAG);
    last = new Finished(start, now, rest, foundNew);
    began = null;
    if (first == null || live == null || !hasPassed(live, start)) {
      return Verdict.PENDING;
    }
    if (listsHaveCaughtUp && !foundNew && hasPassed(first.plus(USUAL_LAG), start)) {
      return Verdict.FILLED;
    }
    return hasPassed(live.plus(LONGEST_LAG), start) ? Verdict.UNSURE : Verdict.PENDING;
  }

  private static boolean hasPassed(Duration mark, Duration time) {
    return time.compareTo(mark) >= 0;
  }
}
