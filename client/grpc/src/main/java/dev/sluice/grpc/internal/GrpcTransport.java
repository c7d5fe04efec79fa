package dev.sluice.grpc.internal;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.Setup;
import dev.sluice.grpc.internal.setup.SetupException;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Sends batches with {@code WriteLogEntries}. The connection is prepared on another thread, and
 * batches that come before it is ready wait for it.
 */
public final class GrpcTransport implements Transport {
  /** A key file may be mounted late, and a metadata server may start after its pod. */
  private static final long SETUP_RETRY_NANOS = SECONDS.toNanos(10);

  private final ApiSettings settings;
  private final TransportHost host;
  private final Setup setup;
  private final Worker worker;
  private CompletableFuture<Connection> connection;
  private long setupStartedAt;

  public GrpcTransport(ApiSettings settings, TransportHost host) {
    this.settings = settings;
    this.host = host;
    this.setup = new Setup(settings, host);
    this.worker = new Worker("sluice-setup-" + host.client().logId(), 1);
    this.connection = connect();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The nested future is flattened.
  public CompletableFuture<Outcome> send(List<Entry> batch) {
    if (connection.isCompletedExceptionally()
        && System.nanoTime() - setupStartedAt > SETUP_RETRY_NANOS) {
      connection = connect();
    }
    if (connection.isDone() && !connection.isCompletedExceptionally()) {
      return connection.join().write(batch);
    }
    return connection
        .handleAsync(
            (ready, failure) ->
                failure == null
                    ? ready.write(batch)
                    : CompletableFuture.completedFuture(refusal(failure)),
            host.writer())
        .thenCompose(outcome -> outcome);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A failed setup has nothing to close.
  public void close() {
    worker.finish(Duration.ZERO);
    connection.thenAccept(Connection::close);
  }

  private CompletableFuture<Connection> connect() {
    setupStartedAt = System.nanoTime();
    return CompletableFuture.supplyAsync(() -> new Connection(settings, setup.run(), host), worker);
  }

  private static Outcome refusal(Throwable wrapped) {
    Throwable failure = requireNonNullElse(wrapped.getCause(), wrapped);
    String description =
        failure instanceof SetupException
            ? String.valueOf(failure.getMessage())
            : "The connection to Cloud Logging could not be set up: " + failure;
    return new Outcome.Rejected(new Outcome.Problem(description, failure));
  }
}
