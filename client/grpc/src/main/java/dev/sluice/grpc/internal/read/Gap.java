package dev.sluice.grpc.internal.read;

import static com.google.common.collect.Comparators.max;
import static com.google.common.collect.Comparators.min;

import dev.sluice.grpc.internal.read.Receipt.Identity;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A range of receive times in which no stream may have been live, and the entries of it that were
 * emitted. It has no end until the next stream is well under way. One thread at a time.
 */
final class Gap {
  /**
   * One listing of a gap.
   *
   * @param bounded whether the gap had an end when it began
   */
  record Search(Gap gap, String filter, boolean bounded) {}

  /**
   * The service searches by timestamp, and the second in which a tail begins is not worth a day.
   */
  private static final Duration OPENING_RANGE = Duration.ofMinutes(10);

  final GapSchedule schedule = new GapSchedule();

  private final NavigableSet<Identity> emitted = new TreeSet<>(Identity.ORDER);
  private Instant from;
  private @Nullable Instant until;

  /** Whether it is only the moment before the tail's first stream. */
  private boolean opening;

  /** Up to here it no longer knows what was emitted, and so it searches no more. */
  private @Nullable Identity forgotten;

  /** The timestamp that the search under way has reached. */
  private Instant reached = Instant.MIN;

  private Instant newestListed = Instant.MIN;

  /** The earliest entry in the present stream's first response. */
  private @Nullable Instant liveSince;

  /** How many entries the present stream has sent. */
  private long streamed;

  Gap(Instant from, boolean opening) {
    this.from = from;
    this.opening = opening;
  }

  boolean isOpening() {
    return opening;
  }

  /** Returns null while it has no end. */
  @Nullable Instant until() {
    return until;
  }

  /** Takes in the time until yet another stream. */
  void prolong() {
    opening = false;
    liveSince = null;
    streamed = 0;
    schedule.streamEnded();
  }

  void beginNoLaterThan(Instant time) {
    from = min(from, time);
  }

  /** Notes a response that came while it had no end, and ends it if the stream is far enough. */
  void noteStreamed(List<Instant> received, Overlap overlap, Duration now) {
    if (liveSince == null) {
      liveSince = Collections.min(received);
      schedule.streamIsLive(now);
    }
    streamed += received.size();
    Instant newest = Collections.max(received);
    if (overlap.isEnough(streamed, Duration.between(liveSince, newest))) {
      until = newest.plusNanos(1);
    }
  }

  boolean covers(Instant received) {
    return !received.isBefore(from) && (until == null || received.isBefore(until));
  }

  boolean contains(Identity identity) {
    return emitted.contains(identity);
  }

  void remember(Identity identity) {
    emitted.add(identity);
  }

  int remembered() {
    return emitted.size();
  }

  /** Forgets in the order of a search, which so repeats nothing. Returns true the first time. */
  boolean forgetFirst() {
    Identity before = forgotten;
    Identity first = emitted.first();
    emitted.remove(first);
    forgotten = before == null ? first : max(before, first, Identity.ORDER);
    return before == null;
  }

  /** Returns a search, which goes on from where an unfinished one has stopped. */
  Search search(String filter) {
    String received = TimeBounds.and(filter, "receiveTimestamp>=", from);
    Instant stamped = max(from.minus(opening ? OPENING_RANGE : TimeBounds.DEFAULT_RANGE), reached);
    return new Search(
        this,
        TimeBounds.within(
            until == null ? received : TimeBounds.and(received, "receiveTimestamp<", until),
            forgotten == null ? stamped : max(stamped, forgotten.timestamp()),
            null),
        until != null);
  }

  /** Returns false if the entry may have been emitted and forgotten. */
  boolean noteListed(Receipt receipt) {
    reached = receipt.identity().timestamp();
    newestListed = max(newestListed, receipt.received());
    return forgotten == null || Identity.ORDER.compare(receipt.identity(), forgotten) > 0;
  }

  /** Ends a search, and leaves out of later ones what lists had long passed when it began. */
  GapSchedule.Verdict endSearch(Duration now) {
    Duration unsettled = GapSchedule.USUAL_LAG.plus(schedule.searchTime(now));
    if (newestListed.isAfter(from.plus(unsettled))) {
      from = newestListed.minus(unsettled);
    }
    reached = Instant.MIN;
    // Lists that show the present stream's first entries have got past the gap.
    return schedule.end(now, liveSince != null && !newestListed.isBefore(liveSince));
  }

  @Override
  public String toString() {
    return "received from " + from + (until == null ? " on" : " to " + until);
  }
}
