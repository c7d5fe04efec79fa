package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import io.grpc.Status;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** What the emulator has been told to do. */
public final class Script {
  private record Refusal(Predicate<LogEntry> filter, Status status) {}

  private final Replies writes = new Replies();
  private final Replies reads = new Replies();
  private final List<Refusal> refusals = new CopyOnWriteArrayList<>();
  private final List<Predicate<LogEntry>> exclusions = new CopyOnWriteArrayList<>();
  private final AtomicInteger emptyPages = new AtomicInteger();

  public Replies writes() {
    return writes;
  }

  public Replies reads() {
    return reads;
  }

  public void refuse(Predicate<LogEntry> filter, Status status) {
    refusals.add(new Refusal(filter, status));
  }

  public void exclude(Predicate<LogEntry> filter) {
    exclusions.add(filter);
  }

  public void setEmptyPages(int count) {
    emptyPages.set(count);
  }

  Status statusOf(LogEntry entry) {
    return refusals.stream()
        .filter(refusal -> refusal.filter().test(entry))
        .map(Refusal::status)
        .findFirst()
        .orElse(Status.OK);
  }

  boolean isExcluded(LogEntry entry) {
    return exclusions.stream().anyMatch(filter -> filter.test(entry));
  }

  boolean takeEmptyPage() {
    return emptyPages.getAndUpdate(left -> Math.max(0, left - 1)) > 0;
  }
}
