package dev.sluice.emulator.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesRequest;
import com.google.logging.v2.TailLogEntriesResponse;
import com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo.Reason;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;

/** The open {@code TailLogEntries} calls. */
public final class Tails {
  private static final int MOST_PER_PARENT = 10;
  private static final Duration LIFETIME = Duration.ofHours(1);
  private static final Duration DEFAULT_WINDOW = Duration.ofSeconds(2);
  private static final Duration LONGEST_WINDOW = Duration.ofSeconds(60);

  private final List<Tail> open = new CopyOnWriteArrayList<>();
  private final Capacity backlog;
  private final Quota entries;
  private final ScheduledExecutorService timer;

  public Tails(Capacity backlog, Quota entries, ScheduledExecutorService timer) {
    this.backlog = backlog;
    this.entries = entries;
    this.timer = timer;
  }

  public void offer(LogEntry entry) {
    for (Tail tail : open) {
      if (!tail.selection().test(entry)) {
        continue;
      }
      if (entries.tryTake(Set.of(ServiceRules.parentOf(entry)))) {
        tail.add(entry);
      } else {
        tail.countSuppressed(Reason.RATE_LIMIT);
      }
    }
  }

  public int count() {
    return open.size();
  }

  public void end(Status status) {
    open.forEach(tail -> tail.end(status));
  }

  public void suppressNext(int count, Reason reason) {
    open.forEach(tail -> tail.suppressNext(count, reason));
  }

  /** Starts a tail, or throws the status that refuses it. */
  synchronized void open(TailLogEntriesRequest request, Responder<TailLogEntriesResponse> out) {
    Selection selection = Selection.of(request.getResourceNamesList(), request.getFilter());
    if (request.getResourceNamesCount() > 1
        && !request.getResourceNamesList().stream().allMatch(name -> name.contains("/views/"))) {
      throw Calls.invalid("resource_names of a tail must be one parent, or else only log views");
    }
    Tail tail = new Tail(selection, windowOf(request), backlog, out, timer);
    for (String parent : selection.parents()) {
      if (open.stream().filter(other -> other.selection().parents().contains(parent)).count()
          >= MOST_PER_PARENT) {
        throw Status.RESOURCE_EXHAUSTED
            .withDescription(
                Calls.quote(parent) + " has " + MOST_PER_PARENT + " open tails already")
            .asRuntimeException();
      }
    }
    Future<?> expiry =
        timer.schedule(
            () -> tail.end(Status.OUT_OF_RANGE.withDescription("A tail lasts at most one hour")),
            LIFETIME.toNanos(),
            NANOSECONDS);
    out.whenReady(tail::send);
    open.add(tail);
    out.whenEnded(
        () -> {
          open.remove(tail);
          expiry.cancel(false);
        });
  }

  private static Duration windowOf(TailLogEntriesRequest request) {
    if (!request.hasBufferWindow()) {
      return DEFAULT_WINDOW;
    }
    long seconds = request.getBufferWindow().getSeconds();
    int nanos = request.getBufferWindow().getNanos();
    if (seconds < 0 || nanos < 0 || LONGEST_WINDOW.minusNanos(nanos).toSeconds() < seconds) {
      throw Calls.invalid("buffer_window must be from 0 to 60 seconds");
    }
    return Duration.ofSeconds(seconds, nanos);
  }
}
