package dev.sluice.grpc.internal.read;

import static com.google.common.collect.Comparators.max;

import com.google.logging.v2.LogEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one tail has emitted, and the gaps that it has yet to fill. The stream and the searches call
 * it from different threads.
 */
final class TailProgress {
  /** More than the service streams within the longest window and the most disorder. */
  static final int MOST_REMEMBERED = 100_000;

  private static final int MOST_GAPS = 16;

  private static final Duration FIRST_SEARCH = Duration.ofSeconds(1);

  private final Duration window;
  private final Supplier<Duration> clock;
  private final Consumer<String> reports;
  private final RecentEntries recent;

  /** Oldest first, and apart from each other. Only the last can be without an end. */
  private final Deque<Gap> gaps = new ArrayDeque<>();

  private final Overlap overlap = new Overlap();

  TailProgress(Instant start, Duration window, Supplier<Duration> clock, Consumer<String> reports) {
    this.window = window;
    this.clock = clock;
    this.reports = reports;
    this.recent = new RecentEntries(start, MOST_REMEMBERED);
    gaps.add(new Gap(start, true));
  }

  /** A busy stream has responded by the first search, which then has an end. */
  synchronized void streamOpened() {
    gaps.getLast().schedule.streamOpened(clock.get().plus(window).plus(FIRST_SEARCH));
  }

  synchronized void streamEnded() {
    Gap endless = endlessGap();
    if (endless != null) {
      endless.prolong();
      return;
    }
    List<Receipt> receipts = recent.newestFirst();
    Gap gap = new Gap(startOfGap(receipts), false);
    receipts.stream()
        .filter(receipt -> gap.covers(receipt.received()))
        .forEach(receipt -> gap.remember(receipt.identity()));
    gaps.add(gap);
    if (gaps.size() > MOST_GAPS) {
      abandon(gaps.getFirst(), "Its stream broke more often than it could search.");
    }
  }

  /** Notes how far the stream has got, before any of these entries is added. */
  synchronized void noteResponse(List<LogEntry> entries) {
    List<Instant> times = entries.stream().map(entry -> Receipt.of(entry).received()).toList();
    if (times.isEmpty()) {
      return;
    }
    Instant reached = overlap.newestStreamed();
    if (reached != null) {
      recent.forgetBefore(reached.minus(window).minus(Overlap.MOST_DISORDER));
    }
    overlap.noteStreamed(times);
    Gap endless = endlessGap();
    if (endless != null) {
      if (reached == null) {
        endless.beginNoLaterThan(Collections.min(times)); // This machine's clock may be ahead.
      }
      endless.noteStreamed(times, overlap, clock.get());
    }
  }

  synchronized boolean holdsLiveEntries() {
    return !gaps.isEmpty() && gaps.getLast().schedule.holdsLiveEntries(clock.get());
  }

  /** Returns whether the entry is new. */
  synchronized boolean addStreamed(LogEntry entry) {
    return add(Receipt.of(entry));
  }

  /** Returns null if none is due. */
  synchronized Gap.@Nullable Search beginSearch(String filter) {
    Duration now = clock.get();
    for (Gap gap : gaps) {
      if (gap.schedule.isDue(now)) {
        gap.schedule.begin(now);
        return gap.search(filter);
      }
    }
    return null;
  }

  /** A search without an end would run after a busy stream for ever, so it stops at the gap's. */
  synchronized boolean isCurrent(Gap.Search search) {
    return gaps.contains(search.gap()) && (search.bounded() || search.gap().until() == null);
  }

  /** Returns whether the entry is new. */
  synchronized boolean addListed(Gap.Search search, LogEntry entry) {
    Receipt receipt = Receipt.of(entry);
    boolean isNew = search.gap().noteListed(receipt) && add(receipt);
    search.gap().schedule.count(isNew);
    return isNew;
  }

  synchronized void endSearch(Gap.Search search) {
    if (!isCurrent(search)) {
      return;
    }
    Gap gap = search.gap();
    switch (gap.endSearch(clock.get())) {
      case FILLED -> gaps.remove(gap);
      case UNSURE ->
          abandon(
              gap,
              "Searches had not caught up with its stream after %d minutes."
                  .formatted(GapSchedule.LONGEST_LAG.toMinutes()));
      case PENDING -> {}
    }
  }

  /**
   * The moment before the first stream is too short to end a tail for. Returns false for others.
   */
  synchronized boolean abandonIfOpening(Gap.Search search, Throwable failure) {
    if (search.gap().isOpening()) {
      abandon(search.gap(), String.valueOf(failure.getMessage()));
    }
    return search.gap().isOpening();
  }

  private boolean add(Receipt receipt) {
    boolean isNew = recent.add(receipt);
    int remembered = 0;
    for (Gap gap : gaps) {
      isNew &= !gap.contains(receipt.identity());
      if (gap.covers(receipt.received())) {
        gap.remember(receipt.identity());
      }
      remembered += gap.remembered();
    }
    for (; remembered > MOST_REMEMBERED; remembered--) {
      Gap largest = Collections.max(gaps, Comparator.comparingInt(Gap::remembered));
      if (largest.forgetFirst()) {
        reports.accept(
            "A tail may lack or repeat entries that were %s. They are more than the %d that it can remember."
                .formatted(largest, MOST_REMEMBERED));
      }
    }
    return isNew;
  }

  private Instant startOfGap(List<Receipt> newestFirst) {
    Instant start = max(recent.since(), overlap.startOfGap(newestFirst));
    Instant endBefore = gaps.isEmpty() ? null : gaps.getLast().until();
    return endBefore == null ? start : max(start, endBefore);
  }

  private @Nullable Gap endlessGap() {
    return gaps.isEmpty() || gaps.getLast().until() != null ? null : gaps.getLast();
  }

  private void abandon(Gap gap, String why) {
    gaps.remove(gap);
    reports.accept("A tail may lack entries that were %s. %s".formatted(gap, why));
  }
}
