package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Nests each entry under the request, call, message or job that it was logged in. Of the parents
 * that Logs Explorer would allow, {@link TraceSpans} picks one, or none if it would have to guess.
 */
public final class RequestGroups {
  /**
   * A unit with its entries, or any other entry that has no parent.
   *
   * @param interim the in-progress entry that the head has replaced
   */
  public record Group<T>(T head, List<T> children, @Nullable T interim) {
    public Stream<T> members() {
      return Stream.concat(
          interim == null ? Stream.of(head) : Stream.of(head, interim), children.stream());
    }

    /** Returns the member that tells its service. Other logs within a unit are not services. */
    public Optional<T> serviceMember(Function<T, LogEntry> entryOf) {
      return Service.isKnownOf(entryOf.apply(head))
          ? Optional.of(head)
          : children.stream().findFirst();
    }
  }

  /** What a request's in-progress entry and its final one have in common. */
  private record Operation(String log, String trace, String id, double start, String url) {
    static Operation of(LogEntry entry) {
      return new Operation(
          entry.getLogName(),
          entry.getTrace(),
          entry.getOperation().getId() + " " + entry.getSpanId(),
          Unit.startOf(entry),
          entry.getHttpRequest().getRequestUrl());
    }
  }

  /** By timestamp, and then by insert id. */
  public static final Comparator<LogEntry> ORDER = History.QUERY_ORDER;

  private RequestGroups() {}

  /** Returns the groups, and the children of each, oldest first. */
  public static <T> List<Group<T>> of(Collection<T> items, Function<T, LogEntry> entryOf) {
    List<T> ordered = new ArrayList<>(items);
    ordered.sort(Comparator.comparing(entryOf, ORDER));
    IdentityHashMap<LogEntry, T> interims = takeInterims(ordered, entryOf);

    Map<String, TraceSpans> traces = new HashMap<>();
    IdentityHashMap<LogEntry, Group<T>> units = new IdentityHashMap<>();
    for (T item : ordered) {
      LogEntry entry = entryOf.apply(item);
      if (isUnit(entry)) {
        units.put(entry, new Group<>(item, new ArrayList<>(), interims.get(entry)));
        traces.computeIfAbsent(entry.getTrace(), trace -> new TraceSpans()).add(Span.of(entry));
      }
    }

    List<Group<T>> groups = new ArrayList<>();
    IdentityHashMap<Group<T>, Group<T>> placed = new IdentityHashMap<>();
    for (T item : ordered) {
      LogEntry entry = entryOf.apply(item);
      Group<T> group = units.get(entry);
      if (group == null) {
        TraceSpans trace = traces.get(entry.getTrace());
        Span owner = trace == null ? null : trace.ownerOf(entry);
        group = owner == null ? null : units.get(owner.entry());
        if (group == null) {
          groups.add(new Group<>(item, List.of(), null));
          continue;
        }
        group.children().add(item);
      }
      // A group stands where its first member does, which on equal timestamps may be a child.
      if (placed.put(group, group) == null) {
        groups.add(group);
      }
    }
    return groups;
  }

  /** Whether other entries can be nested under it. */
  public static boolean isUnit(LogEntry entry) {
    return !entry.getTrace().isEmpty() && Unit.of(entry) != null;
  }

  /** Removes the in-progress entries of requests that have ended, and returns them by their end. */
  private static <T> IdentityHashMap<LogEntry, T> takeInterims(
      List<T> items, Function<T, LogEntry> entryOf) {
    Map<Operation, T> inProgress = new HashMap<>();
    for (T item : items) {
      LogEntry entry = entryOf.apply(item);
      if (entry.hasHttpRequest() && Unit.isInProgress(entry) && isUnit(entry)) {
        inProgress.put(Operation.of(entry), item);
      }
    }
    IdentityHashMap<LogEntry, T> byEnd = new IdentityHashMap<>();
    if (!inProgress.isEmpty()) {
      IdentityHashMap<T, T> taken = new IdentityHashMap<>();
      for (T item : items) {
        LogEntry entry = entryOf.apply(item);
        boolean isEnd = entry.hasHttpRequest() && !Unit.isInProgress(entry);
        T interim = isEnd ? inProgress.remove(Operation.of(entry)) : null;
        if (interim != null) {
          byEnd.put(entry, interim);
          taken.put(interim, interim);
        }
      }
      items.removeIf(taken::containsKey);
    }
    return byEnd;
  }
}
