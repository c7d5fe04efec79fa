package dev.sluice.grpc.internal.read;

import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.ListLogEntriesResponse;
import com.google.logging.v2.LogEntry;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One subscription's way through the pages of a search. */
final class PageWalk {
  private final Session session;
  private final RetryPolicy retries;

  /** Only the token changes: the service refuses a token whose request differs in anything else. */
  private volatile ListLogEntriesRequest next;

  private PageWalk(Session session, ListLogEntriesRequest first, RetryPolicy retries) {
    this.session = session;
    this.next = first;
    this.retries = retries;
  }

  /** For one subscriber. An empty page means that the search goes on; only no token ends it. */
  static Flux<LogEntry> entries(Session session, ListLogEntriesRequest first, RetryPolicy retries) {
    PageWalk pages = new PageWalk(session, first, retries);
    return Demand.before(pages.fetch().flatMapIterable(ListLogEntriesResponse::getEntriesList))
        .repeat(() -> !pages.next.getPageToken().isEmpty());
  }

  private Mono<ListLogEntriesResponse> fetch() {
    return Mono.defer(() -> session.list(next))
        .retryWhen(retries)
        .doOnNext(
            page -> {
              retries.succeeded();
              next = next.toBuilder().setPageToken(page.getNextPageToken()).build();
            });
  }
}
