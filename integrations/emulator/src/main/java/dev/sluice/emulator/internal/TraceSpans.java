package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The units of one trace, which finds the one that an entry was logged in: by its span id, then by
 * its service, and then by time. It is filled and asked in order of time, so a unit that has ended
 * is never looked at again, and a load test that repeats one trace does not take quadratic time.
 */
final class TraceSpans {
  /** Stands for any span id, or any service. */
  private static final String ANY = "";

  private record Key(String spanId, String service) {}

  private final Map<Key, Candidates> candidates = new HashMap<>();
  private final Set<String> idHalves = new HashSet<>();

  void add(Span span) {
    String service = Service.isKnownOf(span.entry()) ? span.service() : ANY;
    add(new Key(ANY, service), span);
    if (!span.id().isEmpty()) {
      add(new Key(span.id(), ANY), span);
      if (!service.equals(ANY)) {
        add(new Key(span.id(), service), span);
      }
      idHalves.add(Span.firstHalf(span.id()));
      idHalves.add(Span.secondHalf(span.id()));
      idHalves.remove("");
    }
  }

  /** Returns null unless exactly one unit can be meant. */
  @Nullable Span ownerOf(LogEntry entry) {
    String id = entry.getSpanId();
    String service = Service.of(entry).name();
    Candidates ofService = candidates.get(new Key(ANY, service));
    if (!id.isEmpty()) {
      Candidates ofSpan = candidates.get(new Key(id, ofService == null ? ANY : service));
      if (ofSpan != null) {
        return ofSpan.only(entry);
      }
      if (idHalves.contains(Span.firstHalf(id)) || idHalves.contains(Span.secondHalf(id))) {
        // It is the span of a unit's caller, callee or sibling, whose own entry is not here.
        return null;
      }
    }
    Candidates rest = ofService != null ? ofService : candidates.get(new Key(ANY, ANY));
    Span owner = rest == null ? null : rest.only(entry);
    // A tracer's inner span lies within its unit. A later one may be the next unit's.
    boolean mayBeLate = owner != null && (id.isEmpty() || owner.id().isEmpty());
    return mayBeLate || (owner != null && owner.wasOpenAt(Unit.startOf(entry))) ? owner : null;
  }

  private void add(Key key, Span span) {
    candidates.computeIfAbsent(key, any -> new Candidates()).upcoming.add(span);
  }

  /** The units that span id and service cannot tell apart. */
  private static final class Candidates {
    final Deque<Span> upcoming = new ArrayDeque<>(1);
    private final Queue<Span> open = new PriorityQueue<>(1, Comparator.comparingDouble(Span::end));
    private @Nullable Span lastEnded;
    private int started;

    /** Returns the only one that was open, or else the only one that had started. */
    @Nullable Span only(LogEntry entry) {
      double time = Unit.startOf(entry);
      while (!upcoming.isEmpty() && upcoming.element().start() <= time) {
        open.add(upcoming.remove());
        started++;
      }
      while (!open.isEmpty() && !open.element().wasOpenAt(time)) {
        lastEnded = open.remove();
      }
      Collection<Span> spans = started == 1 && lastEnded != null ? List.of(lastEnded) : open;
      Span only = onlyOf(spans, unit -> mayHold(unit, entry));
      // Requests that repeat one trace header at the same time still differ in their ids.
      String requestId = requestIdOf(entry);
      return only != null || requestId.isEmpty()
          ? only
          : onlyOf(spans, unit -> requestId.equals(requestIdOf(unit)) && mayHold(unit, entry));
    }

    private static @Nullable Span onlyOf(Collection<Span> spans, Predicate<LogEntry> fits) {
      Span found = null;
      for (Span span : spans) {
        if (fits.test(span.entry())) {
          if (found != null) {
            return null;
          }
          found = span;
        }
      }
      return found;
    }

    private static String requestIdOf(LogEntry entry) {
      return entry.getLabelsOrDefault("request_id", "");
    }

    /** Logs Explorer nests only these. */
    private static boolean mayHold(LogEntry unit, LogEntry entry) {
      return !unit.getLogName().equals(entry.getLogName())
          && unit.getResource().equals(entry.getResource());
    }
  }
}
