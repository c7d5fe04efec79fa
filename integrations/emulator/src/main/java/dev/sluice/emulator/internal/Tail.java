package dev.sluice.emulator.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.math.IntMath;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesResponse;
import com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo;
import com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo.Reason;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * One open tail. Entries gather for a buffer window, are sorted, and then wait until the client has
 * room. A client that falls too far behind loses the oldest, and is told how many.
 */
final class Tail {
  /** Well within the 4 MiB that a gRPC client takes by default. */
  private static final Capacity RESPONSE = new Capacity(1000, 1 << 20);

  private final Selection selection;
  private final Duration window;
  private final Capacity backlog;
  private final Responder<TailLogEntriesResponse> out;
  private final ScheduledExecutorService timer;

  private final List<LogEntry> gathering = new ArrayList<>();
  private final Deque<LogEntry> due = new ArrayDeque<>();

  /** Since the last response. Google's Java client cannot take a response without entries. */
  private final Map<Reason, Integer> suppressed = new EnumMap<>(Reason.class);

  /** Of the entries that are gathering or due. */
  private long bytes;

  private @Nullable Future<?> windowEnd;
  private int toSuppress;
  private Reason reasonToSuppress = Reason.RATE_LIMIT;

  Tail(
      Selection selection,
      Duration window,
      Capacity backlog,
      Responder<TailLogEntriesResponse> out,
      ScheduledExecutorService timer) {
    this.selection = selection;
    this.window = window;
    this.backlog = backlog;
    this.out = out;
    this.timer = timer;
  }

  Selection selection() {
    return selection;
  }

  synchronized void add(LogEntry entry) {
    if (toSuppress > 0) {
      toSuppress--;
      countSuppressed(reasonToSuppress);
      return;
    }
    gathering.add(entry);
    bytes += entry.getSerializedSize();
    if (isOverfull()) {
      endWindow();
      while (isOverfull() && due.size() > 1) {
        takeDue();
        countSuppressed(Reason.NOT_CONSUMED);
      }
    } else if (windowEnd == null) {
      windowEnd = timer.schedule(this::endWindow, window.toNanos(), NANOSECONDS);
    }
  }

  synchronized void suppressNext(int count, Reason reason) {
    toSuppress = count;
    reasonToSuppress = reason;
  }

  synchronized void countSuppressed(Reason reason) {
    suppressed.merge(reason, 1, IntMath::saturatedAdd);
  }

  /** Sends what is due, for as long as the client has room. */
  synchronized void send() {
    while (!due.isEmpty() && out.isReady()) {
      List<LogEntry> entries = new ArrayList<>();
      long bytesBefore = bytes;
      while (!due.isEmpty() && !RESPONSE.isExceededBy(entries.size() + 1, bytesBefore - bytes)) {
        entries.add(takeDue());
      }
      entries.sort(History.QUERY_ORDER); // They may come from several windows.
      TailLogEntriesResponse.Builder response =
          TailLogEntriesResponse.newBuilder().addAllEntries(entries);
      suppressed.forEach(
          (reason, count) ->
              response.addSuppressionInfo(
                  SuppressionInfo.newBuilder().setReason(reason).setSuppressedCount(count)));
      suppressed.clear();
      out.send(response.build());
    }
  }

  /** What was not sent yet is lost, as it is when the service ends a tail. */
  void end(Status status) {
    out.close(status);
  }

  private synchronized void endWindow() {
    if (windowEnd != null) {
      windowEnd.cancel(false);
      windowEnd = null;
    }
    gathering.sort(History.QUERY_ORDER);
    due.addAll(gathering);
    gathering.clear();
    send();
  }

  private boolean isOverfull() {
    return backlog.isExceededBy(gathering.size() + due.size(), bytes);
  }

  private LogEntry takeDue() {
    LogEntry entry = due.remove();
    bytes -= entry.getSerializedSize();
    return entry;
  }
}
