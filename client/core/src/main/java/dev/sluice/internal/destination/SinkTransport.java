package dev.sluice.internal.destination;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.EntryView;
import dev.sluice.LogSink;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.View;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Task;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;

/** Hands batches to the user's sink, on a thread that the sink may block. */
public final class SinkTransport implements Transport {
  private final LogSink sink;
  private final TransportHost host;
  private final Worker worker;

  /**
   * Reactor passes on no {@code Error} that strikes on one of its schedulers, so a sink can fall
   * silent for good. The time doubles whenever it runs out, in case the sink is only slow.
   */
  private long timeout = SECONDS.toNanos(30);

  private @Nullable Write latest;

  public SinkTransport(LogSink sink, TransportHost host) {
    this.sink = sink;
    this.host = host;
    this.worker = new Worker("sluice-sink-" + host.client().name(), 1);
  }

  @Override
  public Attempt send(List<Entry> batch) {
    Write write = new Write();
    write.start(
        worker,
        host::wakeWriter,
        () -> sink.write(batch.stream().<EntryView>map(View::new).toList()).subscribe(write));
    latest = write;
    return write;
  }

  /** A sink that blocks its thread is alive, and may take as long as it likes. */
  @Override
  public boolean isReady() {
    return latest == null || latest.isDone();
  }

  @Override
  public boolean isSequential() {
    return true;
  }

  @Override
  public long timeout() {
    return timeout;
  }

  @Override
  public void close() {
    if (latest != null) {
      worker.execute(latest::unsubscribe);
    }
    worker.finish(Duration.ofMillis(100));
  }

  /** Reactor would wrap a plain {@code Subscriber}, and report a throw as a breach of its rules. */
  private final class Write extends Task implements Attempt, CoreSubscriber<Void> {
    private volatile boolean completed;
    private volatile @Nullable Throwable error;
    private volatile @Nullable Subscription subscription;

    void unsubscribe() {
      Subscription open = subscription;
      if (open != null) {
        open.cancel();
      }
    }

    @Override
    public @Nullable Outcome poll() {
      Throwable signalled = failure() != null ? failure() : error;
      if (completed || signalled == null) {
        return completed ? Outcome.STORED : null;
      }
      Throwable cause = Exceptions.unwrap(signalled);
      if (cause instanceof OutOfMemoryError || cause.getCause() instanceof OutOfMemoryError) {
        throw (OutOfMemoryError) (cause instanceof OutOfMemoryError ? cause : cause.getCause());
      }
      Outcome.Problem problem =
          new Outcome.Problem("The sink failed with " + Text.of(cause) + ".", cause);
      return cause instanceof IOException
              || cause instanceof UncheckedIOException
              || cause instanceof TimeoutException
          ? new Outcome.Unavailable(problem, false)
          : new Outcome.Rejected(problem);
    }

    @Override
    public void cancel() {
      worker.execute(this::unsubscribe);
      timeout = Math.min(2 * timeout, Nanos.NEVER);
    }

    @Override
    public void onSubscribe(Subscription started) {
      subscription = started;
      started.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(Void none) {}

    @Override
    public void onError(Throwable failure) {
      error = failure;
      onEnd();
    }

    @Override
    public void onComplete() {
      completed = true;
      onEnd();
    }

    private void onEnd() {
      subscription = null; // It may hold the batch.
      host.wakeWriter();
    }
  }
}
