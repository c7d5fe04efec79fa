package dev.sluice.grpc.internal.read;

import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.LogEntry;
import dev.sluice.grpc.internal.LinkTrial;
import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.Discovery;
import dev.sluice.grpc.internal.setup.Scope;
import dev.sluice.grpc.internal.setup.SetupException;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.delivery.stats.Diagnostics;
import dev.sluice.internal.transport.Worker;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** A running reader. It sets up its session on a thread of its own, when one is first needed. */
public final class Reading {

  private record Target(Session session, List<String> parents) {}

  private final ApiSettings.Link link;
  private final Duration callTimeout;
  private final Discovery discovery;
  private final Diagnostics diagnostics =
      new Diagnostics(Session.NAME, System.err, UnaryOperator.identity());
  private final Worker worker = new Worker("sluice-setup-" + Session.NAME, 1);
  private final Sinks.Empty<Void> closing = Sinks.empty();
  private volatile boolean closed;

  /** The worker's alone. A failed set-up leaves it null, so the next subscriber tries again. */
  private @Nullable Session session;

  public Reading(ApiSettings settings, Environment environment, Duration callTimeout) {
    this.link = settings.link();
    this.callTimeout = callTimeout;
    this.discovery = new Discovery(settings, environment, Scope.READ, () -> {});
    LinkTrial.run(discovery.usesTls());
  }

  public Flux<LogEntry> list(Query query) {
    return read(
        query,
        (target, start) ->
            PageWalk.entries(
                target.session(),
                ListLogEntriesRequest.newBuilder()
                    .addAllResourceNames(target.parents())
                    .setFilter(TimeBounds.within(query.filter, query.since, query.until))
                    .setOrderBy(query.newestFirst ? "timestamp desc" : "timestamp asc")
                    .setPageSize(query.pageSize)
                    .build(),
                new RetryPolicy(
                    target.session(),
                    target.parents(),
                    diagnostics::report,
                    RetryPolicy.Patience.USUAL)));
  }

  public Flux<LogEntry> tail(Query query) {
    return read(
        query,
        (target, start) ->
            new Tail(
                    new TailCalls(target.session(), query, target.parents(), diagnostics::report),
                    query,
                    start,
                    diagnostics::report)
                .entries());
  }

  /** Does not block. */
  public void close() {
    closed = true;
    closing.tryEmitEmpty();
    worker.execute(this::release);
    worker.shutdown();
  }

  private Flux<LogEntry> read(Query query, BiFunction<Target, Instant, Flux<LogEntry>> entries) {
    return Flux.defer(
            () -> {
              Instant start = Instant.now();
              return Mono.<Target>create(sink -> worker.execute(() -> setUp(query, sink)))
                  .publishOn(Schedulers.parallel())
                  .flatMapMany(target -> entries.apply(target, start));
            })
        .takeUntilOther(
            closing
                .asMono()
                .then(Mono.error(() -> new IllegalStateException("The reader is closed"))));
  }

  private void setUp(Query query, MonoSink<Target> subscriber) {
    try {
      boolean needsParent = query.parents.isEmpty();
      if (session == null || (needsParent && !discovery.hasParent())) {
        discovery.search(() -> closed);
      }
      if (session == null) {
        session = new Session(link, callTimeout, discovery);
      }
      subscriber.success(
          new Target(session, needsParent ? List.of(discovery.parent()) : query.parents));
    } catch (SetupException lack) {
      subscriber.error(new IllegalStateException(lack.getMessage(), lack.getCause()));
    } catch (Throwable fault) {
      subscriber.error(
          new IllegalStateException(
              "The connection to Cloud Logging could not be set up: " + fault, fault));
    }
  }

  private void release() {
    discovery.close();
    if (session != null) {
      session.close();
    }
    diagnostics.close();
  }
}
