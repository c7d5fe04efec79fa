package dev.sluice.grpc.internal;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.Setup;
import dev.sluice.grpc.internal.setup.SetupException;
import dev.sluice.grpc.internal.wire.Defaults;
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
  /** After a failure that is not passing. A key file may be mounted late. */
  private static final long SETUP_RETRY_NANOS = SECONDS.toNanos(10);

  private final ApiSettings settings;
  private final TransportHost host;
  private final Setup setup;
  private final Worker worker;

  /** Only the writer replaces it. */
  private volatile CompletableFuture<Connection> connection = new CompletableFuture<>();

  private long setupStartedAt;

  public GrpcTransport(ApiSettings settings, TransportHost host) {
    this.settings = settings;
    this.host = host;
    this.setup = new Setup(settings, host, this::refile);
    LinkTrial.run(setup.usesTls());
    this.worker = new Worker("sluice-setup-" + host.client().logId(), 1);
    connect();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The nested future is flattened.
  public CompletableFuture<Outcome> send(List<Entry> batch) {
    if (connection.isCompletedExceptionally()
        && (connection.handle((none, failure) -> refusal(failure)).join()
                instanceof Outcome.Unavailable
            || System.nanoTime() - setupStartedAt > SETUP_RETRY_NANOS)) {
      connect();
    }
    if (isConnected()) {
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
  public boolean reconnect() {
    if (!isConnected()) {
      return false;
    }
    connection.join().replaceChannel();
    return true;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A failed setup has nothing to close.
  public void close() {
    setup.close();
    worker.finish(Duration.ZERO);
    connection.thenAccept(Connection::close);
  }

  private boolean isConnected() {
    return connection.isDone() && !connection.isCompletedExceptionally();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It is the same future.
  private void connect() {
    setupStartedAt = System.nanoTime();
    connection = new CompletableFuture<>();
    connection.completeAsync(() -> new Connection(settings, setup.run(), host), worker);
  }

  /**
   * Files later batches by metadata that came late. On the worker, and so after a running set-up.
   */
  private void refile() {
    worker.execute(
        () -> {
          if (isConnected()) {
            Connection ready = connection.join();
            Defaults defaults = setup.defaults();
            host.writer().execute(() -> ready.fileUnder(defaults));
          }
        });
  }

  private static Outcome refusal(Throwable wrapped) {
    Throwable failure = requireNonNullElse(wrapped.getCause(), wrapped);
    String description =
        failure instanceof SetupException
            ? String.valueOf(failure.getMessage())
            : "The connection to Cloud Logging could not be set up: " + failure;
    Outcome.Problem problem = new Outcome.Problem(description, failure);
    return failure instanceof SetupException lack && lack.isPassing()
        ? new Outcome.Unavailable(problem, false)
        : new Outcome.Rejected(problem);
  }
}
