package dev.sluice.emulator.internal;

import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.ListLogEntriesResponse;
import com.google.logging.v2.ListLogsRequest;
import com.google.logging.v2.ListLogsResponse;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Message;
import com.google.rpc.ErrorInfo;
import io.grpc.Status;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** Answers {@code ListLogEntries} and {@code ListLogs}. A refusal is thrown as its status. */
public final class Pages {
  private static final int DEFAULT_SIZE = 50;
  private static final int MOST_SIZE = 1000;

  private record Page<T>(List<T> items, String nextToken) {}

  private final History history;
  private final Script script;
  private final Quota listCalls;
  private final PageTokens tokens = new PageTokens(InstantSource.system());

  public Pages(History history, Script script, Quota listCalls) {
    this.history = history;
    this.script = script;
    this.listCalls = listCalls;
  }

  ListLogEntriesResponse entries(ListLogEntriesRequest request, BooleanSupplier isCancelled) {
    Selection selection = Selection.of(request.getResourceNamesList(), request.getFilter());
    boolean descending = isDescending(request.getOrderBy());
    int size = request.getPageSize();
    if (size < 0 || size > MOST_SIZE) {
      throw Calls.invalid("page_size must be from 0 to " + MOST_SIZE + ", but was " + size);
    }
    Message unpaged = request.toBuilder().clearPageToken().build();
    List<String> place = tokens.open(unpaged, request.getPageToken());
    charge(selection);
    EntryKey after =
        place.isEmpty()
            ? null
            : new EntryKey(Instant.parse(place.get(0)), place.get(1), place.get(2));
    Stream<LogEntry> rest =
        history
            .scan(after, descending)
            .takeWhile(entry -> !isCancelled.getAsBoolean())
            .filter(selection);
    Page<LogEntry> page = page(unpaged, place, rest, size, Pages::placeOf);
    return ListLogEntriesResponse.newBuilder()
        .addAllEntries(page.items())
        .setNextPageToken(page.nextToken())
        .build();
  }

  ListLogsResponse logs(ListLogsRequest request) {
    List<String> resourceNames = new ArrayList<>(request.getResourceNamesList());
    if (!request.getParent().isEmpty()) {
      resourceNames.add(request.getParent());
    }
    Selection selection = Selection.of(resourceNames, "");
    Message unpaged = request.toBuilder().clearPageToken().build();
    List<String> place = tokens.open(unpaged, request.getPageToken());
    Stream<String> rest =
        history
            .scan(null, false)
            .filter(selection)
            .map(LogEntry::getLogName)
            .distinct()
            .filter(name -> place.isEmpty() || name.compareTo(place.get(0)) > 0)
            .sorted();
    Page<String> page = page(unpaged, place, rest, request.getPageSize(), List::of);
    return ListLogsResponse.newBuilder()
        .addAllLogNames(page.items())
        .setNextPageToken(page.nextToken())
        .build();
  }

  private <T> Page<T> page(
      Message request,
      List<String> place,
      Stream<T> rest,
      int askedSize,
      Function<T, List<String>> placeOf) {
    if (script.takeEmptyPage()) {
      return new Page<>(List.of(), tokens.issue(request, place));
    }
    int size = askedSize > 0 ? askedSize : DEFAULT_SIZE;
    List<T> found = rest.limit(size + 1L).toList();
    return found.size() <= size
        ? new Page<>(found, "")
        : new Page<>(
            found.subList(0, size), tokens.issue(request, placeOf.apply(found.get(size - 1))));
  }

  private void charge(Selection selection) {
    if (!listCalls.tryTake(selection.parents())) {
      ErrorInfo info =
          ErrorInfo.newBuilder()
              .setReason("RATE_LIMIT_EXCEEDED")
              .setDomain("googleapis.com")
              .putMetadata("service", "logging.googleapis.com")
              .build();
      Status status =
          Status.RESOURCE_EXHAUSTED.withDescription("Quota exceeded for list calls: " + listCalls);
      throw Calls.withDetails(status, info).asRuntimeException();
    }
  }

  private static List<String> placeOf(LogEntry entry) {
    EntryKey key = EntryKey.of(entry);
    return List.of(key.time().toString(), key.insertId(), key.parent());
  }

  private static boolean isDescending(String order) {
    return switch (order.strip().toLowerCase(Locale.ROOT)) {
      case "", "timestamp", "timestamp asc" -> false;
      case "timestamp desc" -> true;
      default ->
          throw Calls.invalid(
              "order_by must be \"timestamp asc\" or \"timestamp desc\", but was "
                  + Calls.quote(order));
    };
  }
}
