package dev.sluice.emulator.internal;

import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Nests entries as Logs Explorer does: under a request entry that has the same trace and resource,
 * is in another log, and is not later. Of several such requests the parent is the last to start,
 * and one that was still open wins over one that had ended.
 */
public final class RequestGroups {
  /** A request with its entries, or any other entry that has no parent. */
  public record Group<T>(T head, List<T> children) {}

  /** By timestamp, and then by insert id. */
  public static final Comparator<LogEntry> ORDER = History.QUERY_ORDER;

  private RequestGroups() {}

  /** Returns the groups, and the children of each, oldest first. */
  public static <T> List<Group<T>> of(Collection<T> items, Function<T, LogEntry> entryOf) {
    List<T> ordered = new ArrayList<>(items);
    ordered.sort(Comparator.comparing(entryOf, ORDER));

    Map<String, Trace<T>> traces = new HashMap<>();
    Deque<Request<T>> requests = new ArrayDeque<>();
    for (T item : ordered) {
      LogEntry entry = entryOf.apply(item);
      if (isRequest(entry)) {
        Request<T> request = new Request<>(entry, item);
        requests.add(request);
        traces.computeIfAbsent(entry.getTrace(), trace -> new Trace<>()).upcoming.add(request);
      }
    }

    List<Group<T>> groups = new ArrayList<>();
    for (T item : ordered) {
      LogEntry entry = entryOf.apply(item);
      if (isRequest(entry)) {
        requests.remove().placeIn(groups);
        continue;
      }
      Trace<T> trace = traces.get(entry.getTrace());
      Request<T> parent = trace == null ? null : trace.parentOf(entry);
      if (parent == null) {
        groups.add(new Group<>(item, List.of()));
      } else {
        parent.placeIn(groups);
        parent.group.children().add(item);
      }
    }
    return groups;
  }

  public static double latencyMillis(HttpRequest request) {
    return request.getLatency().getSeconds() * 1e3 + request.getLatency().getNanos() / 1e6;
  }

  static boolean isRequest(LogEntry entry) {
    return entry.hasHttpRequest() && !entry.getTrace().isEmpty();
  }

  /** It allows a millisecond for a start that was rounded down. */
  private static boolean wasOpenAt(LogEntry request, Instant time) {
    return Duration.between(EntryKey.timeOf(request), time).toMillis()
        <= latencyMillis(request.getHttpRequest()) + 1;
  }

  private static final class Request<T> {
    final LogEntry entry;
    final Group<T> group;
    private boolean placed;

    Request(LogEntry entry, T item) {
      this.entry = entry;
      this.group = new Group<>(item, new ArrayList<>());
    }

    /** A group stands where its first member does, which on equal timestamps may be a child. */
    void placeIn(List<Group<T>> groups) {
      if (!placed) {
        placed = true;
        groups.add(group);
      }
    }
  }

  /**
   * The requests of one trace. It is asked in order of time, so a request that has ended is never
   * looked at again, and a load test that repeats one trace does not take quadratic time.
   */
  private static final class Trace<T> {
    final Deque<Request<T>> upcoming = new ArrayDeque<>(1);
    private final List<Source<T>> sources = new ArrayList<>(1);

    @Nullable Request<T> parentOf(LogEntry entry) {
      Instant time = EntryKey.timeOf(entry);
      while (!upcoming.isEmpty() && !EntryKey.timeOf(upcoming.element().entry).isAfter(time)) {
        start(upcoming.remove());
      }
      Comparator<Request<T>> preference =
          Comparator.comparing((Request<T> request) -> wasOpenAt(request.entry, time))
              .thenComparing(request -> request.entry, ORDER);
      Request<T> parent = null;
      for (Source<T> source : sources) {
        if (!source.hasLogOf(entry) && source.hasResourceOf(entry)) {
          Request<T> candidate = source.candidateAt(time);
          if (parent == null || preference.compare(candidate, parent) > 0) {
            parent = candidate;
          }
        }
      }
      return parent;
    }

    private void start(Request<T> request) {
      for (Source<T> source : sources) {
        if (source.hasLogOf(request.entry) && source.hasResourceOf(request.entry)) {
          source.start(request);
          return;
        }
      }
      sources.add(new Source<>(request));
    }
  }

  /** The started requests of a trace that share a log and a resource. */
  private static final class Source<T> {
    private final Deque<Request<T>> open = new ArrayDeque<>(1);
    private Request<T> latest;

    Source(Request<T> first) {
      latest = first;
      open.push(first);
    }

    void start(Request<T> request) {
      latest = request;
      open.push(request);
    }

    boolean hasLogOf(LogEntry entry) {
      return latest.entry.getLogName().equals(entry.getLogName());
    }

    boolean hasResourceOf(LogEntry entry) {
      return latest.entry.getResource().equals(entry.getResource());
    }

    Request<T> candidateAt(Instant time) {
      while (!open.isEmpty() && !wasOpenAt(open.element().entry, time)) {
        open.pop();
      }
      return open.isEmpty() ? latest : open.element();
    }
  }
}
