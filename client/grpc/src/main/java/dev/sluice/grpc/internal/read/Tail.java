package dev.sluice.grpc.internal.read;

import com.google.common.collect.Comparators;
import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesRequest;
import com.google.logging.v2.TailLogEntriesResponse;
import com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo;
import dev.sluice.grpc.internal.read.Retries.Patience;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One subscription to live entries, over as many streams as it takes. Each stream is opened first,
 * then the time before it is searched, and only then is it read. So the two overlap, and nothing
 * falls between them.
 */
final class Tail {
  /** The service does not say when a stream is live, or when a stored entry can be found. */
  private static final Duration LEAST_OVERLAP = Duration.ofSeconds(1);

  /** Beyond the window in which the service sorts them. */
  private static final Duration DISORDER = Duration.ofSeconds(30);

  /** More than the service sends within the longest window and that disorder. */
  private static final int MOST_REMEMBERED = 100_000;

  /** The service searches by timestamp, and a whole day of it would hold up the live entries. */
  private static final Duration MOMENT_RANGE = Duration.ofMinutes(10);

  private final Session session;
  private final TailLogEntriesRequest request;
  private final Duration overlap;
  private final Consumer<SuppressionInfo> onSuppressed;
  private final Retries streamRetries;
  private final Consumer<String> reports;
  private final RecentEntries recent;

  private boolean started;

  Tail(
      Session session, Query query, List<String> parents, Instant start, Consumer<String> reports) {
    Duration window = query.bufferWindow;
    this.session = session;
    this.request =
        TailLogEntriesRequest.newBuilder()
            .addAllResourceNames(parents)
            .setFilter(query.filter)
            .setBufferWindow(
                com.google.protobuf.Duration.newBuilder()
                    .setSeconds(window.getSeconds())
                    .setNanos(window.getNano()))
            .build();
    this.overlap = Comparators.max(window, LEAST_OVERLAP);
    this.onSuppressed =
        query.onSuppressed != null
            ? query.onSuppressed
            : suppressed -> reports.accept(describe(suppressed));
    this.streamRetries = new Retries(session, parents, reports, Patience.USUAL);
    this.reports = reports;
    this.recent = new RecentEntries(start, window.plus(DISORDER), MOST_REMEMBERED);
  }

  Flux<LogEntry> entries() {
    return Flux.using(() -> session.tail(request), this::follow, Call::cancel)
        .retryWhen(streamRetries);
  }

  private Flux<LogEntry> follow(Call<TailLogEntriesResponse> stream) {
    Instant opened = Instant.now();
    boolean atStart = !started;
    started = true;
    Mono<Long> overlapped =
        stream.sent().doOnSuccess(nothing -> streamRetries.neverGiveUp()).then(Mono.delay(overlap));
    return Flux.concat(
        Mono.firstWithSignal(stream.ended(), overlapped)
            .flatMapMany(stillOpen -> searchGap(atStart)),
        // Only a response proves that the stream is live. It may have become so after the search.
        Demand.before(
            next(stream).flatMapMany(first -> searchMoment(opened).concatWith(entriesOf(first)))),
        Demand.before(next(stream).flatMapMany(this::entriesOf)).repeat());
  }

  private Flux<LogEntry> searchGap(boolean atStart) {
    streamRetries.succeeded();
    return atStart
        ? searchMoment(recent.since())
        : search(recent.since(), Filters.DEFAULT_RANGE, Patience.ENDLESS);
  }

  /** Covers the opening of a stream. That is too short a time to hold up or end the tail for. */
  private Flux<LogEntry> searchMoment(Instant opened) {
    Instant since = Comparators.max(recent.since(), opened.minus(DISORDER));
    return search(since, MOMENT_RANGE, Patience.NONE)
        .onErrorResume(
            ReadFailure.class,
            failure -> {
              reports.accept(
                  "A tail may lack entries from just before its stream opened. "
                      + failure.getMessage());
              return Flux.empty();
            });
  }

  /** Lists what was received from then on, and stamped at most the range before. */
  private Flux<LogEntry> search(Instant since, Duration range, Patience patience) {
    List<String> parents = request.getResourceNamesList();
    String filter = Filters.and(request.getFilter(), "receiveTimestamp>=", since);
    ListLogEntriesRequest first =
        ListLogEntriesRequest.newBuilder()
            .addAllResourceNames(parents)
            .setFilter(Filters.within(filter, since.minus(range), null))
            .setOrderBy("timestamp asc")
            .setPageSize(Query.LARGEST_PAGE)
            .build();
    return Pages.entries(session, first, new Retries(session, parents, reports, patience))
        .filter(recent::addListed);
  }

  private static Mono<TailLogEntriesResponse> next(Call<TailLogEntriesResponse> stream) {
    return stream
        .next()
        .switchIfEmpty(Mono.error(() -> interruption(Status.OK)))
        .onErrorMap(
            StatusRuntimeException.class,
            failure ->
                failure.getStatus().getCode() == Status.Code.OUT_OF_RANGE
                    ? interruption(failure.getStatus())
                    : failure);
  }

  private Flux<LogEntry> entriesOf(TailLogEntriesResponse response) {
    return Flux.fromIterable(response.getEntriesList())
        .doOnSubscribe(subscription -> response.getSuppressionInfoList().forEach(onSuppressed))
        .filter(recent::addStreamed);
  }

  /** The service ends a stream after an hour, with OUT_OF_RANGE. That is no reason to stop. */
  private static StatusRuntimeException interruption(Status status) {
    return Status.UNAVAILABLE
        .withDescription("The service ended the stream with " + status.getCode())
        .asRuntimeException();
  }

  private static String describe(SuppressionInfo suppressed) {
    String cause =
        switch (suppressed.getReason()) {
          case RATE_LIMIT -> ", because it sends at most 60,000 a minute. Narrow the filter.";
          case NOT_CONSUMED -> ", because they were not read fast enough.";
          default -> ".";
        };
    return "The service left at least %d %s out of a tail%s"
        .formatted(
            suppressed.getSuppressedCount(),
            suppressed.getSuppressedCount() == 1 ? "entry" : "entries",
            cause);
  }
}
