package dev.sluice.grpc.internal.read;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesResponse;
import com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * One subscription to live entries, over as many streams as it takes. What came between two streams
 * is searched for beside the live entries, one call at a time.
 */
final class Tail {
  /** The service, as one tail needs it. */
  interface Source {
    /**
     * Returns the responses of one stream after another. A stream's end is told only once another
     * response is requested.
     */
    Flux<TailLogEntriesResponse> responses(Runnable onOpen, Runnable onEnd);

    /** Returns the stored entries that match, by timestamp. */
    Flux<LogEntry> list(String filter);
  }

  private static final Duration POLL = Duration.ofMillis(250);

  private final Source source;
  private final String filter;
  private final Consumer<SuppressionInfo> onSuppressed;
  private final TailProgress progress;

  Tail(Source source, Query query, Instant start, Consumer<String> reports) {
    this.source = source;
    this.filter = query.filter;
    this.onSuppressed =
        query.onSuppressed != null
            ? query.onSuppressed
            : suppressed -> reports.accept(describe(suppressed));
    this.progress =
        new TailProgress(
            start,
            query.bufferWindow,
            () -> Duration.ofNanos(Schedulers.parallel().now(NANOSECONDS)),
            reports);
  }

  Flux<LogEntry> entries() {
    return Flux.merge(
        1,
        source.responses(progress::streamOpened, progress::streamEnded).concatMap(this::entriesOf),
        Flux.defer(this::searchIfDue).repeat());
  }

  private Flux<LogEntry> entriesOf(TailLogEntriesResponse response) {
    progress.noteResponse(response.getEntriesList());
    return whenLiveEntriesMayGo()
        .thenMany(
            Flux.fromIterable(response.getEntriesList())
                .doOnSubscribe(first -> response.getSuppressionInfoList().forEach(onSuppressed))
                .filter(progress::addStreamed));
  }

  private Mono<Void> whenLiveEntriesMayGo() {
    return progress.holdsLiveEntries()
        ? Mono.delay(POLL).repeat(progress::holdsLiveEntries).then()
        : Mono.empty();
  }

  private Flux<LogEntry> searchIfDue() {
    Gap.Search search = progress.beginSearch(filter);
    if (search == null) {
      return Mono.delay(POLL).thenMany(Flux.empty());
    }
    return source
        .list(search.filter())
        .takeWhile(entry -> progress.isCurrent(search))
        .filter(entry -> progress.addListed(search, entry))
        .doOnComplete(() -> progress.endSearch(search))
        .onErrorResume(
            failure -> failure instanceof ReadFailure && progress.abandonIfOpening(search, failure),
            failure -> Flux.empty());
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
