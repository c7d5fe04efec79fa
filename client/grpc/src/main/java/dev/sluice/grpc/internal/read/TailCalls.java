package dev.sluice.grpc.internal.read;

import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesRequest;
import com.google.logging.v2.TailLogEntriesResponse;
import dev.sluice.grpc.internal.read.RetryPolicy.Patience;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Makes one tail's calls to the service, and repeats those that fail. */
final class TailCalls implements Tail.Source {
  /** The service does not say that it has taken a stream, but it refuses one within this time. */
  private static final Duration ACCEPTED_AFTER = Duration.ofSeconds(1);

  private final Session session;
  private final List<String> parents;
  private final TailLogEntriesRequest request;
  private final Consumer<String> reports;
  private final RetryPolicy streamRetries;

  TailCalls(Session session, Query query, List<String> parents, Consumer<String> reports) {
    this.session = session;
    this.parents = parents;
    this.request =
        TailLogEntriesRequest.newBuilder()
            .addAllResourceNames(parents)
            .setFilter(query.filter)
            .setBufferWindow(
                com.google.protobuf.Duration.newBuilder()
                    .setSeconds(query.bufferWindow.getSeconds())
                    .setNanos(query.bufferWindow.getNano()))
            .build();
    this.reports = reports;
    this.streamRetries = new RetryPolicy(session, parents, reports, Patience.USUAL);
  }

  @Override
  public Flux<TailLogEntriesResponse> responses(Runnable onOpen, Runnable onEnd) {
    return Flux.using(() -> session.tail(request), stream -> follow(stream, onOpen), Call::cancel)
        .doOnError(failure -> onEnd.run())
        .retryWhen(streamRetries);
  }

  @Override
  public Flux<LogEntry> list(String filter) {
    ListLogEntriesRequest first =
        ListLogEntriesRequest.newBuilder()
            .addAllResourceNames(parents)
            .setFilter(filter)
            .setOrderBy("timestamp asc")
            .setPageSize(Query.LARGEST_PAGE)
            .build();
    return PageWalk.entries(
        session, first, new RetryPolicy(session, parents, reports, Patience.ENDLESS));
  }

  private Flux<TailLogEntriesResponse> follow(
      Call<TailLogEntriesResponse> stream, Runnable onOpen) {
    return Mono.firstWithSignal(stream.sent().thenReturn(true), stream.ended().thenReturn(false))
        .flatMapMany(
            sent -> {
              Flux<TailLogEntriesResponse> responses = Demand.before(next(stream).flux()).repeat();
              if (!sent) {
                return responses;
              }
              streamRetries.neverGiveUp();
              onOpen.run();
              long opened = System.nanoTime();
              return responses.doOnError(failure -> forgiveEarlierFailures(opened));
            });
  }

  private void forgiveEarlierFailures(long opened) {
    if (System.nanoTime() - opened >= ACCEPTED_AFTER.toNanos()) {
      streamRetries.succeeded();
    }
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

  /** The service ends a stream after an hour, with OUT_OF_RANGE. That is no reason to stop. */
  private static StatusRuntimeException interruption(Status status) {
    return Status.UNAVAILABLE
        .withDescription("The service ended the stream with " + status.getCode())
        .asRuntimeException();
  }
}
