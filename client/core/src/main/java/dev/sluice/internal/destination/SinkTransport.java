package dev.sluice.internal.destination;

import dev.sluice.EntryView;
import dev.sluice.LogSink;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.View;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Hands batches to the user's sink, on a thread that the sink may block. */
public final class SinkTransport implements Transport {
  private final LogSink sink;
  private final Worker worker;
  private final Sinks.Empty<Void> closed = Sinks.empty();

  public SinkTransport(LogSink sink, TransportHost host) {
    this.sink = sink;
    this.worker = new Worker("sluice-sink-" + host.client().name(), 1);
  }

  @Override
  public boolean isSequential() {
    return true;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The nested future is flattened.
  public CompletableFuture<Outcome> send(List<Entry> batch) {
    return CompletableFuture.supplyAsync(() -> write(batch, closed.asMono()), worker)
        .thenCompose(outcome -> outcome);
  }

  @Override
  public void close() {
    worker.execute(closed::tryEmitEmpty);
    worker.finish(Duration.ofMillis(100));
  }

  private CompletableFuture<Outcome> write(List<Entry> batch, Mono<Void> closed) {
    List<EntryView> views = batch.stream().<EntryView>map(View::new).toList();
    return Mono.defer(() -> Mono.from(sink.write(views)))
        .takeUntilOther(closed)
        .thenReturn(Outcome.STORED)
        .onErrorResume(error -> Mono.just(outcomeOf(Exceptions.unwrap(error))))
        .toFuture();
  }

  private static Outcome outcomeOf(Throwable error) {
    Outcome.Problem problem =
        new Outcome.Problem("The sink failed with " + Text.of(error) + ".", error);
    return error instanceof IOException
            || error instanceof UncheckedIOException
            || error instanceof TimeoutException
        ? new Outcome.Unavailable(problem, false)
        : new Outcome.Rejected(problem);
  }
}
